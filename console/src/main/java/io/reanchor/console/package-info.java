/** The console service. It keeps nothing but what it has read from the topics, so it can restart or run twice. */
@NullMarked
package io.reanchor.console;

import org.jspecify.annotations.NullMarked;

/** The command that watches a real network. */
@NullMarked
package io.reanchor.cli.connect;

import org.jspecify.annotations.NullMarked;

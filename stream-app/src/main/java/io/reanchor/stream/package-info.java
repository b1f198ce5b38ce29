/** The stream-app as a service: its settings, its topology, and the process that runs them. */
@NullMarked
package io.reanchor.stream;

import org.jspecify.annotations.NullMarked;

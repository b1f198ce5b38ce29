/** The {@code reanchor} command: its entry point, and the options that several commands share. */
@NullMarked
package io.reanchor.cli;

import org.jspecify.annotations.NullMarked;

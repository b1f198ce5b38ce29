/** The {@code console} command, and the commands that talk to a running console. */
@NullMarked
package io.reanchor.cli.console;

import org.jspecify.annotations.NullMarked;

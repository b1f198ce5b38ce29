/** The {@code bench} command, whose subcommands measure the figures in the docs. */
@NullMarked
package io.reanchor.cli.bench;

import org.jspecify.annotations.NullMarked;

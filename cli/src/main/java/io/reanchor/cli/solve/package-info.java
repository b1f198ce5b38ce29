/** The {@code solve} command: problem files in, plan files and a before-and-after out. */
@NullMarked
package io.reanchor.cli.solve;

import org.jspecify.annotations.NullMarked;

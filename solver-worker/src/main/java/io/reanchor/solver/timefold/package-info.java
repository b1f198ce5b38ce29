/** The model for Timefold, which scores the local search's neighbours and chooses among them. Internal. */
@NullMarked
package io.reanchor.solver.timefold;

import org.jspecify.annotations.NullMarked;

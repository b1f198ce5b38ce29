/** A lower bound on the objective for networks of any width, by Lagrangian relaxation. Internal. */
@NullMarked
package io.reanchor.solver.bound;

import org.jspecify.annotations.NullMarked;

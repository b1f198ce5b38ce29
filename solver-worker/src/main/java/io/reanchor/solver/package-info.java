/**
 * Finds plans. {@link io.reanchor.solver.Solvers} is the entry point; the subpackages are its workings, and may change
 * in any release.
 */
@NullMarked
package io.reanchor.solver;

import org.jspecify.annotations.NullMarked;

/**
 * The local search behind {@code auto} and {@code timefold}. {@link io.reanchor.solver.search.LocalSearch} picks
 * neighbourhoods of sites, and a {@code Subproblem} solves each in stages on a {@code Draft}. Internal.
 */
@NullMarked
package io.reanchor.solver.search;

import org.jspecify.annotations.NullMarked;

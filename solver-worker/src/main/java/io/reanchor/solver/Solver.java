package io.reanchor.solver;

import io.reanchor.model.Problem;
import io.reanchor.model.route.NetworkIndex;

/**
 * A way to find a placement. Run one through {@link Solvers#solve(Solver, Problem, SolveOptions)}, which checks and
 * prices its answer. The built-in solvers keep no state, so threads may share them.
 */
public interface Solver {
    /** The name that its plans carry. */
    String name();

    /**
     * Finds a valid placement, rejecting as few sessions as it can. With no time limit and no cancellation, the same
     * problem and options must give the same answer.
     *
     * @param index the problem's network, numbered and with its paths
     */
    Proposal propose(Problem problem, NetworkIndex index, SolveOptions options);
}

package io.reanchor.solver;

import io.reanchor.model.Problem;
import io.reanchor.model.route.NetworkIndex;

/** A built-in solver. Each call is one {@link SolverRun}. */
record BuiltInSolver(BuiltIn kind) implements Solver {
    @Override
    public String name() {
        return kind.label();
    }

    @Override
    public Proposal propose(Problem problem, NetworkIndex index, SolveOptions options) {
        if (problem.cover() != null && (kind == BuiltIn.AUTO || kind == BuiltIn.TIMEFOLD)) {
            return CoverRun.solve(problem, index, options, new BuiltInSolver(BuiltIn.DPC));
        }
        return new SolverRun(problem, index, options).solve(kind);
    }
}

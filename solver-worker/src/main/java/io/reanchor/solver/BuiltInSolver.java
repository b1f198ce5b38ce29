package io.reanchor.solver;

import io.reanchor.model.Problem;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.solver.dpc.Dpc;

/** A built-in solver. Each call is one {@link Run}. */
record BuiltInSolver(BuiltIn kind) implements Solver {
    @Override
    public String name() {
        return kind.label();
    }

    @Override
    public Proposal propose(Problem problem, NetworkIndex index, SolveOptions options) {
        Run run = new Run(problem, index, options);
        return switch (kind) {
            case GREEDY -> run.construct(Dpc.Method.GREEDY, 0);
            case SORTED_GREEDY -> run.construct(Dpc.Method.SORTED_GREEDY, 0);
            case DPC_BASIC -> run.construct(Dpc.Method.CAUTIOUS, 0);
            case DPC -> run.construct(Dpc.Method.CAUTIOUS, Run.PAPER_ATTEMPTS);
            case TIMEFOLD -> run.search();
            case EXACT -> run.prove();
            case AUTO -> run.proveAndSearch();
        };
    }
}

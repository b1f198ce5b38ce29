package io.reanchor.solver;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Budget;
import io.reanchor.solver.dpc.Dpc;
import io.reanchor.model.route.NetworkIndex;
import java.util.Objects;
import io.reanchor.solver.core.PlacementWriter;
import io.reanchor.model.Problem;
import io.reanchor.solver.core.Workload;

/** Puts a built-in solver together from its stages. */
record BuiltInSolver(BuiltIn kind) implements Solver {
    private static final int PAPER_ATTEMPTS = 15;

    @Override
    public String name() {
        return kind.label();
    }

    @Override
    public Proposal propose(Problem problem, NetworkIndex index, SolveOptions options) {
        Budget budget = Budget.of(options.timeLimit(), Long.MAX_VALUE, options.cancellation());
        Workload workload = new Workload(problem, index);
        Dpc.Method method =
                switch (kind) {
                    case GREEDY -> Dpc.Method.GREEDY;
                    case SORTED_GREEDY -> Dpc.Method.SORTED_GREEDY;
                    default -> Dpc.Method.CAUTIOUS;
                };
        int attempts = kind == BuiltIn.DPC ? PAPER_ATTEMPTS : 0;
        Dpc dpc = new Dpc(new Allocation(workload), method, budget);
        Allocation allocation = options.keepPlaced()
                ? dpc.admit()
                : dpc.reconfigure(
                        Objects.requireNonNullElse(options.releasePercent(), 100),
                        Objects.requireNonNullElse(options.improvementAttempts(), attempts),
                        options.seed());
        return new Proposal(PlacementWriter.write(allocation), null, false, dpc.counts());
    }
}

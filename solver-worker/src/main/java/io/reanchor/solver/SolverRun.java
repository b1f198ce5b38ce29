package io.reanchor.solver;

import io.reanchor.model.Placement;
import io.reanchor.model.Problem;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.InstanceRepacking;
import io.reanchor.solver.core.PlacementWriter;
import io.reanchor.solver.core.SearchLimit;
import io.reanchor.solver.dpc.Dpc;
import io.reanchor.solver.exact.ExactSearch;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;

/** One call of a built-in solver. */
final class SolverRun {
    /** Kept back from the time limit for checking the plan and listing its actions. */
    private static final Duration FINISHING_PER_SESSION = Duration.ofNanos(6_000);

    private static final Duration FINISHING_PER_INSTANCE = Duration.ofNanos(100_000);

    /** Kept back too, for the searches to pack their last plans. */
    private static final Duration WIND_UP = Duration.ofMillis(15);

    private static final Duration WIND_UP_PER_SESSION = Duration.ofNanos(3_000);

    private final SolveOptions options;
    private final Duration windUp;
    private final SearchLimit limit;
    private final IndexedProblem indexed;
    private double objective;

    SolverRun(Problem problem, NetworkIndex index, SolveOptions options) {
        this.options = options;
        int sessions = problem.sessions().size();
        Duration time = options.timeLimit();
        windUp = WIND_UP.plus(WIND_UP_PER_SESSION.multipliedBy(sessions));
        Duration finishing = windUp.plus(FINISHING_PER_SESSION.multipliedBy(sessions))
                .plus(FINISHING_PER_INSTANCE.multipliedBy(problem.instances().size()));
        limit = new SearchLimit(
                time == null ? null : time.minus(finishing),
                Objects.requireNonNullElse(
                        options.workLimit(), time == null ? SolveOptions.DEFAULT_WORK : SearchLimit.UNLIMITED),
                options.cancellation());
        indexed = new IndexedProblem(problem, index);
    }

    Proposal solve(BuiltIn kind) {
        return switch (kind) {
            case GREEDY -> construct(Dpc.Method.GREEDY, 0);
            case SORTED_GREEDY -> construct(Dpc.Method.SORTED_GREEDY, 0);
            case DPC_BASIC -> construct(Dpc.Method.CAUTIOUS, 0);
            case DPC -> construct(Dpc.Method.CAUTIOUS, Dpc.PAPER_ATTEMPTS);
            case TIMEFOLD, EXACT, AUTO -> options.keepPlaced() ? construct(Dpc.Method.CAUTIOUS, 0) : search(kind);
        };
    }

    /** What the solver itself makes of the objective of the plan that it has proposed. */
    double objective() {
        return objective;
    }

    private Proposal construct(Dpc.Method method, int defaultAttempts) {
        Dpc dpc = new Dpc(new Allocation(indexed), method, limit);
        Allocation allocation = options.keepPlaced()
                ? dpc.admit()
                : dpc.reconfigure(
                        Objects.requireNonNullElse(options.releasePercent(), 100),
                        Objects.requireNonNullElse(options.improvementAttempts(), defaultAttempts),
                        options.seed());
        return new Proposal(write(allocation), null, false, dpc.counts());
    }

    private Proposal search(BuiltIn kind) {
        if (kind == BuiltIn.EXACT && !ExactSearch.available()) {
            throw new IllegalStateException("solver exact needs OR-Tools' native library, which does not load on "
                    + System.getProperty("os.name") + " " + System.getProperty("os.arch") + ". Use auto or timefold.");
        }
        boolean proves = kind != BuiltIn.TIMEFOLD;
        if (indexed.sessions == 0) {
            return new Proposal(write(new Allocation(indexed)), proves ? 0.0 : null, proves, Map.of());
        }
        Portfolio.Result result = new Portfolio(kind, indexed, options, limit).run(windUp);
        return new Proposal(
                write(result.plan()), proves ? result.lowerBound() : null, result.optimal(), result.counts());
    }

    private Placement write(Allocation allocation) {
        objective = allocation.standing().cost();
        if (!options.keepPlaced()) {
            InstanceRepacking.arrange(allocation);
        }
        return PlacementWriter.write(allocation);
    }
}

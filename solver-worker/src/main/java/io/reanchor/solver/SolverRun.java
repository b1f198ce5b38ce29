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
import io.reanchor.solver.pooled.SessionClass;
import io.reanchor.solver.search.LocalSearch;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One call of a built-in solver: the stages that they are made of, and how each shares out its budget. */
final class SolverRun {
    private static final int PAPER_ATTEMPTS = 15;

    /** Kept back from the time limit for packing, checking and the actions. */
    private static final Duration FINISHING_PER_SESSION = Duration.ofNanos(6_000);

    private static final Duration FINISHING_PER_INSTANCE = Duration.ofNanos(150_000);

    /** In each of auto's turns, the share of the time left that goes to the exact search, and then to the local one. */
    private static final double[][] AUTO_TURNS = {{0.1, 0.25}, {0.75, 1}};

    /** The same as shares of a limit by work, which does not run down as time does. */
    private static final double[][] AUTO_TURNS_BY_WORK = {{0.1, 0.2}, {0.5, 0.2}};

    private final SolveOptions options;
    private final SearchLimit limit;
    private final IndexedProblem indexed;
    private final Map<String, Long> counts = new TreeMap<>();
    private int searches;
    private double objective;

    SolverRun(Problem problem, NetworkIndex index, SolveOptions options) {
        this.options = options;
        Duration time = options.timeLimit();
        Duration finishing = FINISHING_PER_SESSION
                .multipliedBy(problem.sessions().size())
                .plus(FINISHING_PER_INSTANCE.multipliedBy(problem.instances().size()));
        limit = SearchLimit.of(
                time == null ? null : time.minus(time.dividedBy(100)).minus(finishing),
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
            case DPC -> construct(Dpc.Method.CAUTIOUS, PAPER_ATTEMPTS);
            case TIMEFOLD -> search();
            case EXACT -> prove();
            case AUTO -> proveAndSearch();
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
        counts.putAll(dpc.counts());
        return finish(allocation, null);
    }

    /** Timefold's local search, from DPC-UPCR's plan. */
    private Proposal search() {
        if (options.keepPlaced()) {
            return construct(Dpc.Method.CAUTIOUS, 0);
        }
        Allocation start = start();
        return finish(limit.expired() ? start : improve(start, SessionClass.of(start), limit), null);
    }

    /** The exact search, from DPC-UPCR's plan. */
    private Proposal prove() {
        if (options.keepPlaced()) {
            return construct(Dpc.Method.CAUTIOUS, 0);
        }
        if (!ExactSearch.available()) {
            throw new IllegalStateException("solver exact needs OR-Tools' native library, which does not load on "
                    + System.getProperty("os.name") + " " + System.getProperty("os.arch") + ". Use auto or timefold.");
        }
        Allocation start = start();
        if (indexed.sessions == 0) {
            return new Proposal(PlacementWriter.write(start), 0.0, true, counts);
        }
        ExactSearch exact = new ExactSearch(start, SessionClass.of(start));
        exact.run(limit);
        return finish(exact.best(), exact);
    }

    /**
     * The two searches in turn, each from the best plan so far. The exact one leads briefly, as it often ends at once
     * with a proof; a good plan from the local search then lets it rule out most sets of sites unseen.
     */
    private Proposal proveAndSearch() {
        if (options.keepPlaced() || !ExactSearch.available()) {
            return search();
        }
        if (indexed.sessions == 0) {
            return prove();
        }
        Allocation start = start();
        if (limit.expired()) {
            return finish(start, null);
        }
        List<SessionClass> classes = SessionClass.of(start);
        ExactSearch exact = new ExactSearch(start, classes);
        for (double[] shares : limit.timed() ? AUTO_TURNS : AUTO_TURNS_BY_WORK) {
            exact.run(limit.share(shares[0]));
            if (exact.optimal()) {
                break;
            }
            exact.offer(improve(exact.best(), classes, limit.share(shares[1])));
        }
        return finish(exact.best(), exact);
    }

    /** Unless told how much to release, the better of releasing as little as possible and releasing everything. */
    private Allocation start() {
        SearchLimit starting = limit.share(0.1);
        Allocation start = dpc(Objects.requireNonNullElse(options.releasePercent(), 0), starting);
        if (options.releasePercent() == null && !indexed.problem.instances().isEmpty() && !starting.expired()) {
            Allocation afresh = dpc(100, starting);
            return afresh.standing().beats(start.standing()) ? afresh : start;
        }
        return start;
    }

    private Allocation dpc(int releasePercent, SearchLimit share) {
        int attempts = Objects.requireNonNullElse(options.improvementAttempts(), PAPER_ATTEMPTS);
        return new Dpc(new Allocation(indexed), Dpc.Method.CAUTIOUS, share)
                .reconfigure(releasePercent, attempts, options.seed());
    }

    private Allocation improve(Allocation start, List<SessionClass> classes, SearchLimit share) {
        if (classes.isEmpty() || share.expired()) {
            return start;
        }
        LocalSearch search = new LocalSearch(start, classes, options.seed() + searches++);
        Allocation best = search.run(share);
        search.counts().forEach((name, count) -> counts.merge(name, count, Long::sum));
        return best;
    }

    private Proposal finish(Allocation allocation, @Nullable ExactSearch proof) {
        if (!options.keepPlaced()) {
            InstanceRepacking.arrange(allocation);
        }
        objective = allocation.standing().cost();
        Placement placement = PlacementWriter.write(allocation);
        if (proof == null) {
            return new Proposal(placement, null, false, counts);
        }
        counts.putAll(proof.counts());
        return new Proposal(placement, proof.lowerBound(), proof.optimal(), counts);
    }
}

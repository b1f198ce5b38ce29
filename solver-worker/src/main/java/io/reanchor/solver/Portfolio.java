package io.reanchor.solver;

import static java.util.Objects.requireNonNull;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SearchLimit;
import io.reanchor.solver.core.WorkMeter;
import io.reanchor.solver.dpc.Dpc;
import io.reanchor.solver.search.LocalSearch;
import io.reanchor.solver.search.PlanLog;
import io.reanchor.solver.search.SearchSpace;
import io.reanchor.solver.timefold.LateAcceptance;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * What {@code auto}, {@code timefold} and {@code exact} do on their two threads. The first runs the local search. The
 * second runs DPC-UPCR, and then proves bounds or runs another local search. It takes the first one's plans by work
 * done, never by the clock, so under a work limit the answer repeats.
 */
final class Portfolio {
    /** With more servers than this, {@code auto} gains more from a second local search than from the exact one. */
    private static final int EXACT_SERVERS = 40;

    /** Up to so many sessions times sites, DPC-UPCR ends about when the first plan does, and is always a candidate. */
    private static final long QUICK_DPC = 2_000_000;

    /** A short limit lowers that to so many for each millisecond, as a cold JVM needs the second core for compiling. */
    private static final long QUICK_DPC_PER_MILLI = 100;

    record Result(Allocation plan, double lowerBound, boolean optimal, Map<String, Long> counts) {}

    private final Proving proving;
    private final BuiltIn kind;
    private final IndexedProblem indexed;
    private final SolveOptions options;
    private final SearchLimit limit;
    private final WorkMeter secondMeter;
    private final PlanLog first = new PlanLog();
    private final PlanLog second = new PlanLog();

    /** The problem must have a session. */
    Portfolio(BuiltIn kind, IndexedProblem indexed, SolveOptions options, SearchLimit limit) {
        this.kind = kind;
        this.indexed = indexed;
        this.options = options;
        this.limit = limit;
        secondMeter = new WorkMeter(limit);
        proving = new Proving(indexed, secondMeter, second);
    }

    /** The best plan that is handed in within so long after the limit. */
    Result run(Duration windUp) {
        SearchThreads.run(limit, windUp.toMillis(), () -> first.latest() != null, this::runFirst, this::runSecond);
        Proving.Proof proof = proving.proof();
        Allocation plan = proof.optimum() != null ? proof.optimum() : better(requireNonNull(first.latest()));
        return new Result(plan, proof.bound(plan.unplaced()), proof.optimum() != null, proof.counts());
    }

    private void runFirst() {
        try {
            search(options.seed(), new WorkMeter(limit), first, true);
        } finally {
            first.reached(Long.MAX_VALUE);
        }
    }

    private void runSecond() {
        long size = (long) indexed.sessions * indexed.substrate.sites;
        boolean quick = size <= Math.min(QUICK_DPC, QUICK_DPC_PER_MILLI * limit.remainingMillis());
        if (quick) {
            runDpc();
        } else {
            findRoutes();
        }
        Allocation start = first.before(0);
        if (start == null || secondMeter.spent()) {
            return;
        }
        if (start.unplaced() > 0 && !quick) {
            runDpc();
        }
        if (kind != BuiltIn.TIMEFOLD) {
            boolean exactly = kind == BuiltIn.EXACT || indexed.substrate.servers().length <= EXACT_SERVERS;
            proving.run(steps -> better(requireNonNull(first.before(steps))), exactly);
        }
        if (proving.proof().optimum() != null) {
            limit.stop();
        } else if (kind != BuiltIn.EXACT && !secondMeter.spent()) {
            search(new SplittableRandom(options.seed()).nextLong(), secondMeter, second, false);
        }
    }

    private void search(long seed, WorkMeter meter, PlanLog log, boolean needed) {
        SearchSpace space = new SearchSpace(indexed, seed, meter);
        LocalSearch search = new LocalSearch(space, log);
        search.start(needed);
        switch (kind) {
            case TIMEFOLD -> LateAcceptance.run(space, search);
            case AUTO -> search.descend();
            default -> search.finish();
        }
    }

    /** The first plan needs the routes from every site, and will ask for them in the opposite order. */
    private void findRoutes() {
        for (int site = indexed.substrate.sites - 1; site >= 0 && !limit.expired(); site--) {
            indexed.substrate.nearest(site);
        }
    }

    /** It packs single instances as it goes, and so may place sessions that the searches cannot. */
    private void runDpc() {
        second.offer(
                new Dpc(new Allocation(indexed), Dpc.Method.CAUTIOUS, limit)
                        .reconfigure(
                                Objects.requireNonNullElse(options.releasePercent(), 100),
                                Objects.requireNonNullElse(options.improvementAttempts(), Dpc.PAPER_ATTEMPTS),
                                options.seed()),
                secondMeter.steps());
    }

    /** This plan, or the second thread's if that is better. */
    private Allocation better(Allocation plan) {
        Allocation other = second.latest();
        return other != null && other.standing().beats(plan.standing()) ? other : plan;
    }
}

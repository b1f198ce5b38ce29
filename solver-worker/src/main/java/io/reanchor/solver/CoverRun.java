package io.reanchor.solver;

import io.reanchor.model.Cover;
import io.reanchor.model.Placement;
import io.reanchor.model.Problem;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.solver.cover.CoverPlanner;
import java.time.Duration;
import java.util.Map;

/** What {@code auto} and {@code timefold} do with a problem that has a {@link Cover}. */
final class CoverRun {
    /** The rest of a time limit goes to placing the sessions, checking and the actions. */
    private static final double SEARCH_SHARE = 0.5;

    private CoverRun() {}

    /**
     * The plan for cover keeps sessions where they are, which can leave no room for others. Fewer rejections always
     * win, so DPC-UPCR then gets its chance to pack them all anew.
     */
    static Proposal solve(Problem problem, NetworkIndex index, SolveOptions options, Solver repacker) {
        Duration limit = options.timeLimit();
        long start = System.nanoTime();
        CoverPlanner.Result result = CoverPlanner.plan(
                problem,
                index,
                options.keepPlaced(),
                options.seed(),
                () -> options.cancellation().getAsBoolean()
                        || (limit != null && (System.nanoTime() - start) / 1e6 > SEARCH_SHARE * limit.toMillis()));
        Placement best = result.placement();
        if (result.crowdedOut() > 0) {
            Duration left = limit == null ? null : limit.minusNanos(System.nanoTime() - start);
            Problem plain = new Problem(
                    problem.network(),
                    problem.weights(),
                    problem.instances(),
                    problem.sessions(),
                    problem.anticipation());
            Placement repacked =
                    repacker.propose(plain, index, options.withTimeLimit(left)).placement();
            best = repacked.rejected().size() < best.rejected().size() ? repacked : best;
        }
        return new Proposal(
                best, null, false, Map.of("standby", (long) best.standby().size()));
    }
}

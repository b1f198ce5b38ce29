package io.reanchor.solver;

import io.reanchor.solver.bound.LagrangianBound;
import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.WorkMeter;
import io.reanchor.solver.exact.ExactSearch;
import io.reanchor.solver.search.PlanLog;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Raises the lower bound: by Lagrangian relaxation, and by the exact search, which may find plans too. They take turns
 * that double in length and ignore the limit, so more time never gives a worse bound. Any thread may read the results.
 */
final class Proving {
    private static final long FIRST_TURN_STEPS = 10_000_000;

    /** With no more servers than this a proof is often quick, so the exact search does not wait for the relaxation. */
    private static final int FEW_SERVERS = 16;

    private final IndexedProblem indexed;
    private final WorkMeter meter;
    private final PlanLog found;

    private volatile Proof proof = new Proof(0, 0, 0, null, Map.of());

    /**
     * What has been shown so far.
     *
     * @param relaxed a bound on the plans that leave out only the hopeless sessions
     * @param exact a bound on those that leave out no more than the best plan given or found
     */
    record Proof(
            double relaxed,
            int hopeless,
            double exact,
            @Nullable Allocation optimum,
            Map<String, Long> counts) {
        double bound(int unplaced) {
            return Math.max(exact, unplaced <= hopeless ? relaxed : 0);
        }
    }

    /** @param found takes the plans that turn up */
    Proving(IndexedProblem indexed, WorkMeter meter, PlanLog found) {
        this.indexed = indexed;
        this.meter = meter;
        this.found = found;
    }

    /**
     * Runs until the limit, a proof, or the end of what it may try.
     *
     * @param planAfter the best plan of others after so many steps
     * @param exactly whether to use the exact search
     */
    void run(LongFunction<Allocation> planAfter, boolean exactly) {
        LagrangianBound relaxation = new LagrangianBound(indexed, meter);
        int hopeless = indexed.sessions - relaxation.sessions();
        boolean few = indexed.substrate.servers().length <= FEW_SERVERS;
        ExactSearch exact = null;
        for (long turn = FIRST_TURN_STEPS; !meter.spent(); turn = Math.min(2 * turn, Long.MAX_VALUE / 4)) {
            Allocation plan = planAfter.apply(meter.steps());
            boolean relaxing = !relaxation.finished() && plan.unplaced() == hopeless;
            double cost = plan.standing().cost();
            for (long end = meter.steps() + (few && exactly ? turn / 4 : turn);
                    relaxing && !relaxation.finished() && meter.steps() < end && !meter.spent(); ) {
                relaxation.raise(cost);
                proof = new Proof(relaxation.value(), hopeless, proof.exact(), null, proof.counts());
            }
            if (relaxing && !(few && exactly)) {
                continue;
            }
            if (!exactly || meter.spent() || !ExactSearch.available()) {
                return;
            }
            exact = exact == null ? new ExactSearch(plan, meter) : exact;
            exact.offer(planAfter.apply(meter.steps()));
            boolean more = exact.run(turn);
            found.offer(exact.best(), meter.steps());
            proof = new Proof(
                    proof.relaxed(),
                    hopeless,
                    Math.max(proof.exact(), exact.lowerBound()),
                    exact.optimal() ? exact.best() : null,
                    exact.counts());
            if (exact.optimal() || (!more && !relaxing)) {
                return;
            }
        }
    }

    Proof proof() {
        return proof;
    }
}

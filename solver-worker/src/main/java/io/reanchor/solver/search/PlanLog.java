package io.reanchor.solver.search;

import io.reanchor.solver.core.Allocation;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The ever better plans of one thread, each with the work done by then. Another thread asks for the best at a given
 * amount of work, not at a given time, so what it gets does not depend on which of them runs faster.
 */
public final class PlanLog {
    private final TreeMap<Long, Allocation> plans = new TreeMap<>();
    private Allocation.@Nullable Standing best;
    private long steps;

    /** Keeps the plan if it is the best so far. Nobody may change it afterwards. */
    public synchronized void offer(Allocation plan, long atSteps) {
        Allocation.Standing standing = plan.standing();
        if (best == null || standing.beats(best)) {
            best = standing;
            plans.put(atSteps, plan);
        }
        reached(atSteps);
    }

    /** Says that all plans found in fewer steps have been offered. {@link Long#MAX_VALUE} closes the log. */
    public synchronized void reached(long atSteps) {
        steps = Math.max(steps, atSteps);
        notifyAll();
    }

    /** The best plan so far; null before the first. */
    public synchronized @Nullable Allocation latest() {
        return plans.isEmpty() ? null : plans.lastEntry().getValue();
    }

    /** Waits for the best plan found in fewer steps than this, or else the first. Null if the log closes with none. */
    public synchronized @Nullable Allocation before(long atSteps) {
        try {
            while (steps < atSteps || (plans.isEmpty() && steps < Long.MAX_VALUE)) {
                wait();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while waiting for a plan");
        }
        Map.Entry<Long, Allocation> entry = plans.lowerEntry(atSteps);
        return entry != null
                ? entry.getValue()
                : plans.isEmpty() ? null : plans.firstEntry().getValue();
    }
}

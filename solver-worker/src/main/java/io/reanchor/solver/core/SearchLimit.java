package io.reanchor.solver.core;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** How long a solver may go on, from now: by the clock, by work, and until cancelled. Threads may share it. */
public final class SearchLimit {
    public static final long UNLIMITED = Long.MAX_VALUE;

    private static final Duration LONGEST = Duration.ofDays(10_000);

    private final long start = System.nanoTime();
    private final long nanos;
    private final long work;
    private final BooleanSupplier cancellation;
    private volatile boolean stopped;

    public SearchLimit(@Nullable Duration time, long work, BooleanSupplier cancellation) {
        nanos = time == null
                ? UNLIMITED
                : time.isNegative()
                        ? 0
                        : Collections.min(List.of(time, LONGEST)).toNanos();
        this.work = work;
        this.cancellation = cancellation;
    }

    public boolean timed() {
        return nanos != UNLIMITED;
    }

    public long remainingMillis() {
        return Math.max(0, nanos - (System.nanoTime() - start)) / 1_000_000;
    }

    /** The units of work that each thread may do, or {@link #UNLIMITED}. A {@link WorkMeter} counts them. */
    long work() {
        return work;
    }

    /** Ends the search on every thread. */
    public void stop() {
        stopped = true;
    }

    /** Whether time is up, or the search has been cancelled or stopped. */
    public boolean expired() {
        return stopped || shareGone() >= 1 || cancellation.getAsBoolean();
    }

    /** The share of the time that has gone; 0 with no time limit. */
    double shareGone() {
        return timed() ? (System.nanoTime() - start + 1.0) / (double) nanos : 0;
    }
}

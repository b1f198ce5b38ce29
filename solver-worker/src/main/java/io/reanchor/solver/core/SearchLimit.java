package io.reanchor.solver.core;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** How long a stage may go on: by the clock, by work, and until cancelled. */
public final class SearchLimit {
    public static final long UNLIMITED = Long.MAX_VALUE;

    private static final Duration LONGEST = Duration.ofDays(10_000);

    private final long start = System.nanoTime();
    private final long nanos;
    private final long work;
    private final BooleanSupplier cancellation;

    private SearchLimit(long nanos, long work, BooleanSupplier cancellation) {
        this.nanos = nanos;
        this.work = work;
        this.cancellation = cancellation;
    }

    public static SearchLimit of(@Nullable Duration time, long work, BooleanSupplier cancellation) {
        if (time == null) {
            return new SearchLimit(UNLIMITED, work, cancellation);
        }
        return new SearchLimit(
                time.isNegative() ? 0 : Collections.min(List.of(time, LONGEST)).toNanos(), work, cancellation);
    }

    /** A budget for one stage: this share of the time that is left, and of the work. */
    public SearchLimit share(double share) {
        return new SearchLimit(
                timed() ? (long) (remainingNanos() * share) : UNLIMITED,
                work == UNLIMITED ? UNLIMITED : (long) (work * share),
                cancellation);
    }

    public boolean timed() {
        return nanos != UNLIMITED;
    }

    public long remainingMillis() {
        return remainingNanos() / 1_000_000;
    }

    /** The moves or nodes that the stage may try, or {@link #UNLIMITED}. */
    public long work() {
        return work;
    }

    public boolean cancelled() {
        return cancellation.getAsBoolean();
    }

    /** Whether time is up or the caller has cancelled. Each stage counts its own work. */
    public boolean expired() {
        return remainingNanos() == 0 || cancelled();
    }

    private long remainingNanos() {
        return Math.max(0, nanos - (System.nanoTime() - start));
    }
}

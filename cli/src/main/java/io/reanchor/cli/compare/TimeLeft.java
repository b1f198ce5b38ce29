package io.reanchor.cli.compare;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Says every few seconds how far a comparison is, and how long the rest will take at the same pace. */
final class TimeLeft implements Consumer<Duration> {
    private static final long QUIET_NANOS = 5_000_000_000L;

    private final PrintWriter err;
    private final Duration whole;
    private final LongSupplier nanoClock;
    private final long startNanos;
    private long spokeNanos;

    /** The whole is the event time of all runs together. */
    TimeLeft(PrintWriter err, Duration whole, LongSupplier nanoClock) {
        this.err = err;
        this.whole = whole;
        this.nanoClock = nanoClock;
        startNanos = nanoClock.getAsLong();
        spokeNanos = startNanos;
    }

    @Override
    public synchronized void accept(Duration played) {
        long now = nanoClock.getAsLong();
        double done = (double) played.toMillis() / whole.toMillis();
        if (now - spokeNanos >= QUIET_NANOS && done > 0 && done < 1) {
            spokeNanos = now;
            long seconds = (long) Math.ceil((now - startNanos) / 1e9 * (1 - done) / done);
            err.println((int) (100 * done) + " % done, about "
                    + (seconds < 120 ? seconds + " s" : seconds / 60 + " min") + " left");
            err.flush();
        }
    }
}

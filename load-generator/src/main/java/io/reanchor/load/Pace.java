package io.reanchor.load;

import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;

/** Holds a feed to a multiple of real time. */
final class Pace {
    /** Real time, which tests replace. */
    interface Ticker {
        Ticker SYSTEM = new Ticker() {
            @Override
            public long nanos() {
                return System.nanoTime();
            }

            @Override
            public void sleep(long nanos) throws InterruptedException {
                TimeUnit.NANOSECONDS.sleep(nanos);
            }
        };

        long nanos();

        void sleep(long nanos) throws InterruptedException;
    }

    private static final long NAP_NANOS = 250_000_000;

    private final Ticker ticker;
    private final double speed;
    private final long startMillis;
    private final long startNanos;

    Pace(Ticker ticker, double speed, long startMillis) {
        this.ticker = ticker;
        this.speed = speed;
        this.startMillis = startMillis;
        startNanos = ticker.nanos();
    }

    /** Returns when the time is due. While it waits it reports the feed's time, so that silence still ends windows. */
    void await(long millis, LongConsumer passing) {
        if (speed == Timing.FLAT_OUT) {
            return;
        }
        long dueNanos = (long) ((double) (millis - startMillis) * 1e6 / speed);
        try {
            for (long left = dueNanos - elapsed(); left > 0; left = dueNanos - elapsed()) {
                ticker.sleep(Math.min(left, NAP_NANOS));
                passing.accept(Math.min(millis, startMillis + (long) ((double) elapsed() * speed / 1e6)));
            }
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new CancellationException("publishing was interrupted");
        }
    }

    private long elapsed() {
        return ticker.nanos() - startNanos;
    }
}

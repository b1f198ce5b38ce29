package io.reanchor.cli.replay;

import io.reanchor.load.Publisher;
import io.reanchor.load.Timing;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Holds the publisher back while regions wait for plans. Otherwise they would buffer a long log whole. */
final class BackPressure implements Consumer<Publisher.Progress> {
    private static final long MAX_EVENTS_AHEAD = 500_000;
    private static final long PAUSE_NANOS = 5_000_000;

    private final long nextWindowMillis;
    private final LongSupplier closedUntilMillis;

    /** The reports since the watermark that lets the slowest region close its next window. */
    private final Deque<Publisher.Progress> ahead = new ArrayDeque<>();

    BackPressure(Timing timing, LongSupplier closedUntilMillis) {
        nextWindowMillis = timing.window().plus(timing.grace()).toMillis();
        this.closedUntilMillis = closedUntilMillis;
    }

    @Override
    public void accept(Publisher.Progress progress) {
        ahead.addLast(progress);
        while (eventsAhead(progress) > MAX_EVENTS_AHEAD
                && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    private long eventsAhead(Publisher.Progress now) {
        long needed = Math.max(now.firstMillis(), closedUntilMillis.getAsLong()) + nextWindowMillis;
        while (!ahead.isEmpty() && ahead.getFirst().watermarkMillis() < needed) {
            ahead.removeFirst();
        }
        return ahead.isEmpty() ? 0 : now.events() - ahead.getFirst().events();
    }
}

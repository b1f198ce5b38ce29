package io.reanchor.load;

import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.producer.Producer;

/**
 * Sends a feed to {@code device-events}: the networks, the sessions that are open at the start, the events with their
 * watermarks, and a last watermark that closes the last window. A log's bad lines go to {@code dead-letters}.
 */
public final class Publisher {
    private static final int EVENTS_PER_REPORT = 4_096;

    private final Outbox outbox;
    private final Timing timing;
    private final Pace.Ticker ticker;
    private final Consumer<Progress> listener;
    private long shift;
    private long firstMillis;
    private long lastMillis;
    private long watermark = LogClock.NO_WATERMARK;
    private long events;
    private long badLines;

    /**
     * How far a publication has come. Times are as sent, after any shift.
     *
     * @param events those sent from the log or scenario; the start's sessions are not among them
     * @param badLines those sent to {@code dead-letters}
     * @param firstMillis the time of the earliest event that counts
     * @param lastMillis that of the newest so far
     */
    public record Progress(long events, long badLines, long firstMillis, long lastMillis, long watermarkMillis) {}

    Publisher(Outbox outbox, Timing timing, Pace.Ticker ticker, Consumer<Progress> listener) {
        this.outbox = outbox;
        this.timing = timing;
        this.ticker = ticker;
        this.listener = listener;
    }

    /**
     * Returns once the brokers hold the whole feed. The topics must exist. An interrupt stops it.
     *
     * @param listener called on this thread after each watermark and every few thousand events. It may block, to hold
     *     the publisher back, or throw, to stop it.
     */
    public static Progress publish(Cluster cluster, Feed feed, Timing timing, Consumer<Progress> listener) {
        int partitions = cluster.partitions(Topics.DEVICE_EVENTS);
        Producer<String, byte[]> producer = cluster.producer(Map.of());
        try {
            Outbox outbox = new Outbox(cluster, producer, partitions, Clock.systemUTC());
            return new Publisher(outbox, timing, Pace.Ticker.SYSTEM, listener).publish(feed);
        } finally {
            // All is flushed on success, and after a failure nothing is worth waiting for.
            producer.close(Duration.ZERO);
        }
    }

    Progress publish(Feed feed) {
        feed.play(
                bad -> {
                    outbox.deadLetter(feed.name(), bad);
                    badLines++;
                },
                clock -> play(feed, clock));
        outbox.flush();
        return progress();
    }

    private void play(Feed feed, LogClock clock) {
        Instant shiftTo = timing.shiftTo();
        shift = shiftTo == null ? 0 : shiftTo.toEpochMilli() - clock.firstMillis();
        firstMillis = clock.firstMillis() + shift;
        lastMillis = firstMillis;
        open(feed, timing.windowStart(firstMillis));
        Pace pace = new Pace(ticker, timing.speed(), firstMillis);
        LongConsumer passing = this::raiseWatermark;
        while (clock.hasNext()) {
            Event event = clock.next().event();
            lastMillis = clock.lastMillis() + shift;
            pace.await(lastMillis, passing);
            raiseWatermark(lastMillis);
            outbox.event(event, shift);
            if (++events % EVENTS_PER_REPORT == 0) {
                listener.accept(progress());
            }
        }
        long end = timing.windowEnd(lastMillis) + timing.grace().toMillis();
        pace.await(end, passing);
        sendWatermark(end);
    }

    private void open(Feed feed, long windowStart) {
        Problem start = feed.start();
        for (Network network : feed.networks()) {
            outbox.network(network, start == null ? List.of() : start.instances(), windowStart);
        }
        if (start != null) {
            long before = Math.max(0, windowStart - 1);
            raiseWatermark(before);
            for (Session session : start.sessions()) {
                outbox.event(
                        new Event.Opened(
                                before,
                                session.device(),
                                session.id(),
                                session.cell(),
                                session.demand(),
                                session.instances()),
                        0);
            }
        }
    }

    private void raiseWatermark(long millis) {
        sendWatermark(Math.floorDiv(millis, 1_000) * 1_000);
    }

    private void sendWatermark(long millis) {
        if (millis > watermark) {
            watermark = millis;
            outbox.watermark(millis);
            listener.accept(progress());
        }
    }

    private Progress progress() {
        return new Progress(events, badLines, firstMillis, lastMillis, watermark);
    }
}

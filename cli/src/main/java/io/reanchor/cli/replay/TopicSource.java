package io.reanchor.cli.replay;

import io.reanchor.cli.history.Arrival;
import io.reanchor.cli.history.History;
import io.reanchor.cli.history.Range;
import io.reanchor.load.Feed;
import io.reanchor.load.Publisher;
import io.reanchor.load.Timing;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A time range of a deployment's {@code device-events}, to be replayed. */
final class TopicSource implements Source {
    private final History history;
    private final Range range;
    private final @Nullable LiveRun audited;

    /** When each region's first network takes effect; null for at once. */
    private final Map<String, @Nullable Instant> starts = new TreeMap<>();

    private long firstMillis = Long.MAX_VALUE;
    private long lastMillis = Long.MIN_VALUE;
    private long events;

    /** An audit's networks take effect when the live run's did, and it ends with the live run's last window. */
    TopicSource(History history, Range range, @Nullable LiveRun audited) {
        this.history = history;
        this.range = audited == null ? range : new Range(0, Math.min(range.toMillis(), audited.endMillis()));
        this.audited = audited;
    }

    @Override
    public String name() {
        return history.name();
    }

    @Override
    public Feed.Span span() {
        read(arrival -> {
            if (arrival instanceof Arrival.OfEvent event) {
                events++;
                firstMillis = Math.min(firstMillis, event.appliedMillis());
                lastMillis = Math.max(lastMillis, event.appliedMillis());
            } else {
                NetworkVersion version = ((Arrival.OfNetwork) arrival).version();
                if (!starts.containsKey(version.network().name())) {
                    starts.put(version.network().name(), version.effectiveAt());
                }
            }
        });
        if (events == 0) {
            throw new BadInputException(name() + " holds no event in that range.");
        }
        if (audited != null) {
            lastMillis = range.toMillis() - 1;
        }
        return new Feed.Span(firstMillis, lastMillis, events, 0);
    }

    /** Those that have a window in the range. */
    @Override
    public List<String> regions() {
        return starts.entrySet().stream()
                .filter(start -> start.getValue() == null || start.getValue().toEpochMilli() <= lastMillis)
                .map(Map.Entry::getKey)
                .toList();
    }

    @Override
    public Publisher.Progress publish(Cluster cluster, Timing timing, Consumer<Publisher.Progress> listener) {
        long end = timing.windowEnd(lastMillis) + timing.grace().toMillis();
        try (Resender resender = new Resender(cluster, firstMillis, listener)) {
            read(arrival -> {
                if (arrival instanceof Arrival.OfEvent event) {
                    resender.event(event);
                } else if (arrival.clockMillis() < end) {
                    NetworkVersion version = ((Arrival.OfNetwork) arrival).version();
                    Instant start = Instant.ofEpochMilli(timing.windowStart(firstMillis));
                    resender.network(version.effectiveAt() == null ? version.takingEffectAt(start) : version);
                }
            });
            return resender.finish(end);
        }
    }

    private void read(Consumer<Arrival> arrivals) {
        UnaryOperator<NetworkVersion> timed = audited == null ? UnaryOperator.identity() : audited.networkTimes();
        range.read(
                history,
                arrival -> arrivals.accept(
                        arrival instanceof Arrival.OfNetwork network
                                ? new Arrival.OfNetwork(network.clockMillis(), timed.apply(network.version()))
                                : arrival));
    }
}

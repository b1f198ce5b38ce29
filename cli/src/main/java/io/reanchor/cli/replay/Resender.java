package io.reanchor.cli.replay;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.cli.history.Arrival;
import io.reanchor.load.Publisher;
import io.reanchor.model.Event;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;

/** Sends arrivals to a replay's own topic, each behind the watermark that makes it take effect when it did. */
final class Resender implements AutoCloseable {
    private static final int EVENTS_PER_REPORT = 4_096;

    /** The pipeline distrusts a watermark that leaps by more than a year. */
    private static final long LONGEST_LEAP_MILLIS = Duration.ofDays(300).toMillis();

    private final Cluster cluster;
    private final int partitions;
    private final Producer<String, byte[]> producer;
    private final long firstMillis;
    private final Consumer<Publisher.Progress> listener;
    private volatile @Nullable Exception failure;
    private long watermarkMillis = Long.MIN_VALUE;
    private long events;

    Resender(Cluster cluster, long firstMillis, Consumer<Publisher.Progress> listener) {
        this.cluster = cluster;
        this.firstMillis = firstMillis;
        this.listener = listener;
        partitions = cluster.partitions(Topics.DEVICE_EVENTS);
        producer = cluster.producer(Map.of());
    }

    void network(NetworkVersion version) {
        NetworkParts.split(version).forEach(part -> toEveryPartition(DeviceEvents.network(firstMillis, part)));
    }

    void event(Arrival.OfEvent arrival) {
        Event event = arrival.event();
        boolean late = arrival.appliedMillis() > event.timeMillis();
        raiseWatermark(late ? arrival.clockMillis() : arrival.clockMillis() / 1_000 * 1_000);
        send(null, event.device(), DeviceEvents.of(event));
        if (++events % EVENTS_PER_REPORT == 0) {
            listener.accept(progress());
        }
    }

    Publisher.Progress finish(long lastWatermarkMillis) {
        raiseWatermark(lastWatermarkMillis);
        producer.flush();
        throwIfRefused();
        return progress();
    }

    private void raiseWatermark(long millis) {
        while (watermarkMillis < millis) {
            watermarkMillis = watermarkMillis < 0 ? millis : Math.min(millis, watermarkMillis + LONGEST_LEAP_MILLIS);
            toEveryPartition(DeviceEvents.watermark(watermarkMillis));
            listener.accept(progress());
        }
    }

    private Publisher.Progress progress() {
        return new Publisher.Progress(events, 0, firstMillis, watermarkMillis, watermarkMillis);
    }

    private void toEveryPartition(DeviceEvent control) {
        IntStream.range(0, partitions).forEach(partition -> send(partition, null, control));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of a failure.
    private void send(@Nullable Integer partition, @Nullable String key, DeviceEvent value) {
        throwIfRefused();
        producer.send(cluster.record(Topics.DEVICE_EVENTS, partition, key, value), (metadata, refusal) -> {
            if (refusal != null) {
                failure = refusal;
            }
        });
    }

    private void throwIfRefused() {
        if (failure != null) {
            throw new IllegalStateException("Kafka at " + cluster + " did not take a record", failure);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}

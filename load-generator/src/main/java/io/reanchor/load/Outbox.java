package io.reanchor.load;

import io.reanchor.avro.DeadLetter;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.NetworkPart;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.file.LogLine;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Turns what a publisher sends into Kafka records. A record that the brokers refuse fails the next call. */
final class Outbox {
    /** Keeps a dead letter well inside one record. */
    private static final int MOST_DEAD_BYTES = 512 * 1_024;

    private final Cluster cluster;
    private final Producer<String, byte[]> producer;
    private final int partitions;
    private final Clock clock;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    private final Callback noteFailure = (metadata, refusal) -> {
        if (refusal != null) {
            failure.compareAndSet(null, refusal);
        }
    };

    Outbox(Cluster cluster, Producer<String, byte[]> producer, int partitions, Clock clock) {
        this.cluster = cluster;
        this.producer = producer;
        this.partitions = partitions;
        this.clock = clock;
    }

    void network(Network network, List<Instance> running, long effectiveMillis) {
        NetworkVersion version =
                new NetworkVersion(clock.millis(), Instant.ofEpochMilli(effectiveMillis), network, running);
        for (NetworkPart part : NetworkParts.split(version)) {
            toEveryPartition(DeviceEvents.network(effectiveMillis, part));
        }
    }

    void watermark(long millis) {
        toEveryPartition(DeviceEvents.simulatedWatermark(millis));
    }

    void event(Event event, long shiftMillis) {
        DeviceEvent value = DeviceEvents.of(event);
        if (shiftMillis != 0) {
            value.setTime(value.getTime().plusMillis(shiftMillis));
        }
        send(cluster.record(Topics.DEVICE_EVENTS, event.device(), value));
    }

    void deadLetter(String source, LogLine.Bad line) {
        byte[] text = line.text().getBytes(StandardCharsets.UTF_8);
        DeadLetter letter = DeadLetter.newBuilder()
                .setSource(source)
                .setPartition(-1)
                .setOffset(line.number())
                .setRecordedAt(clock.instant())
                .setReason(line.reason())
                .setValue(ByteBuffer.wrap(Arrays.copyOf(text, Math.min(text.length, MOST_DEAD_BYTES))))
                .setTruncated(text.length > MOST_DEAD_BYTES)
                .build();
        send(cluster.record(Topics.DEAD_LETTERS, source, letter));
    }

    void flush() {
        producer.flush();
        throwIfRefused();
    }

    private void toEveryPartition(DeviceEvent control) {
        for (int partition = 0; partition < partitions; partition++) {
            send(cluster.record(Topics.DEVICE_EVENTS, partition, null, control));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of a failure.
    private void send(ProducerRecord<String, byte[]> record) {
        throwIfRefused();
        producer.send(record, noteFailure);
    }

    private void throwIfRefused() {
        Exception refusal = failure.get();
        if (refusal != null) {
            throw new IllegalStateException("Kafka at " + cluster + " did not take a record", refusal);
        }
    }
}

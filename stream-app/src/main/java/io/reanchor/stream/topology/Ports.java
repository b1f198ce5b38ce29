package io.reanchor.stream.topology;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.avro.DeadLetter;
import io.reanchor.model.Event;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.serde.UndecodableException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** A processor's typed ends: it decodes what comes in, and sends records and dead letters out. */
final class Ports {
    /** Leaves room in a record for the reason and the key. */
    private static final int MAX_KEPT_BYTES = 700_000;

    private static final int MAX_KEPT_KEY_BYTES = 10_000;

    private final ProcessorContext<String, Object> context;
    private final Cluster cluster;
    private final Map<Topic<?>, String> sinks = new IdentityHashMap<>();
    private final Counter deadLetters;

    Ports(String stage, ProcessorContext<String, Object> context, Cluster cluster, MeterRegistry meters) {
        this.context = context;
        this.cluster = cluster;
        Topics.ALL.forEach(topic -> sinks.put(topic, Pipeline.sink(stage, topic)));
        deadLetters = Counter.builder("reanchor.dead.letters")
                .description("Records refused")
                .register(meters);
    }

    long wallMillis() {
        return context.currentSystemTimeMs();
    }

    /** Asks for the transaction to end now, because someone waits for what it holds. */
    void commitSoon() {
        context.commit();
    }

    /** Throws {@link UndecodableException} where the record is at fault. */
    <V> Function<Record<byte[], byte[]>, V> decoder(Topic<V> topic) {
        String name = cluster.name(topic);
        Deserializer<V> deserializer = cluster.serde(topic).deserializer();
        return record -> {
            if (record.value() == null) {
                throw new UndecodableException("the value is null");
            }
            return deserializer.deserialize(name, record.headers(), record.value());
        };
    }

    <V> void send(Topic<V> topic, @Nullable String key, V value) {
        context.forward(new Record<>(key, value, wallMillis()), sinks.get(topic));
    }

    /** Dead-letters the record being processed. */
    void refuse(Record<byte[], byte[]> record, @Nullable String reason) {
        RecordMetadata origin = context.recordMetadata().orElseThrow();
        Map<String, ByteBuffer> headers = new TreeMap<>();
        int room = MAX_KEPT_BYTES;
        for (Header header : record.headers()) {
            int size = header.value() == null ? room : 3 * header.key().length() + header.value().length;
            if (size < room) {
                headers.put(header.key(), ByteBuffer.wrap(header.value()));
                room -= size;
            }
        }
        send(letter(origin.topic(), Objects.requireNonNullElse(reason, "it cannot be read"))
                .setPartition(origin.partition())
                .setOffset(origin.offset())
                .setKey(head(record.key(), MAX_KEPT_KEY_BYTES))
                .setValue(head(record.value(), room))
                .setTruncated(record.value() != null && record.value().length > room)
                .setHeaders(headers));
    }

    /** Dead-letters an event whose own record is long past, encoded again so that it can be resent. */
    void refuse(Event event, String reason) {
        byte[] value = cluster.record(Topics.DEVICE_EVENTS, event.device(), DeviceEvents.of(event))
                .value();
        send(letter(cluster.name(Topics.DEVICE_EVENTS), reason)
                .setPartition(-1)
                .setOffset(-1)
                .setKey(ByteBuffer.wrap(event.device().getBytes(StandardCharsets.UTF_8)))
                .setValue(ByteBuffer.wrap(value)));
    }

    private DeadLetter.Builder letter(String source, String reason) {
        return DeadLetter.newBuilder()
                .setSource(source)
                .setRecordedAt(Instant.ofEpochMilli(wallMillis()))
                .setReason(reason);
    }

    private void send(DeadLetter.Builder letter) {
        deadLetters.increment();
        send(Topics.DEAD_LETTERS, null, letter.build());
    }

    private static @Nullable ByteBuffer head(byte @Nullable [] bytes, int most) {
        return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(most, bytes.length));
    }
}

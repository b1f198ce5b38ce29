package io.reanchor.stream.topology;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.model.Event;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeadLetters;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.serde.UndecodableException;
import io.reanchor.stream.internal.Forwarding;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** A processor's typed ends: it decodes what comes in, and sends records and dead letters out. */
final class ProcessorIo {
    private final ProcessorContext<String, Object> context;
    private final Cluster cluster;
    private final IdentityHashMap<Topic<?>, String> sinks = new IdentityHashMap<>();
    private final Counter deadLetters;

    ProcessorIo(String stage, ProcessorContext<String, Object> context, Cluster cluster, MeterRegistry meters) {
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

    /** When the broker got a record of device-events, or else now. */
    long arrivedMillis(Record<byte[], byte[]> record) {
        return record.timestamp() > 0 ? record.timestamp() : wallMillis();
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

    /** Sends an event on to its device's own partition. */
    void forward(Event event) {
        context.forward(
                new Record<>(event.device(), DeviceEvents.of(event), wallMillis(), Forwarding.headers()),
                sinks.get(Topics.DEVICE_EVENTS));
    }

    /** A record with no region goes to every partition. */
    void sendToRegions(@Nullable String region, byte[] value) {
        context.forward(new Record<>(region, value, wallMillis(), Formats.headers()), sinks.get(Topics.REGION_INPUTS));
    }

    /** Dead-letters the record being processed. */
    void refuse(Record<byte[], byte[]> record, @Nullable String reason) {
        RecordMetadata origin = context.recordMetadata().orElseThrow();
        ConsumerRecord<byte[], byte[]> raw =
                new ConsumerRecord<>(origin.topic(), origin.partition(), origin.offset(), record.key(), record.value());
        record.headers().forEach(raw.headers()::add);
        deadLetter(raw, Objects.requireNonNullElse(reason, "it cannot be read"));
    }

    /** Dead-letters an event whose own record is long past, encoded again so that it can be resent. */
    void refuse(Event event, String reason) {
        ProducerRecord<String, byte[]> again =
                cluster.record(Topics.DEVICE_EVENTS, event.device(), DeviceEvents.of(event));
        deadLetter(
                new ConsumerRecord<>(
                        again.topic(), -1, -1, event.device().getBytes(StandardCharsets.UTF_8), again.value()),
                reason);
    }

    private void deadLetter(ConsumerRecord<byte[], byte[]> record, String reason) {
        deadLetters.increment();
        send(Topics.DEAD_LETTERS, null, DeadLetters.of(record, reason, Instant.ofEpochMilli(wallMillis())));
    }
}

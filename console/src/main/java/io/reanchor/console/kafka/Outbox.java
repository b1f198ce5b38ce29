package io.reanchor.console.kafka;

import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;

/** Writes records while an HTTP request waits: it returns only once Kafka has them all. */
public final class Outbox {
    /** A record that was reported as failed must not arrive minutes later. */
    public static final Map<String, Object> PRODUCER_SETTINGS = Map.of(
            "acks", "all",
            "linger.ms", 1,
            "max.block.ms", 5_000,
            "request.timeout.ms", 5_000,
            "delivery.timeout.ms", 8_000);

    private static final long WAIT_SECONDS = 10;

    private final Cluster cluster;
    private final Producer<String, byte[]> producer;

    public Outbox(Cluster cluster, Producer<String, byte[]> producer) {
        this.cluster = cluster;
        this.producer = producer;
    }

    /** Throws a {@link KafkaException} unless every record is acknowledged. Some may have been written even so. */
    public <V> void send(Topic<V> topic, List<V> values, Function<V, String> key) {
        try {
            List<Future<RecordMetadata>> sent = new ArrayList<>();
            for (V value : values) {
                Future<RecordMetadata> next = producer.send(cluster.record(topic, key.apply(value), value));
                if (next.isDone()) {
                    // With the brokers gone each send blocks, and then fails like this one.
                    next.get();
                }
                sent.add(next);
            }
            for (Future<RecordMetadata> one : sent) {
                one.get(WAIT_SECONDS, TimeUnit.SECONDS);
            }
        } catch (ExecutionException e) {
            throw new KafkaException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        } catch (java.util.concurrent.TimeoutException e) {
            throw new TimeoutException("no acknowledgement came within " + WAIT_SECONDS + " s", e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}

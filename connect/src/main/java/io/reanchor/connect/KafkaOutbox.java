package io.reanchor.connect;

import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Sends in transactions. Opening one ends whatever an earlier one of the same id left open, and shuts that one out. */
final class KafkaOutbox implements Outbox, AutoCloseable {
    private final Cluster cluster;
    private final Producer<String, byte[]> producer;
    private final List<ProducerRecord<String, byte[]>> records = new ArrayList<>();

    KafkaOutbox(Cluster cluster, String id) {
        this.cluster = cluster;
        producer = cluster.producer(Map.of("transactional.id", cluster.groupId(id)));
        try {
            producer.initTransactions();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public <V> void add(Topic<V> topic, String key, @Nullable V value) {
        records.add(
                value == null
                        ? new ProducerRecord<>(cluster.name(topic), key, null)
                        : cluster.record(topic, key, value));
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    public void commit() {
        if (!records.isEmpty()) {
            producer.beginTransaction();
            try {
                records.forEach(producer::send);
                producer.commitTransaction();
            } catch (TimeoutException | InterruptException e) {
                throw e;
            } catch (KafkaException e) {
                // A refused send does not say whether the transaction timed out or another outbox has the id. This
                // does.
                producer.abortTransaction();
                throw e;
            }
            records.clear();
        }
    }

    @Override
    public <V> void readBack(Topic<V> topic, BiConsumer<String, @Nullable V> reader) {
        try (TopicTail<V> tail = new TopicTail<>(cluster, topic)) {
            tail.catchUp(reader);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(2));
    }
}

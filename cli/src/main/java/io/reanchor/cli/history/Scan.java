package io.reanchor.cli.history;

import static java.util.Objects.requireNonNull;

import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.serde.UndecodableException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A topic as it stood when the scan was opened. Each partition is read at its own pace. */
public final class Scan implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration LONGEST_STALL = Duration.ofSeconds(60);

    private final KafkaConsumer<String, byte[]> consumer;
    private final String topic;
    private final Map<TopicPartition, Long> ends;
    private final List<Deque<ConsumerRecord<String, byte[]>>> buffers = new ArrayList<>();

    public Scan(Cluster cluster, Topic<?> scanned) {
        consumer = cluster.reader(scanned);
        topic = cluster.name(scanned);
        ends = consumer.endOffsets(consumer.assignment());
        ends.forEach((partition, end) -> buffers.add(new ArrayDeque<>()));
    }

    /** Passes on each value that can be decoded, one partition after another. */
    public static <V> void forEach(
            Cluster cluster, Topic<V> topic, BiConsumer<ConsumerRecord<String, byte[]>, V> action) {
        try (Scan scan = new Scan(cluster, topic)) {
            for (int partition = 0; partition < scan.partitions(); partition++) {
                for (var record = scan.next(partition); record != null; record = scan.next(partition)) {
                    V value = decoded(cluster, topic, record);
                    if (value != null) {
                        action.accept(record, value);
                    }
                }
            }
        }
    }

    /** Null for a record that cannot be decoded. */
    public static <V> @Nullable V decoded(Cluster cluster, Topic<V> topic, ConsumerRecord<String, byte[]> record) {
        try {
            return cluster.value(topic, record);
        } catch (UndecodableException e) {
            return null;
        }
    }

    public int partitions() {
        return buffers.size();
    }

    /** Whether retention has deleted any of the topic. */
    public boolean truncated() {
        return consumer.beginningOffsets(ends.keySet()).values().stream().anyMatch(offset -> offset > 0);
    }

    public void rewind() {
        buffers.forEach(Deque::clear);
        consumer.seekToBeginning(ends.keySet());
    }

    public void seek(int partition, long offset) {
        buffers.get(partition).clear();
        consumer.seek(new TopicPartition(topic, partition), offset);
    }

    /** The partition's next record, or null at its end. */
    public @Nullable ConsumerRecord<String, byte[]> next(int partition) {
        Deque<ConsumerRecord<String, byte[]>> buffer = buffers.get(partition);
        if (buffer.isEmpty()) {
            fill(new TopicPartition(topic, partition), buffer);
        }
        return buffer.poll();
    }

    private void fill(TopicPartition partition, Deque<ConsumerRecord<String, byte[]>> buffer) {
        long end = requireNonNull(ends.get(partition));
        consumer.pause(ends.keySet());
        consumer.resume(Set.of(partition));
        long deadline = System.nanoTime() + LONGEST_STALL.toNanos();
        while (buffer.isEmpty() && consumer.position(partition) < end) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException("The brokers have stopped serving " + partition + ".");
            }
            consumer.poll(POLL).records(partition).stream()
                    .filter(record -> record.offset() < end)
                    .forEach(buffer::add);
        }
    }

    @Override
    public void close() {
        consumer.close();
    }
}

package io.reanchor.connect;

import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.serde.UndecodableException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Reads a topic from its beginning, and then whatever has come since the last call. */
final class TopicTail<V> implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration LONGEST_STALL = Duration.ofSeconds(60);

    private final Cluster cluster;
    private final Topic<V> topic;
    private final KafkaConsumer<String, byte[]> consumer;
    private final Admin admin;

    TopicTail(Cluster cluster, Topic<V> topic) {
        this.cluster = cluster;
        this.topic = topic;
        consumer = cluster.reader(topic);
        admin = cluster.admin();
    }

    /** Waits for open transactions, since they hide the committed records behind them. */
    void catchUp(BiConsumer<String, @Nullable V> reader) {
        Map<TopicPartition, Long> ends = ends();
        long deadline = System.nanoTime() + LONGEST_STALL.toNanos();
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException("The brokers have stopped serving " + cluster.name(topic) + ".");
            }
            for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
                deadline = System.nanoTime() + LONGEST_STALL.toNanos();
                try {
                    reader.accept(
                            String.valueOf(record.key()), record.value() == null ? null : cluster.value(topic, record));
                } catch (UndecodableException | BadInputException e) {
                    LoggerFactory.getLogger(TopicTail.class)
                            .warn(
                                    "Passed over {}-{} at {}: {}",
                                    record.topic(),
                                    record.partition(),
                                    record.offset(),
                                    e.getMessage());
                }
            }
        }
    }

    private Map<TopicPartition, Long> ends() {
        Map<TopicPartition, Long> ends = new HashMap<>();
        try {
            admin.listOffsets(consumer.assignment().stream()
                            .collect(Collectors.toMap(each -> each, each -> OffsetSpec.latest())))
                    .all()
                    .get()
                    .forEach((partition, end) -> ends.put(partition, end.offset()));
        } catch (ExecutionException e) {
            throw new KafkaException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
        return ends;
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}

package io.reanchor.stream.internal;

import io.reanchor.avro.Notice;
import io.reanchor.avro.NoticeKind;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A stream thread's consumer. It holds back the records of tasks that are being restored, and reports two things that
 * Kafka Streams passes over: input that was deleted before it was read, and a thread that stayed away too long.
 */
final class WatchfulConsumer extends KafkaConsumer<byte[], byte[]> {
    private static final Logger LOG = LoggerFactory.getLogger(WatchfulConsumer.class);

    private final Host host;
    private final long mostMillisAway;
    private long lastPollNanos = System.nanoTime();

    WatchfulConsumer(Map<String, Object> config, Host host) {
        super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        this.host = host;
        String name = ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG;
        mostMillisAway = Long.parseLong(String.valueOf(config.getOrDefault(
                        name, ConsumerConfig.configDef().defaultValues().get(name)))
                .strip());
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        long away = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - lastPollNanos);
        if (away > mostMillisAway && !assignment().isEmpty()) {
            LOG.warn(
                    "A thread was busy for {} ms, and so loses its partitions. If that repeats, raise max.poll.interval.ms with --kafka: it is {}.",
                    away,
                    mostMillisAway);
        }
        Map<TopicPartition, Restores.Restore<?>> held = new HashMap<>();
        host.restores().underWay().forEach(restore -> restore.inputs().forEach(input -> held.put(input, restore)));
        if (!held.isEmpty()) {
            held.keySet().retainAll(assignment());
            held.keySet().removeAll(paused());
            pause(held.keySet());
        }
        try {
            return super.poll(timeout);
        } catch (InvalidOffsetException e) {
            reportDeleted(e);
            throw e;
        } finally {
            lastPollNanos = System.nanoTime();
            if (!held.isEmpty()) {
                // A task that ended during the poll leaves its partitions to Streams again.
                held.values().removeIf(Restores.Restore::closed);
                held.keySet().retainAll(assignment());
                resume(held.keySet());
            }
        }
    }

    /** Streams goes on from the oldest record that is left. */
    private void reportDeleted(InvalidOffsetException lost) {
        Map<TopicPartition, Long> reached =
                lost instanceof OffsetOutOfRangeException known ? known.offsetOutOfRangePartitions() : Map.of();
        beginningOffsets(lost.partitions()).forEach((partition, oldest) -> {
            long from = reached.getOrDefault(partition, 0L);
            if (oldest > from) {
                host.losses()
                        .add(
                                new Notice(
                                        Instant.ofEpochMilli(
                                                host.meters().config().clock().wallTime()),
                                        NoticeKind.deleted_unread,
                                        partition.topic(),
                                        partition.partition(),
                                        oldest - from,
                                        "Offsets " + from + " to " + (oldest - 1) + " of " + partition
                                                + " were deleted before they were read."
                                                + " Sessions may be missing, misplaced or never closed. Raise the topic's retention."));
            }
        });
    }
}

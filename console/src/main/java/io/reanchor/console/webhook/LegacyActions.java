package io.reanchor.console.webhook;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.AppliedAction;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.StepCause;
import io.reanchor.console.kafka.Feed;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Carries a webhook over from release 0.1.0, which knew only the topic {@code actions}. The plans that its stream-app
 * wrote are not on {@code steps}, and must go before all that is. The plans that its console has delivered for a newer
 * stream-app are on both, and must not go again.
 */
final class LegacyActions implements AutoCloseable {
    private static final class Backlog {
        final PartitionQueue queue;
        final long deliveredUntil;

        /** Not known while an old stream-app may still be writing. */
        long end = Long.MAX_VALUE;

        Backlog(TopicPartition partition, OffsetAndMetadata saved) {
            queue = new PartitionQueue(partition, saved);
            deliveredUntil = saved.offset();
        }
    }

    private final Cluster cluster;
    private final Consumer<String, byte[]> reader;
    private final Map<Integer, Backlog> backlogs = new HashMap<>();
    private final Set<String> deliveredKeys = new HashSet<>();

    LegacyActions(Cluster cluster) {
        this.cluster = cluster;
        reader = cluster.consumer(Map.of());
    }

    /** Starts on a partition of {@code actions}, where the group has this offset. */
    void follow(TopicPartition partition, OffsetAndMetadata saved) {
        backlogs.put(partition.partition(), new Backlog(partition, saved));
        assign();
        reader.seekToBeginning(List.of(partition));
    }

    void drop(int partition) {
        if (backlogs.remove(partition) != null) {
            assign();
        }
    }

    private void assign() {
        reader.assign(backlogs.values().stream()
                .map(backlog -> backlog.queue.partition())
                .toList());
    }

    /** Reads what has come, without waiting, and returns whether there was anything. */
    boolean poll() {
        if (backlogs.isEmpty()) {
            return false;
        }
        backlogs.values().forEach(backlog -> backlog.queue.throttle(reader));
        ConsumerRecords<String, byte[]> records = reader.poll(Duration.ZERO);
        for (ConsumerRecord<String, byte[]> record : records) {
            Backlog backlog = requireNonNull(backlogs.get(record.partition()));
            new Feed<>(Topics.ACTIONS, (action, at) -> take(backlog, record.offset(), action)).take(cluster, record);
        }
        return !records.isEmpty();
    }

    private void take(Backlog backlog, long offset, AppliedAction action) {
        boolean delivered = offset < backlog.deliveredUntil;
        if (action.getSequence() == null) {
            if (!delivered) {
                backlog.queue.add(offset, asStep(action));
            }
        } else if (delivered) {
            deliveredKeys.add(new WebhookMessage(List.of(asStep(action))).key(cluster.prefix()));
        } else {
            backlog.end = Math.min(backlog.end, offset);
        }
    }

    private static OrderedStep asStep(AppliedAction action) {
        return OrderedStep.newBuilder()
                .setRegion(action.getRegion())
                .setSequence(0)
                .setTime(action.getEffectiveAt())
                .setCause(StepCause.plan)
                .setAction(action.getAction())
                .setRequestId(action.getRequestId())
                .setStep(action.getStep())
                .setSteps(action.getSteps())
                .build();
    }

    /** The queue whose turn it is: that of the old plans on the same partition, until the last has been delivered. */
    PartitionQueue before(PartitionQueue steps) {
        Backlog backlog = backlogs.get(steps.partition().partition());
        if (backlog == null) {
            return steps;
        }
        TopicPartition actions = backlog.queue.partition();
        if (backlog.end == Long.MAX_VALUE && steps.next() != null) {
            // Only a newer stream-app writes steps, so the old one has stopped.
            backlog.end = requireNonNull(reader.endOffsets(List.of(actions)).get(actions));
        }
        if (backlog.end == Long.MAX_VALUE || reader.position(actions) < backlog.end || backlog.queue.next() != null) {
            return backlog.queue;
        }
        drop(actions.partition());
        return steps;
    }

    boolean delivered(String key) {
        return deliveredKeys.contains(key);
    }

    @Override
    public void close() {
        reader.close(CloseOptions.timeout(Duration.ZERO));
    }
}

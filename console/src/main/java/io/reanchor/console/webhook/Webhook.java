package io.reanchor.console.webhook;

import static java.util.Objects.requireNonNull;

import io.reanchor.console.kafka.Feed;
import io.reanchor.console.kafka.Loop;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Posts what appears on {@code steps}. All consoles share one consumer group, and a message counts as done only after
 * the receiver's 2xx. So it may come twice, under the same key, but is never skipped or overtaken.
 */
public final class Webhook implements Loop.Work {
    private static final Logger LOG = LoggerFactory.getLogger(Webhook.class);
    private static final Duration POLL = Duration.ofMillis(100);

    private final Cluster cluster;
    private final Endpoint endpoint;
    private final Clock clock;
    private final Instant started;
    private final Consumer<String, byte[]> consumer;
    private final LegacyActions legacy;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<Integer, PartitionQueue> queues = new TreeMap<>();
    private final Set<TopicPartition> unplaced = new HashSet<>();
    private int lastServed = -1;
    private volatile @Nullable String error;

    public Webhook(Cluster cluster, Endpoint endpoint, Clock clock) {
        this.cluster = cluster;
        this.endpoint = endpoint;
        this.clock = clock;
        started = clock.instant();
        legacy = new LegacyActions(cluster);
        consumer = cluster.consumer(Map.of("group.id", cluster.groupId("webhook"), "auto.offset.reset", "earliest"));
        consumer.subscribe(List.of(cluster.name(Topics.STEPS)), new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
                for (TopicPartition partition : partitions) {
                    queues.remove(partition.partition());
                    legacy.drop(partition.partition());
                    unplaced.remove(partition);
                }
            }

            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                consumer.pause(partitions);
                unplaced.addAll(partitions);
            }
        });
    }

    /** Why the latest attempt failed, while a message is being retried. */
    public @Nullable String error() {
        return error;
    }

    @Override
    public void step() throws InterruptedException {
        boolean busy = false;
        try {
            busy = serveOnePartition();
        } catch (RetriableException | CommitFailedException | RebalanceInProgressException e) {
            LOG.warn("The webhook could not save its place, so a message may be sent again: {}", e.getMessage());
        }
        try {
            busy |= legacy.poll();
            queues.values().forEach(queue -> queue.throttle(consumer));
            consumer.poll(busy ? Duration.ZERO : POLL).forEach(this::take);
            List.copyOf(unplaced).forEach(this::place);
        } catch (RetriableException | CommitFailedException | RebalanceInProgressException e) {
            LOG.debug("The webhook waits for Kafka: {}", e.getMessage());
        }
    }

    /** Partitions take turns, a message each. Returns whether any had one. */
    private boolean serveOnePartition() throws InterruptedException {
        List<PartitionQueue> current =
                queues.values().stream().map(legacy::before).toList();
        error = current.stream()
                .map(PartitionQueue::error)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        List<PartitionQueue> due = current.stream()
                .filter(queue -> queue.dueAt(clock.instant()) && queue.next() != null)
                .toList();
        if (due.isEmpty()) {
            return false;
        }
        PartitionQueue queue = due.stream()
                .filter(each -> each.partition().partition() > lastServed)
                .findFirst()
                .orElse(due.get(0));
        lastServed = queue.partition().partition();
        deliver(queue);
        return true;
    }

    private void deliver(PartitionQueue queue) throws InterruptedException {
        WebhookMessage message = queue.next();
        while (message != null && (!endpoint.wants(message) || legacy.delivered(message.key(cluster.prefix())))) {
            queue.remove();
            message = queue.next();
        }
        queue.save(consumer);
        if (message == null) {
            return;
        }
        String failure = post(message);
        if (failure == null) {
            queue.remove();
            queue.save(consumer);
        } else {
            Duration pause = queue.failed(failure, clock.instant());
            error = failure;
            LOG.warn(
                    "The webhook failed for {}: {} Trying again in {} ms.",
                    message.subject(),
                    failure,
                    pause.toMillis());
        }
    }

    private void place(TopicPartition steps) {
        TopicPartition actions = new TopicPartition(cluster.name(Topics.ACTIONS), steps.partition());
        Map<TopicPartition, OffsetAndMetadata> saved = new HashMap<>(consumer.committed(Set.of(steps, actions)));
        saved.values().removeIf(Objects::isNull);
        if (!saved.containsKey(steps)) {
            if (saved.containsKey(actions)) {
                saved.put(
                        steps,
                        new OffsetAndMetadata(requireNonNull(
                                consumer.beginningOffsets(List.of(steps)).get(steps))));
            } else {
                saved.put(steps, sinceStarted(steps));
                // With no step ever written, the stream-app may still be that of release 0.1.0.
                if (end(steps) == 0) {
                    saved.put(actions, sinceStarted(actions));
                }
            }
            consumer.commitSync(saved);
        }
        OffsetAndMetadata start = requireNonNull(saved.get(steps));
        long oldest = requireNonNull(consumer.beginningOffsets(List.of(steps)).get(steps));
        if (start.offset() < oldest) {
            LOG.error(
                    "Offsets {} to {} of {} were deleted before the webhook delivered them.",
                    start.offset(),
                    oldest - 1,
                    steps);
        }
        consumer.seek(steps, start.offset());
        queues.put(steps.partition(), new PartitionQueue(steps, start));
        if (saved.containsKey(actions)) {
            legacy.follow(actions, saved.get(actions));
        }
        unplaced.remove(steps);
    }

    /** A new webhook starts from now: an orchestrator must not be told to carry out last week's plans. */
    private OffsetAndMetadata sinceStarted(TopicPartition partition) {
        long end = end(partition);
        OffsetAndTimestamp first = consumer.offsetsForTimes(Map.of(partition, started.toEpochMilli()))
                .get(partition);
        return new OffsetAndMetadata(first == null ? end : first.offset());
    }

    private long end(TopicPartition partition) {
        return requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
    }

    private void take(ConsumerRecord<String, byte[]> record) {
        PartitionQueue queue = requireNonNull(queues.get(record.partition()));
        new Feed<>(Topics.STEPS, (step, at) -> queue.add(record.offset(), step)).take(cluster, record);
    }

    /** Null on success. The reason leaves the URL out, since that may hold a secret. */
    private @Nullable String post(WebhookMessage message) throws InterruptedException {
        try {
            HttpResponse<InputStream> response = http.send(
                    endpoint.request(message.key(cluster.prefix()), message.body(), clock.instant()),
                    HttpResponse.BodyHandlers.ofInputStream());
            response.body().close();
            return response.statusCode() / 100 == 2 ? null : "it answered with status " + response.statusCode() + ".";
        } catch (IOException e) {
            return "it gave no answer (" + e.getClass().getSimpleName() + ").";
        }
    }

    @Override
    public void finish() {
        try (legacy) {
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
        }
    }
}

package io.reanchor.console.webhook;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.AppliedAction;
import io.reanchor.console.kafka.Feed;
import io.reanchor.console.kafka.Loop;
import io.reanchor.console.view.Json;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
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
 * Posts what appears on {@code actions}. All consoles share one consumer group, and an offset is committed only after
 * the receiver's 2xx, so a message may come twice but is never skipped or overtaken.
 */
public final class Webhook implements Loop.Work {
    private static final Logger LOG = LoggerFactory.getLogger(Webhook.class);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration FIRST_RETRY = Duration.ofMillis(500);
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(60);

    private record Pending(WebhookMessage message, long nextOffset) {}

    /** One partition's messages, and the start of the next. */
    private static final class PartitionQueue {
        final List<AppliedAction> run = new ArrayList<>();
        final Deque<Pending> messages = new ArrayDeque<>();
        Instant due = Instant.MIN;
        Duration retry = FIRST_RETRY;

        @Nullable
        String error;
    }

    private final Cluster cluster;
    private final Endpoint endpoint;
    private final Clock clock;
    private final Instant started;
    private final Consumer<String, byte[]> consumer;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<TopicPartition, PartitionQueue> queues =
            new TreeMap<>(Comparator.comparingInt(TopicPartition::partition));
    private final Set<TopicPartition> unplaced = new HashSet<>();
    private volatile @Nullable String error;

    public Webhook(Cluster cluster, Endpoint endpoint, Clock clock) {
        this.cluster = cluster;
        this.endpoint = endpoint;
        this.clock = clock;
        started = clock.instant();
        consumer = cluster.consumer(Map.of("group.id", cluster.groupId("webhook"), "auto.offset.reset", "earliest"));
        consumer.subscribe(List.of(cluster.name(Topics.ACTIONS)), new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
                partitions.forEach(queues::remove);
                unplaced.removeAll(partitions);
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
        try {
            Optional<Map.Entry<TopicPartition, PartitionQueue>> due = queues.entrySet().stream()
                    .filter(queue -> !queue.getValue().messages.isEmpty()
                            && !queue.getValue().due.isAfter(clock.instant()))
                    .min(Comparator.comparing(queue -> queue.getValue().due));
            if (due.isPresent()) {
                deliver(due.get().getKey(), due.get().getValue());
            }
        } catch (RetriableException | CommitFailedException | RebalanceInProgressException e) {
            LOG.warn("The webhook could not save its place, so a message may be sent again: {}", e.getMessage());
        }
        try {
            consumer.poll(POLL).forEach(this::take);
            List.copyOf(unplaced).forEach(this::place);
        } catch (RetriableException | CommitFailedException | RebalanceInProgressException e) {
            LOG.debug("The webhook waits for Kafka: {}", e.getMessage());
        }
        error = queues.values().stream()
                .map(queue -> queue.error)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** A new webhook starts from now: an orchestrator must not be told to carry out last week's plans. */
    private void place(TopicPartition partition) {
        if (consumer.committed(Set.of(partition)).get(partition) == null) {
            long end = requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
            OffsetAndTimestamp first = consumer.offsetsForTimes(Map.of(partition, started.toEpochMilli()))
                    .get(partition);
            OffsetAndMetadata start = new OffsetAndMetadata(first == null ? end : first.offset());
            consumer.seek(partition, start);
            consumer.commitSync(Map.of(partition, start));
        }
        unplaced.remove(partition);
        consumer.resume(List.of(partition));
    }

    private void take(ConsumerRecord<String, byte[]> record) {
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        PartitionQueue queue = queues.computeIfAbsent(partition, key -> new PartitionQueue());
        new Feed<>(Topics.ACTIONS, (action, at) -> {
                    if (action.getStep() % WebhookMessage.MOST_STEPS == 0) {
                        queue.run.clear();
                    }
                    queue.run.add(action);
                    if (WebhookMessage.endsWith(action)) {
                        queue.messages.add(new Pending(WebhookMessage.of(queue.run), record.offset() + 1));
                        consumer.pause(List.of(partition));
                    }
                })
                .take(cluster, record);
    }

    private void deliver(TopicPartition partition, PartitionQueue queue) throws InterruptedException {
        Pending next = queue.messages.element();
        queue.error = post(next.message);
        queue.due = clock.instant();
        if (queue.error != null) {
            LOG.warn(
                    "The webhook failed for plan {} of {}: {} Trying again in {} ms.",
                    next.message.plan(),
                    Spelling.quoted(next.message.region()),
                    queue.error,
                    queue.retry.toMillis());
            queue.due = queue.due.plus(queue.retry);
            queue.retry = Collections.min(List.of(queue.retry.multipliedBy(2), LONGEST_RETRY));
            return;
        }
        queue.retry = FIRST_RETRY;
        queue.messages.remove();
        if (queue.messages.isEmpty()) {
            consumer.resume(List.of(partition));
        }
        consumer.commitSync(Map.of(partition, new OffsetAndMetadata(next.nextOffset)));
    }

    /** Null on success. The reason leaves the URL out, since that may hold a secret. */
    private @Nullable String post(WebhookMessage message) throws InterruptedException {
        try {
            HttpResponse<InputStream> response = http.send(
                    endpoint.request(message.key(cluster.prefix()), Json.text(message), clock.instant()),
                    HttpResponse.BodyHandlers.ofInputStream());
            response.body().close();
            return response.statusCode() / 100 == 2 ? null : "it answered with status " + response.statusCode() + ".";
        } catch (IOException e) {
            return "it gave no answer (" + e.getClass().getSimpleName() + ").";
        }
    }

    @Override
    public void finish() {
        consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
    }
}

package io.reanchor.console.webhook;

import io.reanchor.avro.OrderedStep;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One partition's steps that are still to be posted. It takes those that have come as one batch, and cuts that into
 * messages.
 *
 * <p>Where a batch ends depends on timing. So its end, and how many of its messages are done, are saved beside the
 * group's offset before any is posted. Whoever takes the partition over then makes the same messages, with the same
 * keys, and no step reaches the receiver under two keys.
 */
final class PartitionQueue {
    private static final int BATCH_STEPS = 1_000;
    private static final Pattern OPEN_BATCH = Pattern.compile("until (\\d{1,18}), done (\\d{1,9})");
    private static final Duration FIRST_RETRY = Duration.ofMillis(500);
    private static final Duration LONGEST_RETRY = Duration.ofSeconds(60);

    private final TopicPartition partition;
    private final NavigableMap<Long, OrderedStep> waiting = new TreeMap<>();
    private final Deque<WebhookMessage> batch = new ArrayDeque<>();
    private OffsetAndMetadata saved;
    private long start;
    private long end;
    private int done;
    private Instant due = Instant.MIN;
    private Duration retry = FIRST_RETRY;
    private @Nullable String error;

    PartitionQueue(TopicPartition partition, OffsetAndMetadata saved) {
        this.partition = partition;
        this.saved = saved;
        start = saved.offset();
        Matcher open = OPEN_BATCH.matcher(saved.metadata());
        end = open.matches() ? Long.parseLong(open.group(1)) : start;
        done = open.matches() ? Integer.parseInt(open.group(2)) : 0;
    }

    TopicPartition partition() {
        return partition;
    }

    void add(long offset, OrderedStep step) {
        waiting.put(offset, step);
    }

    /** Null until a whole message has been read. */
    @Nullable
    WebhookMessage next() {
        if (end == start) {
            chooseEnd();
        }
        if (batch.isEmpty() && end > start && waiting.ceilingKey(end - 1) != null) {
            Collection<OrderedStep> steps = waiting.headMap(end).values();
            WebhookMessage.of(steps).stream().skip(done).forEach(batch::add);
            steps.clear();
            closeBatchIfDone();
        }
        return batch.peek();
    }

    private void chooseEnd() {
        int count = 0;
        for (Map.Entry<Long, OrderedStep> step : waiting.entrySet()) {
            if (++count > BATCH_STEPS && end > start) {
                return;
            }
            if (WebhookMessage.mayEndWith(step.getValue())) {
                end = step.getKey() + 1;
            }
        }
    }

    /** The next message has been delivered, or is not wanted. */
    void remove() {
        batch.remove();
        done++;
        retry = FIRST_RETRY;
        error = null;
        closeBatchIfDone();
    }

    private void closeBatchIfDone() {
        if (batch.isEmpty()) {
            start = end;
            done = 0;
        }
    }

    /** The next message was not taken. Returns the pause before it is due again. */
    Duration failed(String reason, Instant now) {
        Duration pause = retry;
        error = reason;
        due = now.plus(pause);
        retry = Collections.min(List.of(pause.multipliedBy(2), LONGEST_RETRY));
        return pause;
    }

    boolean dueAt(Instant now) {
        return !due.isAfter(now);
    }

    /** Why the latest attempt failed, while a message is being retried. */
    @Nullable
    String error() {
        return error;
    }

    /** Commits its place for the consumer's group, if that has changed. */
    void save(Consumer<?, ?> consumer) {
        OffsetAndMetadata place = new OffsetAndMetadata(start, end > start ? "until " + end + ", done " + done : "");
        if (!place.equals(saved)) {
            consumer.commitSync(Map.of(partition, place));
            saved = place;
        }
    }

    /** Has the consumer read this partition only until more than the next batch waits. */
    void throttle(Consumer<?, ?> consumer) {
        if (waiting.size() > 2 * BATCH_STEPS) {
            consumer.pause(List.of(partition));
        } else {
            consumer.resume(List.of(partition));
        }
    }
}

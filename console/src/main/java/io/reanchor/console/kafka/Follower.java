package io.reanchor.console.kafka;

import static java.util.Objects.requireNonNull;

import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Reads topics from their beginning, in no group, and knows whether it has caught up and is still in touch. */
public final class Follower implements Loop.Work {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration PROBE = Duration.ofSeconds(2);
    private static final Duration SILENCE = Duration.ofSeconds(10);

    private final Cluster cluster;
    private final Clock clock;
    private final Map<String, Feed<?>> feeds = new HashMap<>();
    private final Consumer<String, byte[]> consumer;
    private @Nullable Map<TopicPartition, Long> backlogEnds;
    private volatile Instant lastContact;
    private volatile boolean caughtUp;

    public Follower(Cluster cluster, List<Feed<?>> feeds, Clock clock) {
        this.cluster = cluster;
        this.clock = clock;
        feeds.forEach(feed -> this.feeds.put(cluster.name(feed.topic()), feed));
        consumer = cluster.reader(feeds.stream().map(Feed::topic).toArray(Topic<?>[]::new));
        lastContact = clock.instant();
    }

    @Override
    public void step() {
        try {
            consumer.poll(POLL)
                    .forEach(record -> requireNonNull(feeds.get(record.topic())).take(cluster, record));
            // An empty poll looks the same whether a topic is quiet or the brokers are gone.
            if (backlogEnds == null || clock.instant().isAfter(lastContact.plus(PROBE))) {
                Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment(), PROBE);
                backlogEnds = Objects.requireNonNullElse(backlogEnds, ends);
                lastContact = clock.instant();
            }
            caughtUp = caughtUp
                    || backlogEnds.entrySet().stream()
                            .allMatch(end -> consumer.position(end.getKey(), PROBE) >= end.getValue());
        } catch (RetriableException e) {
            LoggerFactory.getLogger(Follower.class).debug("Kafka does not answer: {}", e.getMessage());
        }
    }

    public boolean caughtUp() {
        return caughtUp;
    }

    public boolean connected() {
        return clock.instant().isBefore(lastContact.plus(SILENCE));
    }

    @Override
    public void finish() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}

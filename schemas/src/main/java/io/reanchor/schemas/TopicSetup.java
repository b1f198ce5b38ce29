package io.reanchor.schemas;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates a deployment's topics, or checks the ones that exist. */
final class TopicSetup {
    private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
    private static final int METADATA_TRIES = 200;
    private static final int METADATA_PAUSE_MILLIS = 50;

    private final Cluster cluster;

    TopicSetup(Cluster cluster) {
        this.cluster = cluster;
    }

    /** Partition counts by full name, in the order given. */
    Map<String, Integer> partitionCounts(List<Topic<?>> topics) {
        try (Admin admin = cluster.admin()) {
            Map<String, Integer> counts = existing(admin, topics);
            for (Topic<?> topic : topics) {
                if (!counts.containsKey(cluster.name(topic))) {
                    throw new BadInputException("There is no topic " + cluster.name(topic) + " at "
                            + cluster.bootstrapServers()
                            + ". Check --topic-prefix, or start 'reanchor stream-app', which creates the topics.");
                }
            }
            return counts;
        }
    }

    void ensure(int devicePartitions, int regionPartitions) {
        if (devicePartitions < 1 || regionPartitions < 1) {
            throw new BadInputException("A topic needs at least 1 partition.");
        }
        try (Admin admin = cluster.admin()) {
            Map<String, Integer> counts = existing(admin, Topics.ALL);
            checkCleanup(admin, counts.keySet());
            int regions = regionCount(counts).orElse(regionPartitions);
            List<NewTopic> missing = Topics.ALL.stream()
                    .filter(topic -> !counts.containsKey(cluster.name(topic)))
                    .map(topic -> newTopic(topic, topic.equals(Topics.DEVICE_EVENTS) ? devicePartitions : regions))
                    .toList();
            if (!missing.isEmpty()) {
                admin.createTopics(missing).values().values().forEach(this::awaitCreation);
                regionCount(awaitAll(admin));
            }
        }
    }

    private NewTopic newTopic(Topic<?> topic, int partitions) {
        return new NewTopic(cluster.name(topic), Optional.of(partitions), Optional.empty()).configs(topic.settings());
    }

    private void awaitCreation(KafkaFuture<Void> creation) {
        try {
            await(creation);
        } catch (TopicExistsException e) {
            LOG.debug("Another process was first: {}", e.getMessage());
        }
    }

    /** Brokers learn of a new topic a moment after the controller has made it. */
    private Map<String, Integer> awaitAll(Admin admin) {
        for (int tries = 0; tries < METADATA_TRIES; tries++) {
            Map<String, Integer> counts = existing(admin, Topics.ALL);
            if (counts.size() == Topics.ALL.size()) {
                return counts;
            }
            try {
                Thread.sleep(METADATA_PAUSE_MILLIS);
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
        throw new TimeoutException("The topics created at " + cluster + " did not appear.");
    }

    private OptionalInt regionCount(Map<String, Integer> counts) {
        Map<String, Integer> regional = new LinkedHashMap<>(counts);
        regional.keySet().retainAll(Topics.BY_REGION.stream().map(cluster::name).toList());
        if (regional.values().stream().distinct().count() > 1) {
            throw new BadInputException("The topics keyed by region need one partition count, but have " + regional
                    + ". Make them alike, or take another --topic-prefix.");
        }
        return regional.values().stream().mapToInt(Integer::intValue).findFirst();
    }

    /** Compaction would drop events and parts that share a key; its absence only lets networks expire. */
    private void checkCleanup(Admin admin, Set<String> existing) {
        Map<ConfigResource, Topic<?>> topics = new LinkedHashMap<>();
        Topics.ALL.stream()
                .filter(topic -> existing.contains(cluster.name(topic)))
                .forEach(
                        topic -> topics.put(new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic)), topic));
        Map<ConfigResource, Config> configs;
        try {
            configs = await(admin.describeConfigs(topics.keySet()).all());
        } catch (AuthorizationException e) {
            LOG.warn("The topics' settings were not checked: {}", e.getMessage());
            return;
        }
        topics.forEach((resource, topic) -> {
            ConfigEntry policy = requireNonNull(configs.get(resource)).get("cleanup.policy");
            boolean compacted = policy != null && String.valueOf(policy.value()).contains("compact");
            if (compacted && topic.retention() != null && !topic.equals(Topics.SESSION_LATENCY)) {
                throw new BadInputException("The topic " + resource.name()
                        + " is compacted, which would lose records. Set its cleanup.policy to delete.");
            }
            if (!compacted && topic.retention() == null) {
                LOG.warn("The topic {} should have cleanup.policy=compact: its records will expire.", resource.name());
            }
        });
    }

    private Map<String, Integer> existing(Admin admin, List<Topic<?>> topics) {
        List<String> names = topics.stream().map(cluster::name).toList();
        var descriptions = admin.describeTopics(names).topicNameValues();
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (String name : names) {
            try {
                counts.put(
                        name,
                        await(requireNonNull(descriptions.get(name)))
                                .partitions()
                                .size());
            } catch (UnknownTopicOrPartitionException e) {
                LOG.debug("There is no topic {}", name);
            }
        }
        return counts;
    }

    private <T> T await(KafkaFuture<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            Throwable cause = e.getCause();
            if (cause instanceof TimeoutException) {
                throw new TimeoutException("No Kafka broker answers at " + cluster.bootstrapServers()
                        + ". Check the address and the security settings, or start one with 'reanchor broker'.");
            }
            if (cause instanceof AuthenticationException) {
                throw new BadInputException(
                        "Kafka at " + cluster.bootstrapServers() + " refused the login: " + cause.getMessage(), e);
            }
            throw cause instanceof KafkaException known ? known : new KafkaException(e);
        }
    }
}

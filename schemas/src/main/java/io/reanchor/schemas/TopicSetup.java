package io.reanchor.schemas;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.internal.Admins;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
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

    private static final String TOPIC_PREFIX = "topic.";

    /** These differ from topic to topic, or the pipeline relies on them. */
    private static final Set<String> OWN_SETTINGS = Set.of("cleanup.policy", "message.timestamp.type");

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
            warnOfSingleReplicas(admin);
        }
    }

    private NewTopic newTopic(Topic<?> topic, int partitions) {
        Map<String, String> settings = topic.settings();
        cluster.clientSettings().forEach((name, value) -> {
            if (name.startsWith(TOPIC_PREFIX) && !OWN_SETTINGS.contains(name.substring(TOPIC_PREFIX.length()))) {
                settings.put(name.substring(TOPIC_PREFIX.length()), value.toString());
            }
        });
        return new NewTopic(cluster.name(topic), Optional.of(partitions), replicationFactor()).configs(settings);
    }

    /** Empty for the brokers' default. */
    private Optional<Short> replicationFactor() {
        String given = cluster.clientSettings()
                .getOrDefault("replication.factor", "-1")
                .toString()
                .strip();
        if (!given.matches("-1|[1-9]\\d{0,3}")) {
            throw new BadInputException(
                    "replication.factor must be a whole number above 0, not " + Spelling.quoted(given) + ".");
        }
        return given.equals("-1") ? Optional.empty() : Optional.of(Short.valueOf(given));
    }

    private void warnOfSingleReplicas(Admin admin) {
        int brokers = answer(admin.describeCluster().nodes()).size();
        if (brokers == 1) {
            return;
        }
        List<String> single =
                answer(admin.describeTopics(
                                        Topics.ALL.stream().map(cluster::name).toList())
                                .allTopicNames())
                        .values()
                        .stream()
                        .filter(topic -> topic.partitions().stream()
                                .anyMatch(partition -> partition.replicas().size() == 1))
                        .map(TopicDescription::name)
                        .sorted()
                        .toList();
        if (!single.isEmpty()) {
            LOG.warn(
                    "There are {} brokers, but these topics have one replica, and stop with its broker: {}. New topics take"
                            + " --kafka replication.factor=3. For existing ones, use kafka-reassign-partitions.",
                    brokers,
                    String.join(", ", single));
        }
    }

    private void awaitCreation(KafkaFuture<Void> creation) {
        try {
            answer(creation);
        } catch (TopicExistsException e) {
            LOG.debug("Another process was first: {}", e.getMessage());
        } catch (InvalidConfigurationException e) {
            if (e instanceof AuthorizationException) {
                throw e;
            }
            throw new BadInputException("Kafka refused the settings of a new topic: " + e.getMessage(), e);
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
            configs = answer(admin.describeConfigs(topics.keySet()).all());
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
                        answer(requireNonNull(descriptions.get(name)))
                                .partitions()
                                .size());
            } catch (UnknownTopicOrPartitionException e) {
                LOG.debug("There is no topic {}", name);
            }
        }
        return counts;
    }

    private <T> T answer(KafkaFuture<T> future) {
        return Admins.await(future, cluster.bootstrapServers());
    }
}

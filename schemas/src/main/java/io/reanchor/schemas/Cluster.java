package io.reanchor.schemas;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.schemas.serde.Serdes;
import io.reanchor.schemas.serde.UndecodableException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * One deployment's place on a Kafka cluster: the brokers, the registry and the prefix of its names. Safe to share
 * between threads. Clients carry bytes, so one client serves several topics and a bad record never fails a poll:
 * {@link #record} encodes and {@link #value} decodes.
 */
public final class Cluster {
    private static final Pattern PREFIX = Pattern.compile("[A-Za-z0-9._-]{0,100}");
    private static final Pattern ONE_KIND = Pattern.compile("(producer|consumer|admin)\\..*");

    private final String bootstrapServers;
    private final String prefix;
    private final Map<String, String> clientSettings;
    private final Serdes serdes;
    private final Map<Topic<?>, Serde<?>> serdeByTopic = new ConcurrentHashMap<>();

    /**
     * @param clientSettings any Kafka client settings; a name that starts with {@code producer.}, {@code consumer.}
     *     or {@code admin.} reaches that kind of client alone
     * @param registrySettings {@code schema.registry.url} and the rest, under Confluent's names
     */
    public Cluster(
            String bootstrapServers,
            String prefix,
            Map<String, String> clientSettings,
            Map<String, String> registrySettings) {
        this(bootstrapServers, prefix, clientSettings, new Serdes(registrySettings));
    }

    private Cluster(String bootstrapServers, String prefix, Map<String, String> clientSettings, Serdes serdes) {
        if (!PREFIX.matcher(prefix).matches()) {
            throw new BadInputException("The topic prefix '" + prefix
                    + "' cannot be used. Take at most 100 letters, digits, dots, dashes and underscores.");
        }
        this.bootstrapServers = bootstrapServers;
        this.prefix = prefix;
        this.clientSettings = Map.copyOf(clientSettings);
        this.serdes = serdes;
    }

    /** A cluster with no prefix and no security. The registry {@code mock://} needs no server: it suits unit tests. */
    public static Cluster of(String bootstrapServers, String registryUrl) {
        return new Cluster(bootstrapServers, "", Map.of(), Map.of("schema.registry.url", registryUrl));
    }

    /** Another deployment on the same brokers and registry. */
    public Cluster withPrefix(String newPrefix) {
        return new Cluster(bootstrapServers, newPrefix, clientSettings, serdes);
    }

    public String bootstrapServers() {
        return bootstrapServers;
    }

    public String prefix() {
        return prefix;
    }

    public String name(Topic<?> topic) {
        return prefix + topic.name();
    }

    /** The id of a service's consumer group, Streams application or transactions, such as {@code reanchor-console}. */
    public String groupId(String service) {
        return prefix + "reanchor-" + service;
    }

    /** The brokers and the user's settings as given, which is the form that Kafka Streams takes. */
    public Map<String, Object> clientSettings() {
        Map<String, Object> settings = new TreeMap<>(clientSettings);
        settings.put("bootstrap.servers", bootstrapServers);
        return settings;
    }

    /**
     * The serde of a topic's values, bound to that topic's subject. It waits while the registry is down, and throws
     * {@link UndecodableException} only where the record itself is at fault.
     */
    @SuppressWarnings("unchecked") // Each entry is made from its own key.
    public <V> Serde<V> serde(Topic<V> topic) {
        Serde<?> known = serdeByTopic.get(topic);
        return (Serde<V>)
                (known != null ? known : serdeByTopic.computeIfAbsent(topic, t -> serdes.of(name(t), t.type())));
    }

    public <V> ProducerRecord<String, byte[]> record(Topic<V> topic, @Nullable String key, V value) {
        return record(topic, null, key, value);
    }

    public <V> ProducerRecord<String, byte[]> record(
            Topic<V> topic, @Nullable Integer partition, @Nullable String key, V value) {
        Headers headers = new RecordHeaders();
        String name = name(topic);
        byte[] bytes = serde(topic).serializer().serialize(name, headers, value);
        return new ProducerRecord<>(name, partition, key, bytes, headers);
    }

    /** Decodes a record's value. A null value is undecodable too. */
    public <V> V value(Topic<V> topic, ConsumerRecord<?, byte[]> record) {
        if (record.value() == null) {
            throw new UndecodableException("the value is null");
        }
        return serde(topic).deserializer().deserialize(record.topic(), record.headers(), record.value());
    }

    /** An idempotent producer that batches well. The {@code required} settings override the user's. */
    public KafkaProducer<String, byte[]> producer(Map<String, ?> required) {
        Map<String, ?> defaults = Map.of(
                "batch.size", 131_072, "linger.ms", 10, "transaction.timeout.ms", 30_000, "compression.type", "lz4");
        return new KafkaProducer<>(
                settings("producer.", defaults, required), new StringSerializer(), new ByteArraySerializer());
    }

    /** A consumer of committed records that starts from the earliest and commits nothing by itself. */
    public KafkaConsumer<String, byte[]> consumer(Map<String, ?> required) {
        return new KafkaConsumer<>(consumerSettings(required), new StringDeserializer(), new ByteArrayDeserializer());
    }

    /** Such a consumer in no group, assigned to all partitions of the topics and set at their beginning. */
    public KafkaConsumer<String, byte[]> reader(Topic<?>... topics) {
        List<TopicPartition> partitions = new ArrayList<>();
        TopicSetup setup = new TopicSetup(this);
        setup.partitionCounts(List.of(topics))
                .forEach((name, count) -> IntStream.range(0, count)
                        .forEach(partition -> partitions.add(new TopicPartition(name, partition))));
        KafkaConsumer<String, byte[]> consumer = consumer(Map.of());
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
        return consumer;
    }

    public Admin admin() {
        return Admin.create(
                settings("admin.", Map.of("default.api.timeout.ms", 20_000, "request.timeout.ms", 15_000), Map.of()));
    }

    /** Asks the brokers how many partitions a topic has. A missing topic is bad input. */
    public int partitions(Topic<?> topic) {
        return requireNonNull(
                new TopicSetup(this).partitionCounts(List.of(topic)).get(name(topic)));
    }

    /**
     * Creates the missing topics, checks the existing ones, and registers the schemas. Several processes may do so at
     * once. The counts apply only to new topics, and a new region topic takes the count of the existing ones.
     */
    public void ensureTopics(int devicePartitions, int regionPartitions) {
        new TopicSetup(this).ensure(devicePartitions, regionPartitions);
        Topics.ALL.forEach(topic -> serdes.announce(name(topic), topic.type()));
    }

    /** Fails within seconds unless the registry answers. For commands that a person waits on. */
    public void checkRegistry() {
        serdes.checkRegistry();
    }

    private Map<String, Object> consumerSettings(Map<String, ?> required) {
        Map<String, Object> settings = settings(
                "consumer.",
                Map.of("auto.offset.reset", "earliest", "max.poll.records", 2_000, "fetch.max.wait.ms", 200),
                Map.of(
                        "isolation.level",
                        "read_committed",
                        "enable.auto.commit",
                        false,
                        "allow.auto.create.topics",
                        false));
        settings.remove("group.id");
        if (!"consumer".equalsIgnoreCase(String.valueOf(settings.get("group.protocol")))) {
            // A dead member's partitions move after 10 s, not 45; a new member takes only the ones that it must.
            settings.putIfAbsent("session.timeout.ms", 10_000);
            settings.putIfAbsent("heartbeat.interval.ms", 1_000);
            settings.putIfAbsent("partition.assignment.strategy", CooperativeStickyAssignor.class.getName());
        }
        settings.putAll(required);
        return settings;
    }

    private Map<String, Object> settings(String kind, Map<String, ?> defaults, Map<String, ?> required) {
        Map<String, Object> settings = new HashMap<>(defaults);
        settings.put("enable.metrics.push", false);
        clientSettings.forEach((name, value) -> {
            if (!ONE_KIND.matcher(name).matches()) {
                settings.put(name, value);
            }
        });
        clientSettings.forEach((name, value) -> {
            if (name.startsWith(kind)) {
                settings.put(name.substring(kind.length()), value);
            }
        });
        settings.put("bootstrap.servers", bootstrapServers);
        settings.putAll(required);
        return settings;
    }

    /** Holds no settings, since they may be secret. */
    @Override
    public String toString() {
        return bootstrapServers + (prefix.isEmpty() ? "" : " (prefix " + prefix + ")");
    }
}

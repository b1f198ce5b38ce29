package io.reanchor.stream.topology;

import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.EventType;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.internal.Host;
import io.reanchor.stream.internal.StateCheck;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The topology. Sources carry bytes, so that a processor can dead-letter a record that it cannot decode. */
public final class Pipeline {
    static final String DEVICES = StateCheck.DEVICES;
    static final String REGIONS = StateCheck.REGIONS;

    /** A record with no key is a watermark, and goes to every region partition. */
    private static final StreamPartitioner<String, byte[]> TO_REGIONS =
            (topic, region, value, partitions) -> region != null
                    ? Optional.empty()
                    : Optional.of(IntStream.range(0, partitions).boxed().collect(Collectors.toSet()));

    /** An idle probe's key is the number of its partition. A forwarded event goes where its key leads. */
    private static final StreamPartitioner<String, DeviceEvent> TO_DEVICES =
            (topic, key, value, partitions) -> Optional.of(Set.of(
                    value.getType() == EventType.idle ? Integer.parseInt(key) : Topics.partitionOf(key, partitions)));

    /** When the broker got the record, or 0 if the topic keeps the producers' own times. */
    private static final TimestampExtractor ARRIVAL =
            (record, partitionTime) -> record.timestampType() == TimestampType.LOG_APPEND_TIME ? record.timestamp() : 0;

    private final Topology topology = new Topology();
    private final Cluster cluster;

    private Pipeline(Cluster cluster) {
        this.cluster = cluster;
    }

    public static Topology topology(
            Cluster cluster, StreamSettings settings, int devicePartitions, MeterRegistry meters) {
        return topology(cluster, settings, devicePartitions, Host.plain(meters));
    }

    /** The same, for the stream-app's own process. */
    public static Topology topology(Cluster cluster, StreamSettings settings, int devicePartitions, Host host) {
        Pipeline pipeline = new Pipeline(cluster);
        Topology topology = pipeline.topology;

        pipeline.source(DEVICES, ARRIVAL, Topics.DEVICE_EVENTS);

        pipeline.processor(DEVICES, commits -> new DeviceProcessor(cluster, settings, devicePartitions, commits, host));
        topology.addSink(
                sink(DEVICES, Topics.REGION_INPUTS),
                cluster.name(Topics.REGION_INPUTS),
                new StringSerializer(),
                new ByteArraySerializer(),
                TO_REGIONS,
                DEVICES);
        pipeline.sink(DEVICES, Topics.DEVICE_EVENTS, TO_DEVICES);
        pipeline.sink(DEVICES, Topics.DEAD_LETTERS, null);
        pipeline.sink(DEVICES, Topics.NOTICES, null);

        // By the wall clock, a task with several topics takes their records in the order that they came.
        pipeline.source(
                REGIONS, new WallclockTimestampExtractor(), Topics.REGION_INPUTS, Topics.PLANS, Topics.COMMANDS);
        pipeline.processor(REGIONS, commits -> new RegionProcessor(cluster, settings, devicePartitions, commits, host));
        Stream.of(
                        Topics.SESSION_LATENCY,
                        Topics.QOS_WINDOWS,
                        Topics.RECONFIGURATION_REQUESTS,
                        Topics.PLAN_UPDATES,
                        Topics.ACTIONS,
                        Topics.STEPS,
                        Topics.COMMAND_RESULTS,
                        Topics.REGION_STATUS,
                        Topics.NETWORKS,
                        Topics.NOTICES,
                        Topics.DEAD_LETTERS)
                .forEach(topic -> pipeline.sink(REGIONS, topic, null));
        return topology;
    }

    /** With a reset policy of the source's own, the consumer throws where it would otherwise skip deleted records. */
    private void source(String stage, TimestampExtractor time, Topic<?>... topics) {
        String[] names = Stream.of(topics).map(cluster::name).toArray(String[]::new);
        Map<String, Object> client = cluster.clientSettings();
        boolean latest =
                "latest".equals(client.getOrDefault("consumer.auto.offset.reset", client.get("auto.offset.reset")));
        topology.addSource(
                latest ? AutoOffsetReset.latest() : AutoOffsetReset.earliest(),
                source(stage),
                time,
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer(),
                names);
    }

    private void processor(String stage, Function<BeforeCommit, Processor<byte[], byte[], String, Object>> processor) {
        BeforeCommit commits = new BeforeCommit(stage);
        ProcessorSupplier<byte[], byte[], String, Object> processors = () -> processor.apply(commits);
        topology.addProcessor(stage, processors, source(stage));
        topology.addStateStore(Journal.store(stage), stage);
        topology.addStateStore(commits.store(), stage);
    }

    private <V> void sink(String stage, Topic<V> topic, @Nullable StreamPartitioner<String, V> partitioner) {
        topology.addSink(
                sink(stage, topic),
                cluster.name(topic),
                new StringSerializer(),
                cluster.serde(topic).serializer(),
                partitioner,
                stage);
    }

    /** A task's store. If it is empty, the host has checked that it may be. */
    static KeyValueStore<Integer, byte[]> store(String stage, ProcessingContext context, Host host) {
        KeyValueStore<Integer, byte[]> store = context.getStateStore(stage);
        if (store.approximateNumEntries() == 0) {
            host.emptyStore().accept(stage, context.taskId().partition());
        }
        return store;
    }

    private static String source(String stage) {
        return stage + "-in";
    }

    static String sink(String stage, Topic<?> topic) {
        return stage + "-to-" + topic.name();
    }
}

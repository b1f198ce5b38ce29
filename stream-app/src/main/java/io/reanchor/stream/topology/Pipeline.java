package io.reanchor.stream.topology;

import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.internal.StopSignal;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.jspecify.annotations.Nullable;

/** The topology. Sources carry bytes, so that a processor can dead-letter a record that it cannot decode. */
public final class Pipeline {
    static final String DEVICES = "devices";
    static final String REGIONS = "regions";

    /** A record with no key is a watermark, and goes to every region partition. */
    private static final StreamPartitioner<String, byte[]> TO_REGIONS =
            (topic, region, value, partitions) -> region != null
                    ? Optional.empty()
                    : Optional.of(IntStream.range(0, partitions).boxed().collect(Collectors.toSet()));

    /** An idle probe's key is the number of its partition. */
    private static final StreamPartitioner<String, DeviceEvent> TO_OWN_PARTITION =
            (topic, partition, value, partitions) -> Optional.of(Set.of(Integer.valueOf(partition)));

    private final Topology topology = new Topology();
    private final Cluster cluster;

    private Pipeline(Cluster cluster) {
        this.cluster = cluster;
    }

    public static Topology topology(
            Cluster cluster, StreamSettings settings, int devicePartitions, MeterRegistry meters) {
        return topology(cluster, settings, devicePartitions, meters, new StopSignal());
    }

    /** The same, with tasks that take a snapshot when the signal is raised. */
    public static Topology topology(
            Cluster cluster, StreamSettings settings, int devicePartitions, MeterRegistry meters, StopSignal stop) {
        Pipeline pipeline = new Pipeline(cluster);
        Topology topology = pipeline.topology;

        pipeline.source(DEVICES, Topics.DEVICE_EVENTS);

        pipeline.processor(
                DEVICES, commits -> new DeviceProcessor(cluster, settings, devicePartitions, commits, stop, meters));
        topology.addSink(
                sink(DEVICES, Topics.REGION_INPUTS),
                cluster.name(Topics.REGION_INPUTS),
                new StringSerializer(),
                new ByteArraySerializer(),
                TO_REGIONS,
                DEVICES);
        pipeline.sink(DEVICES, Topics.DEVICE_EVENTS, TO_OWN_PARTITION);
        pipeline.sink(DEVICES, Topics.DEAD_LETTERS, null);

        pipeline.source(REGIONS, Topics.REGION_INPUTS, Topics.PLANS, Topics.COMMANDS);
        pipeline.processor(REGIONS, commits -> new RegionProcessor(cluster, settings, commits, stop, meters));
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
                        Topics.DEAD_LETTERS)
                .forEach(topic -> pipeline.sink(REGIONS, topic, null));
        return topology;
    }

    /** Streams' own time plays no part: by the wall clock, a task takes its records in the order that they came. */
    private void source(String stage, Topic<?>... topics) {
        String[] names = Stream.of(topics).map(cluster::name).toArray(String[]::new);
        topology.addSource(
                (AutoOffsetReset) null,
                source(stage),
                new WallclockTimestampExtractor(),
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

    private static String source(String stage) {
        return stage + "-in";
    }

    static String sink(String stage, Topic<?> topic) {
        return stage + "-to-" + topic.name();
    }
}

package io.reanchor.stream.topology;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.internal.StopSignal;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;

/** Both processors on stores that a test can fill before they start, which Kafka's test driver does not allow. */
final class Restartable {
    private final Cluster cluster = Cluster.of("localhost:1", "mock://");
    final StopSignal stop = new StopSignal();
    private final Task devices;
    private final Task regions;

    /** The stores' content, each as one run of bytes. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Stored(byte[] devices, byte[] regions) {
        static final Stored NOTHING = new Stored(new byte[0], new byte[0]);
    }

    Restartable(StreamSettings settings, Stored stored) {
        BeforeCommit commits = new BeforeCommit(Pipeline.DEVICES);
        SimpleMeterRegistry meters = new SimpleMeterRegistry();
        devices = new Task(
                Pipeline.DEVICES,
                stored.devices(),
                new DeviceProcessor(cluster, settings, 1, commits, stop, meters),
                commits);
        regions = new Task(
                Pipeline.REGIONS,
                stored.regions(),
                new RegionProcessor(cluster, settings, commits, stop, meters),
                commits);
    }

    <V> void send(Topic<V> topic, V value) {
        (topic.equals(Topics.DEVICE_EVENTS) ? devices : regions)
                .process(topic, cluster.record(topic, "key", value).value());
        devices.context.scheduledPunctuators().get(0).getPunctuator().punctuate(0);
        devices.sent(Topics.REGION_INPUTS).forEach(batch -> regions.process(Topics.REGION_INPUTS, batch));
        devices.context.resetForwards();
    }

    /** Lets a moment of the wall clock pass in both tasks. */
    void tick() {
        Stream.of(devices, regions)
                .forEach(task -> task.context
                        .scheduledPunctuators()
                        .get(0)
                        .getPunctuator()
                        .punctuate(0));
    }

    <V> List<V> sent(Topic<V> topic) {
        return regions.sent(topic);
    }

    Stored stored() {
        return new Stored(devices.stored(), regions.stored());
    }

    private final class Task {
        final MockProcessorContext<String, Object> context = new MockProcessorContext<>();
        final String stage;
        final KeyValueStore<Integer, byte[]> store;
        final Processor<byte[], byte[], String, Object> processor;

        Task(String stage, byte[] content, Processor<byte[], byte[], String, Object> processor, BeforeCommit commits) {
            this.stage = stage;
            this.processor = processor;
            context.setCurrentSystemTimeMs(0);
            store = open(Journal.store(stage));
            open(commits.store());
            store.put(0, content);
            processor.init(context);
        }

        private <K, V> KeyValueStore<K, V> open(StoreBuilder<KeyValueStore<K, V>> builder) {
            KeyValueStore<K, V> opened =
                    builder.withLoggingDisabled().withCachingDisabled().build();
            opened.init(context.getStateStoreContext(), opened);
            context.addStateStore(opened);
            return opened;
        }

        void process(Topic<?> topic, byte[] value) {
            context.setRecordMetadata(cluster.name(topic), 0, 0);
            processor.process(new Record<>(new byte[1], value, 0));
        }

        <V> List<V> sent(Topic<V> topic) {
            return context.forwarded(Pipeline.sink(stage, topic)).stream()
                    .map(each -> topic.type().cast(each.record().value()))
                    .toList();
        }

        byte[] stored() {
            ByteArrayOutputStream joined = new ByteArrayOutputStream();
            IntStream.iterate(0, key -> key + 1)
                    .mapToObj(store::get)
                    .takeWhile(Objects::nonNull)
                    .forEach(joined::writeBytes);
            return joined.toByteArray();
        }
    }
}

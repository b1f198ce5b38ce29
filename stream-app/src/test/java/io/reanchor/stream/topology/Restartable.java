package io.reanchor.stream.topology;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.internal.Host;
import io.reanchor.stream.internal.StopSignal;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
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
    private static final Cluster CLUSTER = Cluster.of("localhost:1", "mock://");
    private final Host host = Host.plain(new SimpleMeterRegistry());
    final StopSignal stop = host.stop();
    private final Task devices;
    private final Task regions;

    /** The stores' content, each as one run of bytes. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Stored(byte[] devices, byte[] regions) {
        static final Stored NOTHING = new Stored(new byte[0], new byte[0]);
    }

    Restartable(StreamSettings settings, Stored stored) {
        BeforeCommit commits = new BeforeCommit(Pipeline.DEVICES);

        devices = new Task(
                Pipeline.DEVICES, stored.devices(), new DeviceProcessor(CLUSTER, settings, 1, commits, host), commits);
        regions = new Task(
                Pipeline.REGIONS, stored.regions(), new RegionProcessor(CLUSTER, settings, 1, commits, host), commits);
    }

    <V> void send(Topic<V> topic, V value) {
        (topic.equals(Topics.DEVICE_EVENTS) ? devices : regions)
                .process(topic, "key", CLUSTER.record(topic, "key", value).value());
        deliver();
    }

    /** Moves the wall clock, and lets both tasks see it. */
    void passTo(long wallMillis) {
        Stream.of(devices, regions).forEach(task -> task.context.setCurrentSystemTimeMs(wallMillis));
        deliver();
        regions.tick();
    }

    /** The region stage's records since the last call, in order. */
    List<Object> takeSent() {
        List<Object> values = regions.context.forwarded().stream()
                .<Object>map(each -> each.record().value())
                .toList();
        regions.context.resetForwards();
        return values;
    }

    private void deliver() {
        devices.tick();
        devices.sent(Topics.DEVICE_EVENTS)
                .forEach(probe -> devices.process(
                        Topics.DEVICE_EVENTS,
                        "0",
                        CLUSTER.record(Topics.DEVICE_EVENTS, "0", probe).value()));
        devices.tick();
        devices.context
                .forwarded(Pipeline.sink(Pipeline.DEVICES, Topics.REGION_INPUTS))
                .forEach(batch ->
                        regions.process(Topics.REGION_INPUTS, batch.record().key(), (byte[])
                                batch.record().value()));
        devices.context.resetForwards();
    }

    /** Lets a moment of the wall clock pass in both tasks. */
    void tick() {
        Stream.of(devices, regions).forEach(Task::tick);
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

        void tick() {
            context.scheduledPunctuators().get(0).getPunctuator().punctuate(context.currentSystemTimeMs());
        }

        void process(Topic<?> topic, String key, byte[] value) {
            context.setRecordMetadata(CLUSTER.name(topic), 0, 0);
            processor.process(new Record<>(key == null ? null : key.getBytes(StandardCharsets.UTF_8), value, 0));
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

package io.reanchor.stream.topology;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.StreamSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;

/** The real topology under Kafka's test driver, with the wall clock in the test's hands. */
final class Driver implements AutoCloseable {
    final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final Cluster cluster = Cluster.of("localhost:1", "mock://");
    private final TopologyTestDriver driver;

    long wallMillis;

    Driver(StreamSettings settings, long wallMillis) {
        this(settings, wallMillis, 1);
    }

    /** It runs the first of so many device partitions. */
    Driver(StreamSettings settings, long wallMillis, int partitions) {
        this.wallMillis = wallMillis;
        Properties config = new Properties();
        config.put("application.id", "test-" + UUID.randomUUID());
        driver = new TopologyTestDriver(
                Pipeline.topology(cluster, settings, partitions, meters), config, Instant.ofEpochMilli(wallMillis));
    }

    Driver network(Network network, Instance... running) {
        NetworkParts.split(new NetworkVersion(1, null, network, List.of(running)))
                .forEach(part -> send(Topics.DEVICE_EVENTS, null, DeviceEvents.network(0, part)));
        return this;
    }

    Driver events(Event... events) {
        Stream.of(events).forEach(event -> send(Topics.DEVICE_EVENTS, event.device(), DeviceEvents.of(event)));
        return this;
    }

    Driver watermark(long timeMillis) {
        send(Topics.DEVICE_EVENTS, null, DeviceEvents.watermark(timeMillis));
        return waitMillis(100);
    }

    Driver waitMillis(long millis) {
        for (long waited = 0; waited < millis; waited += 100) {
            wallMillis += 100;
            driver.advanceWallClockTime(Duration.ofMillis(100));
        }
        return this;
    }

    <V> void send(Topic<V> topic, String key, V value) {
        sendBytes(topic, key, cluster.record(topic, key, value).value());
    }

    void sendBytes(Topic<?> topic, String key, byte[] value, Header... headers) {
        driver.createInputTopic(cluster.name(topic), new StringSerializer(), new ByteArraySerializer())
                .pipeInput(new TestRecord<>(key, value, new RecordHeaders(headers)));
    }

    /** The records since the last call. */
    <V> List<V> read(Topic<V> topic) {
        return driver.createOutputTopic(
                        cluster.name(topic),
                        new StringDeserializer(),
                        cluster.serde(topic).deserializer())
                .readValuesToList();
    }

    KeyValueStore<Integer, byte[]> store(String stage) {
        return driver.getKeyValueStore(stage);
    }

    @Override
    public void close() {
        driver.close();
    }
}

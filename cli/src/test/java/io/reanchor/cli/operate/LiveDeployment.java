package io.reanchor.cli.operate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.cli.Reanchor;
import io.reanchor.cli.TestCluster;
import io.reanchor.model.Cell;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Role;
import io.reanchor.model.Site;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.worker.SolverPlanner;
import io.reanchor.solver.worker.SolverWorker;
import io.reanchor.stream.StreamApp;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.region.RegionSettings;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A stream-app and a worker in this JVM, with two partitions, and the means to feed them and command them. */
final class LiveDeployment implements AutoCloseable {
    static final long START = Instant.parse("2020-01-06T08:00:00Z").toEpochMilli();
    static final long MINUTE = 60_000;

    /** A cell is 10 us from its own site and 110 us from the other: a round trip of 720 us, or 920 us. */
    static final Network TWIN = new Network(
            "twin",
            500_000,
            100_000,
            1,
            List.of(Role.of("psa", 2_000_000, 50_000)),
            List.of(),
            List.of(Site.of("west", null, 4_000_000), Site.of("east", null, 4_000_000)),
            List.of(Cell.of("w", null), Cell.of("e", null)),
            List.of(
                    new Link("w", "west", 10_000, 1_000_000),
                    new Link("e", "east", 10_000, 1_000_000),
                    new Link("west", "east", 100_000, 1_000_000)));

    /** Met by the cell's own site alone. */
    static final Demand NEAR = Demand.of("direct", 100_000, 1_000, 800_000);

    record Outcome(int status, String out, String err) {}

    final Cluster cluster = TestCluster.withTopics(2);
    private final Producer<String, byte[]> producer = cluster.producer(Map.of());
    private final Path state;
    StreamApp app;
    SimpleMeterRegistry meters;
    private final SolverWorker worker;

    LiveDeployment(StreamSettings settings, Path state) {
        this.state = state;
        worker = SolverWorker.start(
                cluster,
                new SolverPlanner("dpc", SolveOptions.DEFAULT, Clock.systemUTC()),
                1,
                new SimpleMeterRegistry());
        startApp(settings, Map.of());
    }

    /** Starts a stream-app in place of one that has been closed. */
    void startApp(StreamSettings settings, Map<String, String> kafka) {
        meters = new SimpleMeterRegistry();
        Cluster tuned = new Cluster(
                cluster.bootstrapServers(),
                cluster.prefix(),
                kafka,
                Map.of("schema.registry.url", TestCluster.registryUrl()));
        app = new StreamApp(tuned, settings, 1, state, meters);
        app.start();
    }

    static StreamSettings live(long idleMillis) {
        return new StreamSettings(
                DeviceSettings.DEFAULTS, RegionSettings.DEFAULTS.live(10 * MINUTE), idleMillis, List.of());
    }

    void network(Network network, Instance... running) {
        networkAt(Instant.ofEpochMilli(START), network, running);
    }

    void networkAt(Instant effective, Network network, Instance... running) {
        NetworkParts.split(new NetworkVersion(1, effective, network, List.of(running)))
                .forEach(part -> everywhere(DeviceEvents.network(START, part)));
    }

    void event(Event event) {
        send(cluster.record(Topics.DEVICE_EVENTS, event.device(), DeviceEvents.of(event)));
    }

    /** Sends the watermark that closes the window ending at this minute. */
    void close(int minute) {
        watermark(START + minute * MINUTE + 10_000);
    }

    void watermark(long millis) {
        everywhere(DeviceEvents.watermark(millis));
    }

    void send(ProducerRecord<String, byte[]> record) {
        assertThat(producer.send(record)).succeedsWithin(Duration.ofMinutes(1));
    }

    /** Reads a topic from its beginning until what it has read meets the condition. */
    <V> List<V> until(Topic<V> topic, Predicate<List<V>> condition) {
        List<V> values = new ArrayList<>();
        try (KafkaConsumer<String, byte[]> reader = cluster.reader(topic)) {
            await().atMost(Duration.ofMinutes(1))
                    .pollInSameThread()
                    .pollInterval(Duration.ofMillis(1))
                    .untilAsserted(() -> {
                        reader.poll(Duration.ofMillis(50)).forEach(record -> values.add(cluster.value(topic, record)));
                        assertThat(values).matches(read -> condition.test(values));
                    });
        }
        return values;
    }

    <V> List<V> first(int count, Topic<V> topic) {
        return until(topic, values -> values.size() >= count);
    }

    Outcome run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Reanchor.commandLine(Map.of())
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Stream.concat(Stream.of(arguments), TestCluster.flags(cluster).stream())
                        .toArray(String[]::new));
        return new Outcome(status, out.toString(), err.toString());
    }

    private void everywhere(DeviceEvent control) {
        List.of(0, 1).forEach(partition -> send(cluster.record(Topics.DEVICE_EVENTS, partition, null, control)));
    }

    @Override
    public void close() {
        producer.close();
        worker.close();
        app.close();
    }
}

package io.reanchor.cli.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.avro.EventType;
import io.reanchor.avro.Mode;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.cli.Reanchor;
import io.reanchor.cli.TestCluster;
import io.reanchor.cli.history.Scan;
import io.reanchor.connect.Connector;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.stream.StreamApp;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.region.RegionSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A connector and a stream-app in a dry run, on a real broker and the wall clock. */
@Tag(TestCluster.BROKER)
class ConnectorTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private final Cluster cluster = TestCluster.withTopics(2);
    private final Map<String, String> sessions = new HashMap<>();

    @TempDir
    Path folder;

    private Path network() throws IOException {
        StringBuilder yaml = new StringBuilder(
                "name: lab\nranRttUs: 500\ndataNetworkUs: 100\nroles: {psa: {cpu: 400, processingUs: 50}}\nsites: [{id: edge, cpu: 1200}]\ncells:\n");
        IntStream.range(0, Open5gsStandIn.CELLS)
                .forEach(cell -> yaml.append("- {id: cell-%1$d, ncgi: 999-70-00019000%1$d}%n".formatted(cell)));
        yaml.append("links:\n");
        IntStream.range(0, Open5gsStandIn.CELLS)
                .forEach(cell -> yaml.append("- {a: cell-%d, b: edge, delayUs: 10, mbps: 100000}%n".formatted(cell)));
        return Files.writeString(folder.resolve("network.yaml"), yaml);
    }

    private Path file(Open5gsStandIn core) throws IOException {
        StringBuilder yaml = new StringBuilder(
                "interval: 100ms\nopen5gs: {amf: '%1$s', smf: '%1$s'}\nupfs:\n".formatted(core.url()));
        IntStream.range(0, Open5gsStandIn.UPFS)
                .forEach(upf -> yaml.append("- {id: upf-%1$d, site: edge, address: 10.0.0.%1$d}%n".formatted(upf)));
        return Files.writeString(folder.resolve("connect.yaml"), yaml);
    }

    private Connector connect(Path file) {
        Connector connector = new Connector(file, IngestRules.DEFAULT, null);
        connector.start(cluster, new SimpleMeterRegistry());
        return connector;
    }

    private String run(int status, String... arguments) {
        StringWriter out = new StringWriter();
        assertThat(Reanchor.commandLine(Map.of())
                        .setOut(new PrintWriter(out))
                        .setErr(new PrintWriter(out))
                        .execute(Stream.concat(Stream.of(arguments), TestCluster.flags(cluster).stream())
                                .toArray(String[]::new)))
                .as("%s", out)
                .isEqualTo(status);
        return out.toString();
    }

    private static void poll(Open5gsStandIn core, int changesPerAnswer) {
        core.allowPoll(changesPerAnswer);
        await().atMost(PATIENCE).until(core::polled);
    }

    private void matchAfterOneQuietPoll(Open5gsStandIn core, KafkaConsumer<String, byte[]> latencies) {
        poll(core, 0);
        await().atMost(PATIENCE).pollInSameThread().untilAsserted(() -> {
            for (var batch = latencies.poll(Duration.ofMillis(50));
                    !batch.isEmpty();
                    batch = latencies.poll(Duration.ofMillis(50))) {
                batch.forEach(record -> {
                    SessionLatency session = cluster.value(Topics.SESSION_LATENCY, record);
                    sessions.compute(
                            session.getSession(),
                            (id, old) -> session.getState() == SessionState.closed
                                    ? null
                                    : session.getCell() + " " + session.getUpfAddress());
                });
            }
            assertThat(sessions.equals(core.sessions()))
                    .as(
                            "%d sessions, and %d in the core",
                            sessions.size(), core.sessions().size())
                    .isTrue();
        });
    }

    @Test
    void fiveThousandDevicesComeMoveAndGoThroughRestartsOfEitherSide() throws IOException {
        StreamSettings settings = new StreamSettings(
                new DeviceSettings(200, 86_400_000),
                RegionSettings.DEFAULTS.withMode(Mode.dry_run).live(60_000),
                500,
                List.of());
        try (Open5gsStandIn core = new Open5gsStandIn();
                StreamApp app =
                        new StreamApp(cluster, settings, 1, folder.resolve("state"), new SimpleMeterRegistry());
                KafkaConsumer<String, byte[]> latencies = cluster.reader(Topics.SESSION_LATENCY)) {
            app.start();
            run(0, "network", "apply", network().toString(), "--wait=90s");
            core.arrive(5_000);
            try (Connector first = connect(file(core))) {
                matchAfterOneQuietPoll(core, latencies);
                poll(core, 10);
                poll(core, 10);
                matchAfterOneQuietPoll(core, latencies);
                poll(core, 10);
                core.change(2_000);

                // It takes over while the first still runs, as after a crash that nobody has noticed.
                try (Connector second = connect(file(core))) {
                    await().atMost(PATIENCE).until(second::ready);
                    poll(core, 0);
                    await().atMost(PATIENCE).until(() -> {
                        core.change(10);
                        core.allowPoll(0);
                        return first.failure().isPresent();
                    });
                    assertThat(first.failure().orElseThrow())
                            .hasMessageStartingWith("Another connector of the same name");
                }
            }
            core.change(2_000);
            try (Connector third = connect(file(core))) {
                matchAfterOneQuietPoll(core, latencies);
                assertThat(eventsOf(EventType.opened))
                        .allSatisfy((session, count) -> assertThat(count).isOne());
                assertThat(eventsOf(EventType.closed))
                        .hasSizeGreaterThan(1_000)
                        .doesNotContainKeys(core.sessions().keySet().toArray(String[]::new));

                core.restart(3_000);
                matchAfterOneQuietPoll(core, latencies);
                core.arrive(2_000);
                poll(core, 10);
                matchAfterOneQuietPoll(core, latencies);
                assertThat(third.failure()).isEmpty();
            }
            assertThat(core.emptyAnswers).isPositive();
            assertThat(eventsOf(EventType.opened))
                    .allSatisfy((session, count) -> assertThat(count).isLessThanOrEqualTo(core.setUps.get(session)));
            Scan.forEach(cluster, Topics.DEAD_LETTERS, (record, letter) -> fail(letter.getReason()));
        }
    }

    private Map<String, Integer> eventsOf(EventType type) {
        Map<String, Integer> bySession = new HashMap<>();
        Scan.forEach(cluster, Topics.DEVICE_EVENTS, (record, event) -> {
            if (event.getType() == type) {
                bySession.merge(event.getSession(), 1, Integer::sum);
            }
        });
        return bySession;
    }

    @Test
    void aCheckSaysWhatItFoundAndWhatMatchesNothing() throws IOException {
        try (Open5gsStandIn core = new Open5gsStandIn()) {
            core.arrive(200);
            core.allowPoll(0);
            Path network = network();
            assertThat(run(0, "connect", file(core).toString(), "--check", "--network", network.toString()))
                    .contains(
                            "3 of 3 UPFs",
                            "The SMF lists 200 devices, with " + core.sessions().size() + " sessions",
                            "on the UPF at 10.0.0.2",
                            "where 200 devices are");

            core.allowPoll(0);
            Files.writeString(network, Files.readString(network).replace("190005", "190009"));
            assertThat(run(1, "connect", file(core).toString(), "--check", "--network", network.toString()))
                    .contains("Unmatched: No network has a cell with the ncgi 999-70-000190005.");
            assertThat(run(2, "connect", file(core).toString(), "--check"))
                    .contains("The deployment has no network yet.");
            assertThat(eventsOf(EventType.opened)).isEmpty();
        }
    }
}

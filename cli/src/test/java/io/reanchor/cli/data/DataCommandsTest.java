package io.reanchor.cli.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.EventType;
import io.reanchor.cli.Reanchor;
import io.reanchor.cli.TestCluster;
import io.reanchor.model.Link;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataCommandsTest {
    /** From "far", a relayed chain takes 800 us and twice 60 + 45 us: 1,010 us. From "near" it takes 910 us. */
    private static final String NETWORK = """
            name: n
            ranRttUs: 500
            dataNetworkUs: 100
            roles: {psa: {cpu: 2, processingUs: 50}, i-upf: {cpu: 2, processingUs: 50}}
            sites: [{id: a, cpu: 4}, {id: b, cpu: 4}]
            cells: [{id: near}, {id: far}]
            links:
              - {a: near, b: a, delayUs: 10, mbps: 100}
              - {a: far, b: a, delayUs: 60, mbps: 100}
              - {a: a, b: b, delayUs: 45, mbps: 100}
            """;

    @TempDir
    Path folder;

    private record Run(int status, String output) {}

    private static Run run(Object... arguments) {
        StringWriter output = new StringWriter();
        PrintWriter both = new PrintWriter(output, true);
        int status = Reanchor.commandLine(Map.of())
                .setOut(both)
                .setErr(both)
                .execute(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        return new Run(status, output.toString());
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void whatGenerateWritesIsValidWithNoWarning() {
        assertThat(run(
                                "generate",
                                "--scenario=commute",
                                "--sessions=40",
                                "--regions=2",
                                "--session-length=1h",
                                "--out",
                                folder)
                        .status())
                .isZero();

        Run check = run(
                "validate",
                "--budget-us=950",
                folder.resolve("events.jsonl"),
                folder.resolve("network-1.json"),
                folder.resolve("network-2.json"));

        assertThat(check.status()).isZero();
        assertThat(check.output()).doesNotContain("warning").contains("commuter-city-2");
    }

    @Test
    void validateWarnsOfACellFromWhichAChainCannotMeetTheBudget() throws IOException {
        Path network = file("n.yaml", NETWORK);

        assertThat(run("validate", network).output())
                .contains("for 1 cell, the chain 'relayed' can never meet a budget of 1000 us: 'far'");
        assertThat(run("validate", network, "--budget-us=1010").output()).doesNotContain("warning");
    }

    @Test
    void validateGivesEveryFaultAtOnce() throws IOException {
        Run check = run(
                "validate",
                file("n.yaml", NETWORK.replace("delayUs: 10", "delayMs: 10").replace("b: b", "b: c")));

        assertThat(check.status()).isEqualTo(2);
        assertThat(check.output())
                .contains("line 8: links[0].delayMs is not a known key. Did you mean 'delayUs'?")
                .contains("line 10: links[2].b 'c' is not a known site or cell");
    }

    @Test
    void validateChecksALogAgainstItsNetwork() throws IOException {
        Path log = file("log", """
                {"time": 1767600060, "type": "moved", "device": "d", "cell": "near"}
                not an event
                {"time": 1767600061, "type": "moved", "device": "d", "cell": "neer"}
                {"time": 1767600000, "type": "moved", "device": "d", "cell": "far"}
                {"time": 4767600000, "type": "moved", "device": "d", "cell": "far"}
                """);

        Run check = run("validate", log, file("n.yaml", NETWORK));

        assertThat(check.status()).isEqualTo(2);
        assertThat(check.output())
                .contains("line 2: not valid JSON", "line 3: cell 'neer' is in no network. Did you mean 'near'?")
                .contains("line 4: is over 10 s older", "line 5: time 2121");
    }

    @Test
    void validateChecksAPlanAgainstItsProblem() throws IOException {
        Path problem = file(
                "problem.yaml",
                "network:\n" + NETWORK.indent(2)
                        + "sessions: [{id: s, cell: far, chain: direct, cpu: 1, mbps: 1, latencyUs: 850}]");
        String plan = "instances: [{id: p, role: psa, site: %s}]\nsessions: [{id: s, instances: [p]}]";

        assertThat(run("validate", file("near.yaml", plan.formatted("a")), problem)
                        .status())
                .isZero();
        assertThat(run("validate", file("far.yaml", plan.formatted("b")), problem)
                        .status())
                .isEqualTo(2);
    }

    @Test
    void importTakesItsAssumptionsFromFlags() throws IOException {
        Path cells = file("cells.csv", "id,x,y\nc,0,0\nd,2000,0\nelsewhere,0,9000\n");

        Run imported = run(
                "import",
                "--cells",
                cells,
                "--bounds=-1,-1,5000,5000",
                "--site-count=1",
                "--detour=1",
                "--site-delay-us=2",
                "--chains=direct",
                "--cpu=0.5",
                "--sessions=3",
                "--out",
                folder.resolve("out"));

        assertThat(imported.output()).contains("the events are made up", "--chains direct --cpu 0.5 ", "of 3 sessions");
        assertThat(NetworkFile.read(folder.resolve("out/network.json")).links())
                .extracting(Link::delayNanos)
                .containsExactly(7_000L, 7_000L);
        assertThat(run("import", "--cells", cells, "--detour=NaN", "--out", folder))
                .isEqualTo(new Run(2, "reanchor: --detour must be from 1 to 100" + System.lineSeparator()));
    }

    @Test
    void importCutsOutALocalDayAndAnAreaOfATraceWithNoCells() throws IOException {
        Path trace = file("fixes.csv", """
                taxi,time,lat,lon
                t,2026-01-04T15:59:00Z,39.90,116.4
                t,2026-01-04T16:00:00Z,39.91,116.4
                t,2026-01-05T09:00:00Z,39.99,116.4
                t,2026-01-05T16:00:00Z,39.92,116.4
                """);

        Run day = run(
                "import",
                "--trace",
                trace,
                "--zone=Asia/Shanghai",
                "--from=2026-01-05",
                "--to=2026-01-06",
                "--bounds=116,39,117,39.95",
                "--out",
                folder.resolve("out"));

        assertThat(day.output())
                .contains("1 row with a position outside --bounds", "1 event of 1 session")
                .doesNotContain("warning");
        assertThat(folder.resolve("out/events.jsonl")).content().contains("2026-01-04T16:00:00Z");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--cell-spacing=100",
                "--sessions=5",
                "--hysteresis=10",
                "--reach=5",
                "--start-time=2026-02-01",
                "--time-unit=ms",
                "--site-radius=900"
            })
    void importRefusesAFlagThatHasNoEffect(String flag) throws IOException {
        Path cells = file("cells.csv", "id,x,y\nc,0,0\n");
        Path log = file("log.csv", "supi,time,cell\nd,2026-01-05T08:00:00Z,c\n");

        Run refused =
                run("import", "--cells", cells, "--trace", log, "--site-count=1", flag, "--out", folder.resolve("out"));

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.output())
                .startsWith("reanchor: " + flag.substring(0, flag.indexOf('=')) + " has no effect here")
                .hasLineCount(1);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void importAcceptsEveryFlagWhereItHasAnEffectAndAnySetting() throws IOException {
        Path trace = file("fixes.csv", "ue,t,x,y\nd,0,0,0\nd,60000,900,0\n");
        String flags =
                "--name=n --ran-rtt-us=400 --data-network-us=90 --processing-us=40 --instance-cpu=1 --spare-instances=2"
                        + " --cell-spacing=300 --site-radius=900 --site-links=2 --site-cpu=8 --link-mbps=100 --fibre-us-per-km=4"
                        + " --detour=2 --site-delay-us=1 --hysteresis=5 --silence=5m --start-time=2026-02-01 --time-unit=ms";

        Run imported = run(Stream.concat(
                        Stream.of(
                                "import",
                                "--trace",
                                trace,
                                "--out",
                                folder,
                                "--config",
                                file("settings.yaml", "sessions: 9")),
                        Stream.of(flags.split(" ", -1)))
                .toArray());

        assertThat(imported.output()).contains("2 events of 1 session", "to 2026-02-01T00:01:00Z");
    }

    @Test
    @Tag(TestCluster.BROKER)
    void theLoadGeneratorPutsAScenarioOnARealBroker() {
        Cluster cluster = TestCluster.withTopics(2);
        List<String> arguments =
                new ArrayList<>(List.of("load-generator", "--sessions=5", "--duration=3m", "--speed=max"));
        arguments.addAll(TestCluster.flags(cluster));

        assertThat(run(arguments.toArray()).status()).isZero();

        List<DeviceEvent> records = new ArrayList<>();
        Instant end = Instant.parse("2026-01-05T08:03:10Z");
        try (KafkaConsumer<String, byte[]> reader = cluster.reader(Topics.DEVICE_EVENTS)) {
            Awaitility.await().pollInSameThread().atMost(Duration.ofSeconds(60)).until(() -> {
                reader.poll(Duration.ofMillis(100))
                        .forEach(record -> records.add(cluster.value(Topics.DEVICE_EVENTS, record)));
                return records.stream()
                                .filter(record -> record.getTime().equals(end))
                                .count()
                        == 2;
            });
        }
        assertThat(records)
                .filteredOn(record -> record.getType() == EventType.network)
                .hasSize(2);
        assertThat(records)
                .filteredOn(record -> record.getType() == EventType.opened)
                .hasSize(5);
    }
}

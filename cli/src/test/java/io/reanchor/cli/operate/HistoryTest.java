package io.reanchor.cli.operate;

import static io.reanchor.cli.operate.LiveDeployment.MINUTE;
import static io.reanchor.cli.operate.LiveDeployment.NEAR;
import static io.reanchor.cli.operate.LiveDeployment.START;
import static io.reanchor.cli.operate.LiveDeployment.TWIN;
import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.Measurement;
import io.reanchor.avro.Mode;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.cli.TestCluster;
import io.reanchor.cli.history.Scan;
import io.reanchor.cli.operate.LiveDeployment.Outcome;
import io.reanchor.cli.replay.Stage;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Session;
import io.reanchor.model.file.EventJson;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.model.file.ProblemFile;
import io.reanchor.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One live run, with a late event, a plan that waits for approval and a failed site, is read back in each way. */
@Tag(TestCluster.BROKER)
class HistoryTest {
    @TempDir
    static Path folder;

    private static LiveDeployment live;
    private static List<QosWindow> windows;

    @BeforeAll
    static void runLive() {
        live = new LiveDeployment(LiveDeployment.live(60 * MINUTE), folder.resolve("state"));
        live.network(TWIN, new Instance("psa-1", "psa", "west"));
        live.watermark(START - 1_000);
        List.of("a", "b", "c")
                .forEach(device ->
                        live.event(new Event.Opened(START - 1, device, device + "1", "w", NEAR, List.of("psa-1"))));
        live.close(1);
        live.first(1, Topics.QOS_WINDOWS);
        command(OperatorCommand.newBuilder().setType(CommandType.set_mode).setMode(Mode.approve), 1);
        live.event(new Event.Moved(START + 30_000, "a", "e"));
        live.event(new Event.Moved(START + 90_000, "b", "e"));
        live.close(2);
        awaitUpdate(PlanState.waiting, Purpose.scheduled);
        live.close(3);
        live.first(3, Topics.QOS_WINDOWS);
        command(OperatorCommand.newBuilder().setType(CommandType.approve).setRequestId(1L), 2);
        command(OperatorCommand.newBuilder().setType(CommandType.set_mode).setMode(Mode.auto), 3);
        live.event(new Event.Closed(START + 200_000, "c", "c1"));
        live.close(4);
        live.first(4, Topics.QOS_WINDOWS);
        command(
                OperatorCommand.newBuilder()
                        .setType(CommandType.measured)
                        .setMeasurements(List.of(new Measurement("west", "w", true, 12.5, Instant.EPOCH))),
                4);
        Path failed = folder.resolve("failed.json");
        NetworkFile.write(TWIN.withSitesDown(List.of("east")), failed);
        live.run("network", "apply", failed.toString());
        awaitUpdate(PlanState.applied, Purpose.failure);
        live.event(new Event.Moved(START + 310_000, "a", "w"));
        live.close(6);
        windows = live.first(6, Topics.QOS_WINDOWS);
    }

    @AfterAll
    static void stop() {
        live.close();
    }

    @Test
    void theLiveRunWaitsForApprovalAndAnswersAFailedSiteAtOnce() {
        assertThat(windows).extracting(QosWindow::getViolations).startsWith(0, 2, 2, 0, 0);
        assertThat(windows.get(4))
                .extracting(QosWindow::getPurpose, QosWindow::getUnserved)
                .containsExactly(Purpose.failure, 2);
    }

    @Test
    void anAuditGivesTheLiveWindowsAgain() throws IOException {
        Outcome audit =
                live.run("replay", "--from-topic", "--audit", "--partitions=3", "--out=" + folder.resolve("audit"));

        assertThat(audit.out()).as(audit.err()).contains("6 of 6 windows are as the live run had them");
        assertThat(audit.status()).isZero();
        assertThat(violations("audit")).startsWith("0", "2", "2", "0");
    }

    @Test
    void aMeasuredDelayOutlastsAnOperatorsNetworkAndReachesAReplay() throws IOException {
        List<String> keys = new ArrayList<>();
        Scan.forEach(
                live.cluster,
                Topics.NETWORKS,
                (record, part) -> keys.add(record.key() + " " + part.getVersion() + " "
                        + part.getJson().contains("12.5")));
        assertThat(keys)
                .containsExactlyInAnyOrder(
                        "twin/1/0 1 false", "twin/measured/0 2 true", "twin/3/0 3 false", "twin/measured/0 4 true");
        assertThat(live.run("network", "apply", folder.resolve("failed.json").toString())
                        .out())
                .contains("version 3 is this network already");

        assertThat(live.run("replay", "--from-topic", "--out=" + folder.resolve("measured"))
                        .status())
                .isZero();
        try (Stream<Path> plans = Files.list(folder.resolve("measured/plans"))) {
            Path last = plans.filter(file -> file.toString().endsWith("problem.json"))
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
            assertThat(NetworkFile.read(last).links()).contains(new Link("w", "west", 12_500, 1_000_000));
        }
    }

    @Test
    void anAuditUnderOtherSettingsFails() {
        assertThat(live.run("replay", "--from-topic", "--audit", "--scheduler=never", "--out=" + folder.resolve("no"))
                        .err())
                .contains("--scheduler osr and --window 60s");

        Outcome audit = live.run(
                "replay",
                "--from-topic",
                "--audit",
                "--theta=2",
                "--to=2020-01-06T08:01:00Z",
                "--out=" + folder.resolve("no"));

        assertThat(audit.out()).contains("0 of 1 windows", "theta was 1, and is 2");
        assertThat(audit.status()).isEqualTo(1);
    }

    @Test
    void aReplayOfARangeStartsFromItsOpenSessionsAndLeavesTheDeploymentAlone() throws IOException {
        Outcome replay = live.run(
                "replay",
                "--from-topic",
                "--from=2020-01-06T08:02:00Z",
                "--to=2020-01-06T08:04:00Z",
                "--out=" + folder.resolve("range"));

        assertThat(replay.status()).as(replay.err()).isZero();
        assertThat(Files.readAllLines(folder.resolve("range/windows.csv")).stream()
                        .skip(1))
                .satisfiesExactly(
                        row -> assertThat(row).startsWith("twin,2020-01-06T08:03:00Z,3,3,"),
                        row -> assertThat(row).startsWith("twin,2020-01-06T08:04:00Z,2,0,"));
        AtomicInteger published = new AtomicInteger();
        Scan.forEach(live.cluster, Topics.QOS_WINDOWS, (record, window) -> published.incrementAndGet());
        assertThat(published).hasValue(6);
    }

    @Test
    void aReplaysGroupsAreAmongThoseThatTheDocumentedAclsAllow() {
        try (Stage stage = Stage.on(live.cluster, 1)) {
            assertThat(stage.cluster().groupId("stream-app")).startsWith(live.cluster.prefix() + "reanchor-");
        }
    }

    @Test
    void aRecordingOfEverythingKeepsTheStartAndTheLaterNetwork() {
        Path out = folder.resolve("all");

        assertThat(live.run("record", "--out=" + out).out()).contains("Wrote 4 events", "--start");

        assertThat(ProblemFile.read(out.resolve("start.json")).sessions())
                .extracting(Session::id)
                .containsExactlyInAnyOrder("a1", "b1", "c1");
        assertThat(NetworkFile.read(out.resolve("network-change-1.json")))
                .isEqualTo(TWIN.withSitesDown(List.of("east")));
    }

    @Test
    void aRecordingOfARangeOpensItsSessionsWhereTheyWere() throws IOException {
        Path out = folder.resolve("part");
        long from = START + 5 * MINUTE;

        live.run("record", "--from=2020-01-06T08:05:00Z", "--out=" + out);

        assertThat(Files.readAllLines(out.resolve("events.jsonl")).stream().map(EventJson::parse))
                .containsExactlyInAnyOrder(
                        new Event.Opened(from, "a", "a1", "e", NEAR),
                        new Event.Opened(from, "b", "b1", "e", NEAR),
                        new Event.Moved(from, "c", "w"),
                        new Event.Moved(START + 310_000, "a", "w"));
        assertThat(NetworkFile.read(out.resolve("network.json"))).isEqualTo(TWIN.withSitesDown(List.of("east")));
    }

    @Test
    void anEmptyRangeIsBadInputAndWritesNoLog() {
        Outcome outcome = live.run("record", "--to=2019-01-01T00:00:00Z", "--out=" + folder.resolve("none"));

        assertThat(outcome.status()).isEqualTo(2);
        assertThat(folder.resolve("none/events.jsonl")).doesNotExist();
    }

    private static List<String> violations(String run) throws IOException {
        return Files.readAllLines(folder.resolve(run).resolve("windows.csv")).stream()
                .skip(1)
                .map(row -> row.split(",", -1)[3])
                .toList();
    }

    private static void command(OperatorCommand.Builder command, int number) {
        live.send(live.cluster.record(
                Topics.COMMANDS,
                "twin",
                command.setRegion("twin")
                        .setId("c" + number)
                        .setWho("test")
                        .setAt(Instant.now())
                        .build()));
        assertThat(live.first(number, Topics.COMMAND_RESULTS)).allMatch(result -> result.getAccepted());
    }

    private static void awaitUpdate(PlanState state, Purpose purpose) {
        live.until(
                Topics.PLAN_UPDATES,
                updates -> updates.stream()
                        .anyMatch(update -> update.getState() == state && update.getPurpose() == purpose));
    }
}

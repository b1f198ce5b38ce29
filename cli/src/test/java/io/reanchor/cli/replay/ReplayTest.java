package io.reanchor.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.cli.Reanchor;
import io.reanchor.cli.TestCluster;
import io.reanchor.model.Plan;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.model.file.PlanFile;
import io.reanchor.model.file.ProblemFile;
import io.reanchor.schemas.Cluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole runs on a real broker. */
@Tag(TestCluster.BROKER)
class ReplayTest {
    private static final Path EXAMPLE = Path.of("..", "examples", "replay");
    private static final String START = "--start=" + EXAMPLE.resolve("start.json");
    private static final String EVENTS = EXAMPLE.resolve("events.jsonl.gz").toString();

    @TempDir
    Path folder;

    private final Cluster cluster = TestCluster.fresh();
    private final StringWriter said = new StringWriter();

    private int run(String out, String... args) {
        List<String> all = new ArrayList<>(List.of(args));
        all.addAll(TestCluster.flags(cluster));
        all.add("--out=" + folder.resolve(out));
        PrintWriter writer = new PrintWriter(said, true);
        return Reanchor.commandLine(Map.of()).setOut(writer).setErr(writer).execute(all.toArray(String[]::new));
    }

    private JsonNode summary(String out) throws IOException {
        return new ObjectMapper()
                .readTree(folder.resolve(out).resolve("summary.json").toFile());
    }

    private List<String> windows(String out) throws IOException {
        return Files.readAllLines(folder.resolve(out).resolve("windows.csv")).stream()
                .map(line -> String.join(",", Arrays.copyOf(line.split(",", -1), 5)))
                .toList();
    }

    @Test
    void withNoReconfigurationTheWindowsAreTheIndependentlyComputedOnes() throws Exception {
        assertThat(run("out", "replay", EVENTS, START, "--scheduler=never", "--partitions=3"))
                .as("%s", said)
                .isZero();

        assertThat(windows("out")).isEqualTo(Files.readAllLines(EXAMPLE.resolve("windows-never.csv")));
        assertThat(folder.resolve("out").resolve("plans")).isEmptyDirectory();
        try (Admin admin = cluster.admin()) {
            assertThat(admin.listTopics().names().get()).noneMatch(name -> name.startsWith(cluster.prefix()));
        }
    }

    @Test
    void regionsWithCrossingAndArrivingSessionsGiveOneAnswerForAnyPartitionsAndThreads() throws IOException {
        List<String> demo =
                List.of("demo", "--exit", "--regions=3", "--sessions=300", "--duration=20m", "--session-length=10m");

        assertThat(run(
                        "one",
                        Stream.concat(demo.stream(), Stream.of("--partitions=1"))
                                .toArray(String[]::new)))
                .as("%s", said)
                .isZero();
        assertThat(run(
                        "many",
                        Stream.concat(demo.stream(), Stream.of("--partitions=4", "--threads=2"))
                                .toArray(String[]::new)))
                .as("%s", said)
                .isZero();

        assertThat(folder.resolve("many/windows.csv")).hasSameBinaryContentAs(folder.resolve("one/windows.csv"));
        assertThat(summary("many")).isEqualTo(summary("one"));
        long reconfigurations = summary("one").get("reconfigurations").asLong();
        assertThat(windows("one").stream().filter(line -> line.endsWith("true")).count())
                .isEqualTo(reconfigurations)
                .isPositive();
        String last = String.format(Locale.ROOT, "plans/%04d", reconfigurations + 3);
        Plan plan = PlanFile.read(folder.resolve("one/" + last + ".plan.json"));
        assertThat(PlanChecker.check(
                                ProblemFile.read(folder.resolve("many/" + last + ".problem.json")), plan.placement())
                        .faults())
                .isEmpty();
    }

    @Test
    void theDemoPlaysOneCrowdUnderThePapersPolicyAndInATwinThatReanchors() throws IOException {
        assertThat(run("twins", "demo", "--exit", "--sessions=300", "--duration=20m"))
                .as("%s", said)
                .isZero();
        assertThat(said.toString()).containsPattern("commuter-city +commuter-city-twin\\s+Policy +osr +osr\\+reanchor");
        assertThat(run("alone", "demo", "--exit", "--sessions=300", "--duration=20m", "--reanchor"))
                .as("%s", said)
                .isZero();

        JsonNode paper = summary("twins").at("/regions/commuter-city");
        JsonNode twin = summary("twins").at("/regions/commuter-city-twin");
        assertThat(summary("alone").get("regions"))
                .as("a policy flag leaves one region")
                .containsExactly(twin);
        assertThat(paper.get("reanchorings").asInt()).isZero();
        assertThat(twin.get("reanchorings").asInt()).isPositive();
        assertThat(twin.get("secondsOverBudget").asDouble())
                .isLessThan(paper.get("secondsOverBudget").asDouble());
        assertThat(summary("twins").get("sessionsMoved").asInt())
                .isEqualTo(paper.get("sessionsMoved").asInt()
                        + twin.get("sessionsMoved").asInt());
    }

    @Test
    void badLinesAreKeptWithTheirPlaceAndTheRestIsPlayed() throws IOException {
        Path log = Files.writeString(folder.resolve("log.jsonl"), """
                {"time": "2026-01-05T08:00:01Z", "type": "moved", "device": "u1", "cell": "cell-001"}
                =not json
                {"time": "2026-01-05T08:00:02Z", "type": "moved", "device": "u1", "cell": "nowhere"}
                {"time": "2099-01-01T00:00:00Z", "type": "moved", "device": "u1", "cell": "cell-002"}
                {"time": "2026-01-05T08:02:30Z", "type": "moved", "device": "u1", "cell": "cell-003"}
                """);
        Path stale = Files.writeString(
                Files.createDirectories(folder.resolve("out/plans")).resolve("0042.plan.json"), "{}");
        Path users = Files.writeString(stale.resolveSibling("notes.txt"), "mine");

        assertThat(run(
                        "out",
                        "replay",
                        log.toString(),
                        START,
                        "--scheduler=periodic",
                        "--period=3m",
                        "--plan-delay=30s"))
                .as("%s", said)
                .isZero();

        assertThat(summary("out").get("windows").asInt()).isEqualTo(3);
        assertThat(summary("out").get("deadLetters").asInt()).isEqualTo(3);
        assertThat(said.toString())
                .contains("log.jsonl, line 3: unknown cell 'nowhere'", "log.jsonl, line 4: it is dated 2099");
        assertThat(folder.resolve("out/dead-letters.csv"))
                .content()
                .contains("not json")
                .doesNotContain(",=not");
        assertThat(stale).doesNotExist();
        assertThat(users).exists();
    }

    @Test
    void mistakesAreRefusedBeforeAnythingStarts() throws IOException {
        Path empty = Files.createFile(folder.resolve("empty.jsonl"));

        assertThat(run("out", "replay", EVENTS)).isEqualTo(2);
        assertThat(run("out", "replay", empty.toString(), START)).isEqualTo(2);
        assertThat(run("out", "replay", EVENTS, START, "--theta=lots")).isEqualTo(2);
        assertThat(run("out", "replay", EVENTS, START, "--weights=speed=1")).isEqualTo(2);

        assertThat(said.toString())
                .contains(
                        "--network or --start",
                        "empty.jsonl: holds no event",
                        "--theta: 'lots'",
                        "no cost term 'speed'")
                .doesNotContain("\tat ");
        assertThat(folder.resolve("out")).doesNotExist();
    }
}

package io.reanchor.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.cli.Reanchor;
import io.reanchor.cli.TestCluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompareTest {
    private static final Path EXAMPLE = Path.of("..", "examples", "replay");
    private static final List<String> LOG_WITH_START =
            List.of(EXAMPLE.resolve("events.jsonl.gz").toString(), "--start=" + EXAMPLE.resolve("start.json"));

    @TempDir
    Path folder;

    private final StringWriter said = new StringWriter();

    private int run(String command, String out, List<String> first, String... rest) {
        List<String> all = new ArrayList<>(List.of(command, "--out=" + folder.resolve(out)));
        all.addAll(first);
        all.addAll(List.of(rest));
        PrintWriter writer = new PrintWriter(said, true);
        return Reanchor.commandLine(Map.of()).setOut(writer).setErr(writer).execute(all.toArray(String[]::new));
    }

    private void succeeds(String command, String out, List<String> first, String... rest) {
        assertThat(run(command, out, first, rest)).as("%s", said).isZero();
    }

    /** The named columns of a CSV file whose fields before the last hold no comma. */
    private List<String> columns(String file, String... names) throws IOException {
        List<String> lines = Files.readAllLines(folder.resolve(file));
        List<String> header = List.of(lines.get(0).split(",", -1));
        return lines.stream()
                .skip(1)
                .map(line -> Stream.of(names)
                        .map(name -> line.split(",", -1)[header.indexOf(name)])
                        .collect(Collectors.joining(",")))
                .toList();
    }

    /** The flags name the policy for replay; compare takes the same ones, and sets plain osr beside it. */
    private void assertSameAsReplay(List<String> input, String policy, String... flags) throws IOException {
        List<String> onBroker = new ArrayList<>(input);
        onBroker.addAll(TestCluster.flags(TestCluster.fresh()));
        succeeds("replay", "replay", onBroker, flags);
        succeeds("compare", "compare", input, flags);

        assertThat(columns(
                        "compare/compare-windows.csv",
                        "policy",
                        "region",
                        "windowEnd",
                        "sessions",
                        "violations",
                        "reconfigure"))
                .filteredOn(row -> row.startsWith(policy + ","))
                .map(row -> row.substring(policy.length() + 1))
                .anyMatch(row -> row.endsWith("true"))
                .isEqualTo(
                        columns("replay/windows.csv", "region", "windowEnd", "sessions", "violations", "reconfigure"));
        JsonNode summary = new ObjectMapper()
                .readTree(folder.resolve("replay/summary.json").toFile());
        String[] totals = {
            "windows",
            "reconfigurations",
            "windowsOverThreshold",
            "violationWindows",
            "sessionsMoved",
            "admissionPlans",
            "reanchorings",
            "interruptions",
            "plans"
        };
        assertThat(columns("compare/compare.csv", totals))
                .last()
                .isEqualTo(Stream.of(totals)
                        .map(name -> summary.get(name).asText())
                        .collect(Collectors.joining(",")));
        assertThat(columns("compare/compare.csv", "secondsOverBudget"))
                .map(Double::valueOf)
                .last()
                .isEqualTo(summary.get("secondsOverBudget").asDouble());
    }

    @Tag(TestCluster.BROKER)
    @Test
    void aLogWithAStartGivesTheWindowsOfAReplay() throws IOException {
        assertSameAsReplay(LOG_WITH_START, "forecast+anticipate", "--scheduler=forecast", "--anticipate", "--seed=7");
    }

    @Tag(TestCluster.BROKER)
    @Test
    void anUntidyLogOverTwoRegionsGivesTheWindowsOfAReplay() throws IOException {
        succeeds(
                "generate",
                "in",
                List.of(
                        "--scenario=commute",
                        "--regions=2",
                        "--sessions=200",
                        "--duration=30m",
                        "--session-length=10m"));
        Path log = folder.resolve("in/events.jsonl");
        List<String> lines = new ArrayList<>(Files.readAllLines(log));
        lines.add(900, lines.remove(400));
        lines.add(600, lines.get(600).replace("2026-01-05", "2031-01-05"));
        lines.add(500, "not an event");
        Files.write(log, lines);
        List<String> input = List.of(
                log.toString(),
                "--network=" + folder.resolve("in/network-1.json"),
                "--network=" + folder.resolve("in/network-2.json"));

        assertSameAsReplay(input, "ssr", "--scheduler=ssr", "--plan-delay=75s", "--window=30s");

        assertThat(said.toString()).contains("2 events were refused", "line 501");
    }

    @Test
    void withNoReconfigurationTheWindowsAreTheIndependentlyComputedOnes() throws IOException {
        succeeds("compare", "out", LOG_WITH_START, "--policy=never");

        List<String> expected = Files.readAllLines(EXAMPLE.resolve("windows-never.csv"));
        assertThat(columns("out/compare-windows.csv", expected.get(0).split(",", -1)))
                .isEqualTo(expected.subList(1, expected.size()));
    }

    @Test
    void aSweepRunsEachPolicyAtEachValueAndSeedWhateverTheThreads() throws IOException {
        List<String> sweep = List.of(
                "--scenario=stadium",
                "--sessions=100",
                "--duration=20m",
                "--policy=reactive,osr+anticipate",
                "--sweep=theta=2,5%",
                "--seeds=2",
                "--seed=4");

        succeeds("compare", "one", sweep, "--threads=1");
        succeeds("compare", "many", sweep, "--threads=8");

        assertThat(columns("one/compare-windows.csv", "policy", "seed", "theta").stream()
                        .distinct())
                .containsExactly(
                        "reactive+theta=2,4,2",
                        "reactive+theta=2,5,2",
                        "reactive+theta=5%,4,5",
                        "reactive+theta=5%,5,5",
                        "osr+anticipate+theta=2,4,2",
                        "osr+anticipate+theta=2,5,2",
                        "osr+anticipate+theta=5%,4,5",
                        "osr+anticipate+theta=5%,5,5");
        for (String file : List.of("compare.csv", "compare-windows.csv", "compare.html")) {
            assertThat(folder.resolve("many").resolve(file))
                    .hasSameBinaryContentAs(folder.resolve("one").resolve(file));
        }
    }

    @Test
    void anticipationCutsReconfigurationsAndViolationsInThePapersCity() throws IOException {
        succeeds(
                "compare", "out", List.of("--scenario=paper", "--duration=2h", "--scheduler=forecast", "--anticipate"));

        List<Integer> plans = columns("out/compare.csv", "reconfigurations").stream()
                .map(Integer::valueOf)
                .toList();
        List<Integer> sums = columns("out/compare.csv", "violationWindows").stream()
                .map(Integer::valueOf)
                .toList();
        assertThat(plans.get(1)).isLessThan(plans.get(0));
        assertThat(2 * sums.get(1)).isLessThan(sums.get(0));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "--seeds=2 | either a log of events or --scenario",
                "events.jsonl | either --network or --start",
                "events.jsonl --start=s.json --sessions=5 | size a scenario, not a log",
                "--scenario=paper --policy=forcast | Did you mean 'forecast'?",
                "--scenario=paper --policy=osr+lamda=2 | Did you mean 'lambda'?",
                "--scenario=paper --policy=osr+lambda=NaN | 'NaN' is not a number",
                "--scenario=paper --policy=periodic+period | period needs a value",
                "--scenario=paper --policy=periodic+period=30 | '30' is not a duration",
                "--scenario=paper --policy=osr+solver=best | --policy 'osr+solver=best'",
                "--scenario=paper --policy=osr,osr | named twice",
                "--scenario=paper --sweep=theta | like theta=1%,2%,3%",
                "--scenario=paper --sweep=anticipation-weight=1,-1 | must be between 0 and 1e9",
                "--scenario=paper --seeds=0 | --seeds must be from 1",
                "--scenario=paper --duration=300d --window=1s | Take a longer --window"
            })
    void badInputIsNamedAndWritesNothing(String args, String message) {
        assertThat(run("compare", "out", List.of(args.split(" ", -1)))).isEqualTo(2);

        assertThat(said.toString()).contains(message);
        assertThat(folder.resolve("out")).doesNotExist();
    }
}

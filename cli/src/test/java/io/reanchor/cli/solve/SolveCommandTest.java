package io.reanchor.cli.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reanchor.cli.Reanchor;
import io.reanchor.model.file.PlanFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
    /** The session is 130 us from its anchor, which makes 960 us. */
    private static final String PROBLEM = """
            network:
              name: town
              ranRttUs: 500
              dataNetworkUs: 100
              roles: {psa: {cpu: 2, processingUs: 50}}
              sites: [{id: west, cpu: 8}, {id: east, cpu: 8}]
              cells: [{id: station}]
              links:
                - {a: west, b: east, delayUs: 120, mbps: 100}
                - {a: station, b: east, delayUs: 10, mbps: 100}
            weights: {activation: 1, migration: 2, routing: 1}
            instances: [{id: psa-1, role: psa, site: west}]
            sessions:
              - {id: tram, cell: station, chain: direct, cpu: 0.1, mbps: 10, latencyUs: 950, instances: [psa-1]}
              - {id: hog, cell: station, chain: direct, cpu: 3, mbps: 10, latencyUs: 950}
            """;

    @TempDir
    Path folder;

    private final StringWriter output = new StringWriter();

    private int run(Object... arguments) {
        PrintWriter both = new PrintWriter(output, true);
        return Reanchor.commandLine(Map.of())
                .setOut(both)
                .setErr(both)
                .execute(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    }

    private Path problem(String name) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), PROBLEM);
    }

    @Test
    void writesThePlanAndShowsWhatItChanges() throws IOException {
        assertThat(run(
                        "solve",
                        problem("town.yaml"),
                        "--solver",
                        "exact",
                        "--actions",
                        "--out",
                        folder.resolve("plans")))
                .isZero();

        assertThat(PlanFile.read(folder.resolve("plans/town.plan.json")).cost().total())
                .isCloseTo(0.5 + 2 + 0.05, within(1e-12));
        assertThat(output.toString().lines().map(line -> line.strip().replaceAll(" +", " ")))
                .contains(
                        "in violation 1 0",
                        "without a place 1 1",
                        "routing 0.650000 0.050000",
                        "total cost 1.150000 2.550000",
                        "Proven optimal.",
                        "Migrates psa-1 to east.",
                        "Rejects hog: it needs 3 CPU, and one psa instance has 2",
                        "2. migrate psa-1 from west to east");
    }

    @Test
    void refusesToWriteTwoPlansToOneFile() throws IOException {
        assertThat(run("solve", problem("a/town.yaml"), problem("b/town.yml"), "--out", folder.resolve("plans")))
                .isEqualTo(2);

        assertThat(output.toString()).contains("would both be written to");
        assertThat(folder.resolve("plans")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "--solver, exakt, Did you mean 'exact'?",
        "--release, 101, must be 0 to 100 %",
        "--attempts, -1, must be 0 or more",
        "--work-limit, -1, must be 0 or more"
    })
    void aBadOptionIsBadInput(String option, String value, String message) throws IOException {
        assertThat(run("solve", problem("town.yaml"), option, value)).isEqualTo(2);
        assertThat(output.toString()).contains(message);
    }

    @Test
    void theBenchmarkPrintsEachOfItsTables() {
        assertThat(run("bench", "solvers", "--problems", 1, "--max-sessions", 50, "--time-limit", "100ms"))
                .isZero();

        assertThat(output.toString())
                .contains("| 50 | `exact` |", "| 50 | set 2 |", "improvement attempts", "more instances | 50 |");
    }

    @Test
    void theBenchmarkSetsACityBesideOneOfTenTimesItsArea() {
        assertThat(run("bench", "solvers", "--only", "area", "--sites", "5,50", "--moved", "--time-limit", "3ms"))
                .isZero();

        assertThat(output.toString()).contains("| 5 | 175 |").containsPattern("\\| 50 \\| 1,750 \\|.* times \\|");
    }

    @Test
    void theLibraryExampleCompilesAndRuns() throws IOException, InterruptedException {
        Process example = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        "../examples/library/PlanATown.java")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();

        // One of two sites, one of four instances, one migration, 10 of 100 us and one session moved, over six.
        assertThat(new String(example.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines())
                .containsExactly(
                        "session tram-7: 960.0 us is over its budget of 950.0 us",
                        "cost 0.4750, optimal: true",
                        "OPEN_SITE east",
                        "MIGRATE_INSTANCE east",
                        "CLOSE_SITE west");
        assertThat(example.waitFor()).isZero();
    }
}

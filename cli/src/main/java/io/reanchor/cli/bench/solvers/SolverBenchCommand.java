package io.reanchor.cli.bench.solvers;

import io.reanchor.model.BadInputException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints the solvers' tables of docs/results.md and docs/paper.md. */
@Command(
        name = "solvers",
        description = "Measure the solvers' plans and speed on generated problems, and print Markdown tables.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor bench solvers --only quality,release,attempts",
            "  JAVA_OPTS=-Xmx2g reanchor bench solvers --only speed",
            "  reanchor bench solvers --only area --sites 30,300 --moved",
            "  reanchor bench solvers --problems 3 --max-sessions 200"
        })
public final class SolverBenchCommand implements Runnable {
    private static final int FEWEST_SESSIONS = 50;
    private static final int FEWEST_SITES = 5;
    private static final int LONG_RUN_FACTOR = 120;

    enum Part {
        QUALITY,
        RELEASE,
        ATTEMPTS,
        SPEED,
        AREA
    }

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description = "Some of quality, release, attempts, speed and area. All if not given.")
    private @Nullable List<Part> only;

    @Option(
            names = "--problems",
            paramLabel = "N",
            description = "Problems of each size, in all parts but speed and area.")
    private int problems = 10;

    @Option(names = "--max-sessions", paramLabel = "N", description = "Leave out larger problems.")
    private int maxSessions = 1_000_000;

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            description = "For each run of timefold. The optimum gets 20 times as long, and area's long run 120 times.")
    private Duration timeLimit = Duration.ofSeconds(1);

    @Option(
            names = "--sites",
            split = ",",
            paramLabel = "N",
            description = "The sizes of area's cities. 50 and 500 if not given.")
    private List<Integer> sites = List.of(50, 500);

    @Option(
            names = "--moved",
            description = "In area, plan for sessions that have moved, in place of a first placement.")
    private boolean moved;

    @Override
    public void run() {
        if (problems < 1 || maxSessions < FEWEST_SESSIONS) {
            throw new BadInputException(
                    "--problems must be at least 1, and --max-sessions at least " + FEWEST_SESSIONS);
        }
        if (Collections.min(sites) < FEWEST_SITES) {
            throw new BadInputException("--sites must each be at least " + FEWEST_SITES);
        }
        PrintWriter out = spec.commandLine().getOut();
        Experiments experiments = new Experiments(problems, maxSessions, out);
        for (Part part : only == null ? List.of(Part.values()) : only) {
            switch (part) {
                case QUALITY -> experiments.quality(timeLimit);
                case RELEASE -> experiments.release();
                case ATTEMPTS -> experiments.attempts();
                case SPEED -> new Speed(maxSessions, out).run();
                case AREA ->
                    new Area(timeLimit.multipliedBy(LONG_RUN_FACTOR), moved, out)
                            .run(sites.stream()
                                    .filter(count -> count <= maxSessions / Problems.SESSIONS_PER_SITE)
                                    .toList());
            }
        }
    }
}

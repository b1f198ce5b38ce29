package io.reanchor.cli;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solvers;
import io.reanchor.solver.worker.Planner;
import io.reanchor.solver.worker.SolverPlanner;
import java.time.Clock;
import java.time.Duration;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How requests are solved. */
@HelpSection(Heading.SOLVING)
public final class PlannerOptions {
    @HelpSection(Heading.MAIN)
    @Option(
            names = "--solver",
            paramLabel = "NAME",
            defaultValue = "dpc",
            completionCandidates = Names.class,
            description = "One of ${COMPLETION-CANDIDATES}, or the class of a solver of your own.")
    private String solver;

    @Option(names = "--seed", paramLabel = "N", defaultValue = "1", description = "The seed of all random choices.")
    private long seed;

    @Option(
            names = "--release",
            paramLabel = "PERCENT",
            description = "The share of healthy sessions that DPC places anew (P_r). The paper's live setting is 30.")
    private @Nullable Integer releasePercent;

    @Option(
            names = "--attempts",
            paramLabel = "N",
            description = "How often DPC tries to improve a plan. The paper's live setting is 1.")
    private @Nullable Integer attempts;

    @Option(
            names = "--time-limit",
            paramLabel = "DURATION",
            defaultValue = "10s",
            description = "The longest that a solver searches under the live clock. A replay bounds it by work.")
    private Duration timeLimit;

    @Option(
            names = "--work-limit",
            paramLabel = "N",
            description = "A repeatable limit on a solver's search. A second is about " + SolveOptions.WORK_PER_SECOND
                    + ". In a replay, " + SolveOptions.DEFAULT_WORK + " if not given.")
    private @Nullable Long workLimit;

    public String solver() {
        return solver;
    }

    public long seed() {
        return seed;
    }

    public Planner planner() {
        return planner(solver, seed);
    }

    /** The same limits, for another solver and seed. */
    public Planner planner(String name, long firstSeed) {
        return new SolverPlanner(name, options().withSeed(firstSeed), Clock.systemUTC());
    }

    public SolveOptions options() {
        SolveOptions options = SolveOptions.DEFAULT.withSeed(seed).withTimeLimit(timeLimit);
        if (releasePercent != null) {
            options = options.withReleasePercent(releasePercent);
        }
        if (attempts != null) {
            options = options.withImprovementAttempts(attempts);
        }
        if (workLimit != null) {
            options = options.withWorkLimit(workLimit);
        }
        return options;
    }

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Solvers.names().iterator();
        }
    }
}

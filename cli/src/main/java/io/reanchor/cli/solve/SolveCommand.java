package io.reanchor.cli.solve;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.file.PlanFile;
import io.reanchor.model.file.ProblemFile;
import io.reanchor.model.file.Spelling;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solver;
import io.reanchor.solver.Solvers;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Solves problem files one after another. */
@Command(
        name = "solve",
        description = "Finds a plan for each problem file, and shows what it changes.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor solve problem.json --out plans",
            "  reanchor solve run/plans/*.problem.json --solver exact --time-limit 1m --out proofs",
            "  reanchor solve problem.json --solver dpc --release 30 --attempts 1 --actions"
        })
public final class SolveCommand implements Runnable {
    private static final Duration DEFAULT_TIME_LIMIT = Duration.ofSeconds(10);

    @Spec
    private CommandSpec spec;

    @Parameters(arity = "1..*", paramLabel = "PROBLEM", description = "Problem files: JSON or YAML, plain or gzipped.")
    private List<Path> files;

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            completionCandidates = SolverNames.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    private String solverName = "auto";

    @Option(
            names = "--time-limit",
            paramLabel = "TIME",
            description = "How long to search for each problem. 10s, unless --work-limit is given.")
    private @Nullable Duration timeLimit;

    @HelpSection(Heading.SOLVING)
    @Option(
            names = "--work-limit",
            paramLabel = "N",
            description = "Stop after N units of work, so that a run repeats exactly. A second is about "
                    + SolveOptions.WORK_PER_SECOND + ".")
    private @Nullable Long workLimit;

    @HelpSection(Heading.SOLVING)
    @Option(names = "--seed", paramLabel = "N", description = "Seeds the solver's random choices.")
    private long seed = SolveOptions.DEFAULT.seed();

    @HelpSection(Heading.SOLVING)
    @Option(
            names = "--release",
            paramLabel = "PERCENT",
            description = "The share of healthy sessions that DPC places anew (P_r). 100 if not given.")
    private @Nullable Integer releasePercent;

    @HelpSection(Heading.SOLVING)
    @Option(
            names = "--attempts",
            paramLabel = "N",
            description =
                    "DPC-UPCR's improvement attempts. If not given, 15, or 0 for dpc-basic and the greedy solvers.")
    private @Nullable Integer attempts;

    @HelpSection(Heading.SOLVING)
    @Option(
            names = "--keep-placed",
            description = "Place only the sessions that have no valid place, and move no other.")
    private boolean keepPlaced;

    @Option(names = "--actions", description = "Print each of the plan's actions.")
    private boolean listActions;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for NAME.plan.json. Without it, nothing is written.")
    private @Nullable Path out;

    static final class SolverNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Solvers.names().iterator();
        }
    }

    @Override
    public void run() {
        Solver solver = Solvers.named(solverName);
        Duration limit = timeLimit == null && workLimit == null ? DEFAULT_TIME_LIMIT : timeLimit;
        SolveOptions options =
                new SolveOptions(seed, limit, workLimit, () -> false, releasePercent, attempts, keepPlaced);
        if (out != null) {
            checkOutput(out);
        }
        try (SolveProgress progress =
                new SolveProgress(spec.commandLine().getErr(), files, options, System::nanoTime)) {
            progress.start();
            for (Path file : files) {
                solve(file, solver, options);
                progress.solvedOne();
            }
        }
    }

    private void solve(Path file, Solver solver, SolveOptions options) {
        PrintWriter terminal = spec.commandLine().getOut();
        Problem problem = ProblemFile.read(file);
        Plan plan = Solvers.solve(solver, problem, options);
        BeforeAndAfter report = new BeforeAndAfter(problem, plan, terminal);
        if (out != null) {
            PlanFile.write(plan, planFile(out, file));
        }
        report.print(file.toString());
        if (listActions) {
            report.printActions();
        }
        if (out != null) {
            terminal.println("  Wrote " + Spelling.printable(planFile(out, file).toString()));
        }
        terminal.println();
        terminal.flush();
    }

    /** Refuses now what would otherwise fail, or overwrite a file, after minutes of solving. */
    private void checkOutput(Path folder) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder + ": is a file, where --out needs a folder");
        }
        Set<Path> inputs = files.stream().map(SolveCommand::whole).collect(Collectors.toSet());
        Map<Path, Path> sources = new HashMap<>();
        for (Path file : files) {
            Path plan = planFile(folder, file);
            Path other = sources.put(plan, file);
            if (other != null && !whole(other).equals(whole(file))) {
                throw new BadInputException(other + " and " + file + " would both be written to " + plan
                        + ". Rename one, or solve them into different folders.");
            }
            if (inputs.contains(whole(plan))) {
                throw new BadInputException(plan + " is given as a problem, and is where the plan for " + file
                        + " would go. Leave it out, or choose another --out.");
            }
        }
    }

    private static Path whole(Path path) {
        return path.toAbsolutePath().normalize();
    }

    private static Path planFile(Path folder, Path problem) {
        String name = String.valueOf(problem.getFileName()).replaceFirst("(?i)(\\.json|\\.ya?ml)?(\\.gz)?$", "");
        return folder.resolve(name + ".plan.json");
    }
}

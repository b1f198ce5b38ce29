package io.reanchor.cli.data;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Network;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.Units;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.model.check.Verdict;
import io.reanchor.model.file.Faults;
import io.reanchor.model.file.Inspection;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.TextInput;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Checks files, alone and against each other. */
@Command(
        name = "validate",
        description = {
            "Checks networks, problems, plans and event logs, and gives each fault with its place.",
            "A plan is also checked against a problem given with it, and a log against the networks. Exit status 2 means"
                    + " errors; warnings alone leave it at 0."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor validate network.yaml",
            "  reanchor validate network.json events.jsonl",
            "  reanchor validate 0001.problem.json 0001.plan.json"
        })
public final class ValidateCommand implements Callable<Integer> {
    private static final int BAD_INPUT = 2;

    @Spec
    private CommandSpec spec;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "Each file's kind is told by its content.")
    private List<Path> files;

    @Option(
            names = {"--network", "--problem"},
            paramLabel = "FILE",
            description = "A network or problem to check the files against; the same as listing it first.")
    private @Nullable List<Path> against;

    @Option(
            names = "--budget-us",
            paramLabel = "N",
            defaultValue = "1000",
            description = "Warn of cells from which a network's chain can never meet this latency budget.")
    private double budget;

    private final List<Network> networks = new ArrayList<>();
    private final List<Problem> problems = new ArrayList<>();
    private boolean failed;

    private record Read(TextInput input, Faults faults, Inspection content) {
        boolean standsAlone() {
            return !(content instanceof Inspection.OfLog || content instanceof Inspection.OfPlan);
        }
    }

    @Override
    public Integer call() {
        Bounds.check("--budget-us", budget, 1, 1e9);
        List<Read> all = Stream.concat(Objects.requireNonNullElse(against, List.<Path>of()).stream(), files.stream())
                .distinct()
                .flatMap(this::read)
                .toList();
        all.stream().filter(Read::standsAlone).forEach(this::check);
        all.stream().filter(read -> !read.standsAlone()).forEach(this::check);
        return failed ? BAD_INPUT : 0;
    }

    private Stream<Read> read(Path file) {
        Faults faults = new Faults(file.toString());
        Set<String> said = new HashSet<>();
        TextInput input = new TextInput(file, null, warning -> {
            if (said.add(warning)) {
                spec.commandLine().getOut().println("warning: " + warning);
            }
        });
        try {
            if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
                throw new BadInputException(file + ": is a pipe or a device. It is read twice, so save it to a file.");
            }
            return Stream.of(new Read(input, faults, Inspection.of(input, faults)));
        } catch (BadInputException unreadable) {
            fail(unreadable);
            return Stream.of();
        }
    }

    private void check(Read read) {
        try {
            String summary = summary(read);
            Faults faults = read.faults();
            print(spec.commandLine().getErr(), "error", faults.errors(), faults.errorCount());
            print(spec.commandLine().getOut(), "warning", faults.warnings(), faults.warningCount());
            failed |= faults.errorCount() > 0;
            spec.commandLine()
                    .getOut()
                    .println(read.input().path() + ": "
                            + (faults.errorCount() > 0 ? Wording.count(faults.errorCount(), "error") : "valid")
                            + (faults.warningCount() > 0 ? ", " + Wording.count(faults.warningCount(), "warning") : "")
                            + (summary.isEmpty() ? "" : " (" + summary + ")"));
        } catch (BadInputException unreadable) {
            fail(unreadable);
        }
    }

    /** Runs the checks that need more than the file's form, and says what the file is. */
    private String summary(Read read) {
        if (read.content() instanceof Inspection.OfNetwork found) {
            networks.add(found.network());
            new Reach(found.network(), read.faults()).checkEveryChain(Units.nanos(budget));
            return "the network " + Wording.of(found.network());
        }
        if (read.content() instanceof Inspection.OfProblem found) {
            Problem problem = found.problem();
            problems.add(problem);
            networks.add(problem.network());
            new Reach(problem.network(), read.faults()).checkSessions(problem.sessions());
            return "a problem of " + Wording.count(problem.sessions().size(), "session") + " on "
                    + Wording.of(problem.network());
        }
        if (read.content() instanceof Inspection.OfPlan found) {
            return plan(found.plan(), read.faults());
        }
        return read.content() instanceof Inspection.OfLog
                ? new LogCheck(networks, problems, read.faults()).run(read.input())
                : "";
    }

    private String plan(Plan plan, Faults faults) {
        String summary =
                "a plan for " + Wording.count(plan.placement().sessions().size(), "session");
        if (problems.size() != 1) {
            return summary + "; give it with its one problem to check it against the rules";
        }
        Verdict verdict = PlanChecker.check(problems.get(0), plan.placement());
        verdict.faults().forEach(fault -> faults.error(0, Spelling.printable(fault)));
        double stated = plan.cost().total();
        if (verdict.valid() && stated != 0 && Math.abs(stated - verdict.cost().total()) > 1e-6) {
            faults.warning(
                    0,
                    "its cost terms add up to " + stated + ", but it costs "
                            + verdict.cost().total());
        }
        return summary
                + String.format(
                        Locale.ROOT, ", which costs %.6f", verdict.cost().total());
    }

    private static void print(PrintWriter out, String level, List<String> kept, long count) {
        kept.forEach(fault -> out.println(level + ": " + fault));
        if (count > kept.size()) {
            out.println("... and " + Wording.count(count - kept.size(), "more " + level));
        }
    }

    private void fail(BadInputException failure) {
        spec.commandLine().getErr().println("error: " + failure.getMessage());
        failed = true;
    }
}

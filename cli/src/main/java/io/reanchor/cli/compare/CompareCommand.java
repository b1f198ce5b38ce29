package io.reanchor.cli.compare;

import io.reanchor.cli.PlannerOptions;
import io.reanchor.cli.data.ScenarioOptions;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.cli.internal.LogInput;
import io.reanchor.cli.stream.PolicyOptions;
import io.reanchor.cli.stream.WindowOptions;
import io.reanchor.console.report.CompareReport;
import io.reanchor.console.report.Trial;
import io.reanchor.load.Feed;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.simulation.NamedPolicy;
import io.reanchor.simulation.Simulation;
import io.reanchor.solver.Solvers;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.region.RegionSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Sets policies side by side. */
@Command(
        name = "compare",
        description = {
            "Compares policies on one log or scenario, with no broker.",
            "It runs the pipeline's own logic, so each policy gives the windows that replay would. A flag like --theta holds for every policy that does not set its own."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor compare --scenario paper --seeds 10 --out out/paper",
            "  reanchor compare events.jsonl --network network.json --out out/mine",
            "  reanchor compare --scenario commute --policy osr,periodic+period=1h,forecast+anticipate --out out/three",
            "  reanchor compare --scenario paper --policy osr,forecast --sweep theta=1%%,2%%,3%%,5%% --out out/theta"
        })
public final class CompareCommand implements Runnable {
    private static final List<String> USUAL = List.of(
            "osr",
            "ssr",
            "reactive",
            "periodic",
            "never",
            "forecast",
            "osr+anticipate",
            "forecast+anticipate",
            "osr+reanchor");

    private static final int MOST_POLICIES = 100;
    private static final int MOST_SEEDS = 1_000;
    private static final int MOST_THREADS = 256;
    private static final long MOST_WINDOWS_IN_A_RUN = 1_000_000;
    private static final long MOST_WINDOWS = 10_000_000;

    @Spec
    private CommandSpec spec;

    @Mixin
    private LogInput log;

    @Option(names = "--scenario", paramLabel = "NAME", description = "In place of a log: paper, commute or stadium.")
    private @Nullable String scenario;

    @Option(
            names = "--policy",
            paramLabel = "POLICY",
            split = ",",
            description =
                    "A scheduler and its flags, like forecast+anticipate or periodic+period=1h+solver=auto. The first is the baseline. Default: every scheduler; with --scheduler, --anticipate or --reanchor, that policy against plain osr.")
    private @Nullable List<String> policies;

    @Option(
            names = "--sweep",
            paramLabel = "FLAG=A,B,...",
            description = "Runs each policy at each value of one flag, such as theta, lambda or anticipation-weight.")
    private @Nullable String sweep;

    @Option(
            names = "--seeds",
            paramLabel = "N",
            description =
                    "How many seeds to run, from --seed on. A seed sets the solver's choices, and a scenario's crowd.")
    private int seeds = 1;

    @HelpSection(Heading.SOLVING)
    @Option(names = "--threads", paramLabel = "N", description = "Runs at once. Default: one for each core.")
    private @Nullable Integer threads;

    @Option(names = "--out", paramLabel = "DIR", description = "Where the report and the CSV files go.")
    private Path out = Path.of("out", "compare");

    @Mixin
    private PolicyOptions policy;

    @Mixin
    private WindowOptions windows;

    @Mixin
    private PlannerOptions planner;

    @Mixin
    private ScenarioOptions size;

    @Override
    public void run() {
        int workers = threads != null
                ? threads
                : Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
        require(seeds >= 1 && seeds <= MOST_SEEDS, "--seeds must be from 1 to " + MOST_SEEDS);
        require(workers >= 1 && workers <= MOST_THREADS, "--threads must be from 1 to " + MOST_THREADS);
        List<PolicyChoice> choices = choices();
        LongFunction<Feed> feeds = feeds();
        Feed feed = feeds.apply(planner.seed());
        RegionSettings regions = windows.region(PolicySettings.DEFAULTS, feed.start());
        int runs = choices.size() * seeds;
        Duration length = length(feed);
        requireFewEnoughWindows(feed, length.toMillis() / regions.windowMillis(), runs);
        ResultFiles.prepare(out);

        PrintWriter err = spec.commandLine().getErr();
        List<Kept> results = Simulation.ofSeeds(feeds)
                .withDevices(windows.device())
                .withRegions(regions)
                .withSolving(planner.options())
                .withSeeds(seeds)
                .withThreads(workers)
                .withoutPlans()
                .withProgress(new TimeLeft(err, length.multipliedBy(runs), System::nanoTime))
                .compare(
                        choices.stream().map(PolicyChoice::policy).toList(),
                        run -> new Kept(
                                run.policy(), new Trial(run.seed(), run.windows(), run.updates()), run.warnings()));
        List<CompareReport.Entry> entries =
                choices.stream().map(choice -> entry(choice, results)).toList();
        ResultFiles.write(out, "Policies on " + feed.name(), entries);
        results.stream()
                .flatMap(run -> run.warnings().stream())
                .distinct()
                .forEach(warning -> err.println("reanchor: " + warning));
        err.flush();

        PrintWriter terminal = spec.commandLine().getOut();
        ResultTable.print(entries, terminal);
        terminal.println();
        terminal.println("Report: " + out.resolve(ResultFiles.REPORT));
        terminal.println("Data:   " + out.resolve(ResultFiles.RUNS) + ", " + out.resolve(ResultFiles.WINDOWS));
        terminal.flush();
    }

    /** What the report needs of one run. */
    private record Kept(NamedPolicy policy, Trial trial, List<String> warnings) {}

    private static CompareReport.Entry entry(PolicyChoice choice, List<Kept> results) {
        return new CompareReport.Entry(
                choice.policy().name(),
                choice.family(),
                choice.swept(),
                results.stream()
                        .filter(run -> run.policy().equals(choice.policy()))
                        .map(Kept::trial)
                        .toList());
    }

    private List<PolicyChoice> choices() {
        NamedPolicy flags = new NamedPolicy("", policy.settings(), Solvers.named(planner.solver()));
        List<PolicyChoice> choices = new ArrayList<>();
        if (policies != null) {
            policies.forEach(text -> choices.add(PolicyChoice.parse(text, flags)));
        } else {
            NamedPolicy plain = flags.with("anticipate", "false").with("reanchor", "false");
            String chosen = flags.settings().shortName();
            boolean named =
                    chosen.contains("+") || spec.commandLine().getParseResult().hasMatchedOption("--scheduler");

            List<String> others = named || sweep != null ? List.of("osr") : USUAL;
            others.forEach(text -> choices.add(PolicyChoice.parse(text, plain)));
            if (!others.contains(chosen)) {
                choices.add(PolicyChoice.parse(chosen, flags));
            }
        }

        String values = sweep;
        List<PolicyChoice> all = values == null
                ? choices
                : choices.stream().flatMap(each -> each.sweep(values).stream()).toList();
        require(
                !all.isEmpty() && all.size() <= MOST_POLICIES,
                "Compare from 1 to " + MOST_POLICIES + " policies at once, not " + all.size() + ".");
        Set<String> names = new HashSet<>();
        all.forEach(each -> require(
                names.add(each.policy().name()),
                "The policy " + Spelling.quoted(each.policy().name()) + " is named twice."));
        return all;
    }

    private LongFunction<Feed> feeds() {
        String name = scenario;
        if (log.events() == null && name != null) {
            require(!log.namesNetwork(), "A scenario brings its own network: leave out --network and --start.");
            return seed -> Feed.of(size.scenario(name, seed));
        }
        if (log.events() == null || name != null) {
            throw new BadInputException("compare needs either a log of events or --scenario, and not both.");
        }
        require(!size.given(), "--sessions, --duration, --regions and --session-length size a scenario, not a log.");
        Feed feed = log.feed();
        return seed -> feed;
    }

    /** A log is read through for this, which also refuses a bad one before any run starts. */
    private Duration length(Feed feed) {
        if (scenario != null) {
            return size.scenario(scenario, planner.seed()).duration();
        }
        Feed.Span span = feed.span();
        return Duration.ofMillis(span.lastMillis() - span.firstMillis());
    }

    private static void requireFewEnoughWindows(Feed feed, long windowsInARegion, int runs) {
        long each = windowsInARegion * feed.networks().size();

        require(
                each <= MOST_WINDOWS_IN_A_RUN && each * runs <= MOST_WINDOWS,
                String.format(
                        Locale.ROOT,
                        "%s makes %,d windows in each of %,d runs. The most is %,d in one and %,d in all. Take a longer --window, or fewer policies or seeds.",
                        feed.name(),
                        each,
                        runs,
                        MOST_WINDOWS_IN_A_RUN,
                        MOST_WINDOWS));
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new BadInputException(message);
        }
    }
}

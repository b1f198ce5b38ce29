package io.reanchor.cli.compare;

import io.reanchor.cli.PlannerOptions;
import io.reanchor.cli.data.ScenarioOptions;
import io.reanchor.cli.stream.PolicyOptions;
import io.reanchor.cli.stream.WindowOptions;
import io.reanchor.load.Feed;
import io.reanchor.load.Timing;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.model.file.ProblemFile;
import io.reanchor.model.file.Spelling;
import io.reanchor.stream.policy.PolicySettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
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
    private static final List<String> USUAL =
            List.of("osr", "ssr", "reactive", "periodic", "never", "forecast", "osr+anticipate", "forecast+anticipate");

    private static final int MOST_POLICIES = 100;
    private static final int MOST_SEEDS = 1_000;
    private static final int MOST_THREADS = 256;
    private static final long MOST_WINDOWS_IN_A_RUN = 1_000_000;
    private static final long MOST_WINDOWS = 10_000_000;

    @Spec
    private CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "EVENTS", description = "A log: one JSON event a line.")
    private @Nullable Path events;

    @Option(
            names = "--network",
            paramLabel = "FILE",
            description = "The log's network, with nothing running yet. Repeat it for more regions.")
    private @Nullable List<Path> networks;

    @Option(
            names = "--start",
            paramLabel = "FILE",
            description = "In place of --network: a problem whose placement holds before the first event.")
    private @Nullable Path start;

    @Option(names = "--scenario", paramLabel = "NAME", description = "In place of a log: paper, commute or stadium.")
    private @Nullable String scenario;

    @Option(
            names = "--policy",
            paramLabel = "POLICY",
            split = ",",
            description =
                    "A scheduler and its flags, like forecast+anticipate or periodic+period=1h+solver=auto. The first is the baseline. Default: every scheduler; with --scheduler or --anticipate, that policy against plain osr.")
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
        List<Contender> contenders = contenders();
        LongFunction<Feed> feeds = feeds();
        Tournament tournament = new Tournament(feeds, windows, planner);
        Feed feed = feeds.apply(planner.seed());
        int runs = contenders.size() * seeds;
        requireFewEnoughWindows(feed, tournament.timing(), runs);
        ResultFiles.prepare(out);

        PrintWriter err = spec.commandLine().getErr();
        Tournament.Results results = tournament.run(contenders, seeds, workers, new Progress(err, runs));
        ResultFiles.write(out, "Policies on " + feed.name(), results.entries());
        results.warnings().forEach(warning -> err.println("reanchor: " + warning));
        err.flush();
        PrintWriter terminal = spec.commandLine().getOut();
        ResultTable.print(results.entries(), terminal);
        terminal.println();
        terminal.println("Report: " + out.resolve(ResultFiles.REPORT));
        terminal.println("Data:   " + out.resolve(ResultFiles.RUNS) + ", " + out.resolve(ResultFiles.WINDOWS));
        terminal.flush();
    }

    private List<Contender> contenders() {
        planner.planner(); // Refuses a bad flag before any policy is blamed for it, as does the next line.
        PolicySettings flags = policy.settings();
        List<Contender> contenders = new ArrayList<>();
        if (policies != null) {
            policies.forEach(text -> contenders.add(Contender.parse(text, policy, planner.solver())));
        } else {
            PolicyOptions plain = policy.with("anticipate", "false");
            boolean anticipates = flags.anticipationWeight() > 0;
            boolean named = anticipates || spec.commandLine().getParseResult().hasMatchedOption("--scheduler");
            String chosen = flags.scheduler() + (anticipates ? "+anticipate" : "");
            List<String> others = named || sweep != null ? List.of("osr") : USUAL;
            others.forEach(text -> contenders.add(Contender.parse(text, plain, planner.solver())));
            if (!others.contains(chosen)) {
                contenders.add(Contender.parse(chosen, policy, planner.solver()));
            }
        }
        String values = sweep;
        List<Contender> all = values == null
                ? contenders
                : contenders.stream()
                        .flatMap(each -> each.sweep(values).stream())
                        .toList();
        require(
                !all.isEmpty() && all.size() <= MOST_POLICIES,
                "Compare from 1 to " + MOST_POLICIES + " policies at once, not " + all.size() + ".");
        Set<String> names = new HashSet<>();
        all.forEach(each ->
                require(names.add(each.name()), "The policy " + Spelling.quoted(each.name()) + " is named twice."));
        return all;
    }

    private LongFunction<Feed> feeds() {
        String name = scenario;
        if (events == null && name != null) {
            require(
                    networks == null && start == null,
                    "A scenario brings its own network: leave out --network and --start.");
            return seed -> Feed.of(size.scenario(name, seed));
        }
        if (events == null || name != null) {
            throw new BadInputException("compare needs either a log of events or --scenario, and not both.");
        }
        require(!size.given(), "--sessions, --duration, --regions and --session-length size a scenario, not a log.");
        Feed feed = log(events);
        return seed -> feed;
    }

    private Feed log(Path file) {
        if (start != null && networks == null) {
            return Feed.of(file, ProblemFile.read(start));
        }
        if (networks != null && start == null) {
            return Feed.of(file, networks.stream().map(NetworkFile::read).toList());
        }
        throw new BadInputException("A log needs either --network or --start, and not both.");
    }

    /** A log is read through for this, which also refuses a bad one before any run starts. */
    private void requireFewEnoughWindows(Feed feed, Timing timing, int runs) {
        long millis;
        if (scenario != null) {
            millis = size.scenario(scenario, planner.seed()).duration().toMillis();
        } else {
            Feed.Span span = feed.span();
            millis = span.lastMillis() - span.firstMillis();
        }
        long each = millis / timing.window().toMillis() * feed.networks().size();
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

    /** Says how far the runs are, every few seconds. */
    private static final class Progress implements LongConsumer {
        private static final long QUIET_NANOS = 5_000_000_000L;

        private final PrintWriter err;
        private final int runs;
        private long spokeNanos = System.nanoTime();

        Progress(PrintWriter err, int runs) {
            this.err = err;
            this.runs = runs;
        }

        @Override
        public void accept(long done) {
            if (done < runs && System.nanoTime() - spokeNanos > QUIET_NANOS) {
                spokeNanos = System.nanoTime();
                err.println(done + " of " + runs + " runs done");
                err.flush();
            }
        }
    }
}

package io.reanchor.cli.replay;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.cli.Shutdown;
import io.reanchor.cli.console.IngestOptions;
import io.reanchor.cli.console.ListenOptions;
import io.reanchor.cli.data.ScenarioOptions;
import io.reanchor.cli.stream.PolicyOptions;
import io.reanchor.console.ConsoleService;
import io.reanchor.console.http.Listener;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.load.Feed;
import io.reanchor.load.Timing;
import io.reanchor.load.scenario.Scenario;
import io.reanchor.model.BadInputException;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.region.LatencyDetail;
import io.reanchor.stream.region.ScriptedCommand;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = {
            "Runs a built-in scenario through the whole pipeline, on a Kafka broker of its own, and serves the console.",
            "With no policy flag and no --regions, it plays the same crowd in two regions: one under the paper's policy, and a twin that re-anchors."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor demo",
            "  reanchor demo --regions 3 --speed 30",
            "  reanchor demo --exit --scenario stadium --out out/stadium"
        })
public final class DemoCommand implements Callable<Integer> {
    private static final Duration TIME_TO_APPROVE = Duration.ofSeconds(45);
    private static final String TWIN_POLICY = "osr+reanchor";
    private static final long WRITE_SECONDS = 10;
    private static final long CHECK_MILLIS = 500;

    @Spec
    private CommandSpec spec;

    @Option(names = "--out", paramLabel = "DIR", defaultValue = "out/demo", description = "Where the results go.")
    private Path out;

    @Option(names = "--exit", description = "Run flat out with no console, and end.")
    private boolean exit;

    @Option(names = "--speed", paramLabel = "TIMES", defaultValue = "60", description = "The pace, in times real time.")
    private double speed;

    @Option(
            names = "--scenario",
            paramLabel = "NAME",
            defaultValue = "commute",
            description = "paper, commute or stadium.")
    private String scenario;

    @Mixin
    private ScenarioOptions size;

    @Mixin
    private RunOptions run;

    @Mixin
    private ListenOptions listening;

    @Mixin
    private IngestOptions ingest;

    @Override
    public Integer call() throws InterruptedException {
        Scenario crowd = size.scenario(scenario, run.seed());
        boolean twins = Stream.concat(PolicyOptions.NAMES.stream(), Stream.of("regions"))
                .noneMatch(name -> spec.commandLine().getParseResult().hasMatchedOption("--" + name));
        Source source = new FeedSource(twins ? Feed.withTwins(crowd) : Feed.of(crowd), null);
        List<ScriptedCommand> script =
                twins ? List.of(reanchoringIn(source.regions().get(1))) : List.of();
        if (exit) {
            try (Replay replay =
                    run.open(null, LatencyDetail.NONE, settings -> settings.withScript(script), source, out)) {
                play(replay, Timing.FLAT_OUT);
            }
        } else {
            serve(source, script);
        }
        return 0;
    }

    /** It comes before the first event, so the region's first placement is made for re-anchoring too. */
    private static ScriptedCommand reanchoringIn(String region) {
        return new ScriptedCommand(
                0,
                OperatorCommand.newBuilder()
                        .setRegion(region)
                        .setId("demo-policy")
                        .setType(CommandType.set_policy)
                        .setPolicy(TWIN_POLICY)
                        .setWho("The demo")
                        .setAt(Instant.EPOCH)
                        .build());
    }

    private void serve(Source source, List<ScriptedCommand> script) throws InterruptedException {
        if (!(speed > 0) || Double.isInfinite(speed)) {
            throw new BadInputException("--speed must be a number above 0. To run flat out, take --exit.");
        }
        Listener listener = listening.listenerOnAnyPort();
        IngestRules rules = ingest.rules();
        CountDownLatch written = new CountDownLatch(1);
        try (Replay replay = run.open(
                        null,
                        LatencyDetail.ALL,
                        settings -> withTimeToApprove(settings).withScript(script),
                        source,
                        out);
                ConsoleService console = ConsoleService.start(replay.cluster(), listener, rules, null);
                Shutdown.Guard ignored = Shutdown.guard(() -> closeOnceWritten(console, written))) {
            say("The console is at " + console.url() + ". Ctrl-C ends the demo.");
            try {
                play(replay, speed);
            } finally {
                written.countDown();
            }
            if (!Shutdown.begun()) {
                say("The scenario is over. The console stays at " + console.url() + " until Ctrl-C.");
            }
            while (console.failure().isEmpty()) {
                Thread.sleep(CHECK_MILLIS);
            }
            throw new IllegalStateException(
                    "the console stopped", console.failure().orElseThrow());
        }
    }

    /** On Ctrl-C the run writes its files for what it has played, and needs the broker until it has. */
    private static void closeOnceWritten(ConsoleService console, CountDownLatch written) throws InterruptedException {
        try (console) {
            if (!written.await(WRITE_SECONDS, TimeUnit.SECONDS)) {
                throw new IllegalStateException("the results were not written in time");
            }
        }
    }

    /** Plans go stale in event time, which here runs too fast for a person to read one. */
    private StreamSettings withTimeToApprove(StreamSettings settings) {
        long millis = Math.max(
                settings.region().approvalMillis(), (long) (Math.min(speed, 1e6) * TIME_TO_APPROVE.toMillis()));
        return settings.withRegion(settings.region().withApprovalMillis(millis));
    }

    private void play(Replay replay, double pace) {
        replay.play(pace, new ProgressLine(spec.commandLine()))
                .print(spec.commandLine().getOut(), out);
    }

    private void say(String line) {
        spec.commandLine().getOut().println(line);
        spec.commandLine().getOut().flush();
    }
}

package io.reanchor.cli.replay;

import io.reanchor.cli.data.ScenarioOptions;
import io.reanchor.load.Feed;
import io.reanchor.load.Timing;
import io.reanchor.stream.region.LatencyDetail;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = "Runs a built-in scenario through the whole pipeline, on a Kafka broker of its own.",
        footerHeading = "%nExamples:%n",
        footer = {"  reanchor demo", "  reanchor demo --exit --scenario stadium --out out/stadium"})
public final class DemoCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--out", paramLabel = "DIR", defaultValue = "out/demo", description = "Where the results go.")
    private Path out;

    @Option(names = "--exit", description = "Run flat out, and end.")
    private boolean exit;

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

    @Override
    public Integer call() {
        Source source = new FeedSource(Feed.of(size.scenario(scenario, run.seed())), null);
        try (Replay replay = run.open(null, LatencyDetail.NONE, UnaryOperator.identity(), source, out)) {
            Summary summary = replay.play(Timing.FLAT_OUT, new ProgressLine(spec.commandLine(), true));
            summary.print(spec.commandLine().getOut(), out);
        }
        return 0;
    }
}

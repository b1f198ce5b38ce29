package io.reanchor.cli.replay;

import io.reanchor.load.Feed;
import io.reanchor.load.Timing;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.model.file.ProblemFile;
import io.reanchor.stream.region.LatencyDetail;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "replay",
        description = {
            "Runs an event log through the pipeline, on Kafka.",
            "With no broker named it starts one of its own. The same log gives the same windows and plans for any number of partitions."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor replay city/events.jsonl --network city/network.json --out out/osr",
            "  reanchor replay events.jsonl --start start.json --scheduler never --out out/never"
        })
public final class ReplayCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "EVENTS", description = "The log: one JSON event a line.")
    private Path events;

    @Option(
            names = "--network",
            paramLabel = "FILE",
            description = "A region's network, with nothing running yet. Repeat it for more regions.")
    private @Nullable List<Path> networks;

    @Option(
            names = "--start",
            paramLabel = "FILE",
            description = "In place of --network: a problem whose placement holds before the first event.")
    private @Nullable Path start;

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "Where the results go.")
    private Path out;

    @Mixin
    private RunOptions run;

    @Override
    public Integer call() {
        Feed feed = feed();
        try (Replay replay = run.open(
                feed.start(), LatencyDetail.NONE, UnaryOperator.identity(), new FeedSource(feed, events), out)) {
            Summary summary = replay.play(Timing.FLAT_OUT, new ProgressLine(spec.commandLine(), false));
            summary.print(spec.commandLine().getOut(), out);
        }
        return 0;
    }

    private Feed feed() {
        if (start != null && networks == null) {
            return Feed.of(events, ProblemFile.read(start));
        }
        if (networks != null && start == null) {
            return Feed.of(events, networks.stream().map(NetworkFile::read).toList());
        }
        throw new BadInputException("replay needs either --network or --start, and not both.");
    }
}

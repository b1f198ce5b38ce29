package io.reanchor.cli.replay;

import io.reanchor.cli.history.Range;
import io.reanchor.cli.history.RangeOptions;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.cli.internal.LogInput;
import io.reanchor.load.Feed;
import io.reanchor.load.Timing;
import io.reanchor.model.BadInputException;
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
        name = "replay",
        description = {
            "Runs an event log, or a time range of a deployment's events, through the pipeline, on Kafka.",
            "With no broker named it starts one of its own. The same log gives the same windows and plans for any number of partitions."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor replay city/events.jsonl --network city/network.json --out out/osr",
            "  reanchor replay events.jsonl --start start.json --scheduler never --out out/never",
            "  reanchor replay --from-topic --bootstrap-servers kafka:9092 --from 2h --theta 20 --out out/try",
            "  reanchor replay --from-topic --audit --config reanchor.yml --out out/audit"
        })
public final class ReplayCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private LogInput log;

    @HelpSection(Heading.HISTORY)
    @Option(
            names = "--from-topic",
            description = "In place of a log: the events and networks of the deployment at --bootstrap-servers.")
    private boolean fromTopic;

    @Mixin
    private RangeOptions times;

    @HelpSection(Heading.HISTORY)
    @Option(
            names = "--audit",
            description =
                    "With --from-topic: apply the live run's plans when it did, and compare the windows. Exit 1 if any differs.")
    private boolean audit;

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "Where the results go.")
    private Path out;

    @Mixin
    private RunOptions run;

    @Override
    public Integer call() {
        if (fromTopic) {
            return replayTopic();
        }
        if (audit || !times.range().equals(Range.ALL)) {
            throw new BadInputException("--audit, --from and --to need --from-topic.");
        }
        Path events = log.events();
        if (events == null) {
            throw new BadInputException("replay needs a log of events, or --from-topic.");
        }
        Feed feed = log.feed();
        try (Replay replay = run.open(
                feed.start(), LatencyDetail.NONE, UnaryOperator.identity(), new FeedSource(feed, events), out)) {
            Summary summary = replay.play(Timing.FLAT_OUT, new ProgressLine(spec.commandLine()));
            summary.print(spec.commandLine().getOut(), out);
        }
        return 0;
    }

    private int replayTopic() {
        if (log.events() != null || log.namesNetwork()) {
            throw new BadInputException("--from-topic takes no log, --network or --start: the topic holds them.");
        }
        TopicReplay replay = new TopicReplay(run, times, out, spec.commandLine());
        if (audit) {
            return replay.audit() ? 0 : 1;
        }
        replay.replay();
        return 0;
    }
}

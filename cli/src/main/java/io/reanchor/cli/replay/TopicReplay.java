package io.reanchor.cli.replay;

import io.reanchor.cli.history.History;
import io.reanchor.cli.history.Range;
import io.reanchor.cli.history.RangeOptions;
import io.reanchor.load.Timing;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.solver.worker.Planner;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.region.LatencyDetail;
import java.nio.file.Path;
import picocli.CommandLine;

/** A replay or an audit of a deployment's own events. It runs on the same brokers, in topics of its own. */
final class TopicReplay {
    private final RunOptions run;
    private final RangeOptions times;
    private final Range range;
    private final Path out;
    private final CommandLine command;
    private final Cluster live;
    private final StreamSettings settings;

    TopicReplay(RunOptions run, RangeOptions times, Path out, CommandLine command) {
        this.run = run;
        this.times = times;
        this.range = times.range();
        this.out = out;
        this.command = command;
        settings = run.settings(null, LatencyDetail.NONE);
        live = run.namedCluster().orElseThrow(() -> new BadInputException("--from-topic needs --bootstrap-servers."));
        live.checkRegistry();
    }

    void replay() {
        Planner planner = run.planner();
        try (History history = times.history(live, settings.device())) {
            if (history.truncated()) {
                command.getErr()
                        .println("reanchor: retention has deleted the beginning of " + history.name()
                                + ". Sessions opened before that are missing.");
            }
            try (Replay replay = run.open(
                    settings.withScript(LiveRun.measurements(live)),
                    planner,
                    new TopicSource(history, range, null),
                    out)) {
                play(replay);
            }
        }
    }

    /** Returns whether the windows are those of the live run. */
    boolean audit() {
        if (range.fromMillis() != Range.ALL.fromMillis()) {
            throw new BadInputException("--audit takes no --from: each plan builds on all that came before it.");
        }
        LiveRun audited = new LiveRun(live);
        audited.requireAlike(settings);
        try (History history = times.history(live, settings.device());
                LivePlans plans = new LivePlans(live)) {
            if (history.truncated()) {
                throw new BadInputException("An audit needs all of " + history.name()
                        + ", and retention has deleted its beginning. Replay a range without --audit.");
            }
            Source source = new TopicSource(history, range, audited);
            StreamSettings asLive =
                    settings.withRegion(audited.withLiveMode(settings.region())).withScript(audited.script());
            try (Replay replay = run.open(asLive, plans, source, out)) {
                play(replay);
                return audited.agreesWith(replay.cluster(), command.getOut());
            }
        }
    }

    private void play(Replay replay) {
        replay.play(Timing.FLAT_OUT, new ProgressLine(command)).print(command.getOut(), out);
    }
}

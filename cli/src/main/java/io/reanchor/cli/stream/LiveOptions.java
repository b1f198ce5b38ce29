package io.reanchor.cli.stream;

import io.reanchor.avro.Mode;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.region.RegionSettings;
import java.time.Duration;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The flags that matter only where the topology runs as a service. */
@HelpSection(Heading.TIME)
public final class LiveOptions {
    enum Clock {
        LIVE,
        REPLAY
    }

    @Option(
            names = "--clock",
            paramLabel = "KIND",
            defaultValue = "live",
            description =
                    "live: events move time, and nothing waits. replay: only watermarks move time, and a region waits for its plan, so the same log gives the same answer.")
    private Clock clock;

    @HelpSection(Heading.MAIN)
    @Option(
            names = "--mode",
            paramLabel = "MODE",
            defaultValue = "auto",
            description = "What a region does with plans until an operator says otherwise: auto, approve or dry-run.")
    private String mode;

    @Option(
            names = "--idle-timeout",
            paramLabel = "TIME",
            defaultValue = "10s",
            description = "How long a partition may be silent before live windows stop waiting for it.")
    private Duration idleTimeout;

    @Option(
            names = "--request-deadline",
            paramLabel = "TIME",
            defaultValue = "60s",
            description = "How long a live request may go unanswered.")
    private Duration deadline;

    @Option(
            names = "--approval-timeout",
            paramLabel = "TIME",
            defaultValue = "15m",
            description = "How long a plan may wait for approval before it is stale, in event time.")
    private Duration approval;

    /** A replay's settings, changed as these flags say. */
    public StreamSettings applyTo(StreamSettings replay) {
        RegionSettings region = replay.region()
                .withMode(mode())
                .withApprovalMillis(Flags.positiveMillis("--approval-timeout", approval));
        if (clock == Clock.LIVE) {
            Flags.require(
                    region.planDelayMillis() == 0,
                    "--plan-delay needs --clock replay: a live plan takes effect on arrival");
            region = region.live(Flags.positiveMillis("--request-deadline", deadline));
        }
        return new StreamSettings(
                replay.device(), region, Flags.positiveMillis("--idle-timeout", idleTimeout), replay.script());
    }

    private Mode mode() {
        return switch (mode.toLowerCase(Locale.ROOT)) {
            case "auto" -> Mode.auto;
            case "approve" -> Mode.approve;
            case "dry-run", "dry_run" -> Mode.dry_run;
            default ->
                throw new BadInputException("--mode: " + Spelling.quoted(mode) + " is not auto, approve or dry-run");
        };
    }
}

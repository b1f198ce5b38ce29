package io.reanchor.cli.history;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.schemas.Cluster;
import io.reanchor.stream.device.DeviceSettings;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a time range of a topic. */
@HelpSection(Heading.HISTORY)
public final class RangeOptions {
    @Option(
            names = "--from",
            paramLabel = "WHEN",
            converter = Moment.class,
            description = "Where the range starts, in event time: 2026-01-05T08:00:00Z, or 2h for two hours ago.")
    private @Nullable Instant from;

    @Option(names = "--to", paramLabel = "WHEN", converter = Moment.class, description = "Where it ends, exclusive.")
    private @Nullable Instant to;

    @Option(
            names = "--idle-timeout",
            paramLabel = "TIME",
            defaultValue = "10s",
            description = "The stream-app's idle timeout. With its grace, it tells which events were late.")
    private Duration idleTimeout;

    /** Opens the deployment's events. The settings give its grace. */
    public History history(Cluster cluster, DeviceSettings device) {
        return new History(cluster, device, idleTimeout.toMillis());
    }

    public Range range() {
        return new Range(
                from == null ? Range.ALL.fromMillis() : from.toEpochMilli(),
                to == null ? Range.ALL.toMillis() : to.toEpochMilli());
    }
}

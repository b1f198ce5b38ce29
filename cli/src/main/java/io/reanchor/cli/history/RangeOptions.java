package io.reanchor.cli.history;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a time range of a topic. */
public final class RangeOptions {
    @Option(
            names = "--from",
            paramLabel = "WHEN",
            converter = Moment.class,
            description = "Where the range starts, in event time: 2026-01-05T08:00:00Z, or 2h for two hours ago.")
    private @Nullable Instant from;

    @Option(names = "--to", paramLabel = "WHEN", converter = Moment.class, description = "Where it ends, exclusive.")
    private @Nullable Instant to;

    public Range range() {
        return new Range(
                from == null ? Range.ALL.fromMillis() : from.toEpochMilli(),
                to == null ? Range.ALL.toMillis() : to.toEpochMilli());
    }
}

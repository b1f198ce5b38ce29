package io.reanchor.cli.stream;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.model.Problem;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.region.LatencyDetail;
import io.reanchor.stream.region.RegionSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the topology, in a replay and in a live run alike. */
@HelpSection(Heading.KAFKA)
public final class StreamOptions {
    @Mixin
    private PolicyOptions policy;

    @Mixin
    private WindowOptions windows;

    @Option(
            names = "--session-latency",
            paramLabel = "WHICH",
            description =
                    "What the session-latency topic carries: all changes, only entries into and exits from violations, or none. Default: all; in a replay on its own broker, none.")
    private @Nullable LatencyDetail latencyDetail;

    /** The settings of a replay. The start, if there is one, gives default weights. */
    public StreamSettings settings(@Nullable Problem start, LatencyDetail defaultDetail) {
        RegionSettings region = windows.region(policy.settings(), start)
                .withLatencyDetail(latencyDetail == null ? defaultDetail : latencyDetail);
        return new StreamSettings(windows.device(), region, StreamSettings.DEFAULTS.idleTimeoutMillis(), List.of());
    }
}

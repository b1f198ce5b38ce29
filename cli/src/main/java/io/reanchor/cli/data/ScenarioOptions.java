package io.reanchor.cli.data;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.load.layout.PaperSizes;
import io.reanchor.load.scenario.Scenario;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that size a scenario, for every command that can run one. */
@HelpSection(Heading.SCENARIO)
public final class ScenarioOptions {
    @Option(
            names = "--sessions",
            paramLabel = "N",
            description = "Sessions in the scenario, over all regions. Default: 1000 for each region.")
    private @Nullable Integer sessions;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            description = "The scenario's length, which its crowd's day follows. Default: 10h; stadium, 5h.")
    private @Nullable Duration duration;

    @Option(
            names = "--regions",
            paramLabel = "N",
            description = "Copies of the city, side by side, each a region. Devices cross between them.")
    private int regions = 1;

    @Option(
            names = "--session-length",
            paramLabel = "TIME",
            description = "Let sessions end after this long on average, and new ones arrive. Default: all stay open.")
    private @Nullable Duration sessionLength;

    public Scenario scenario(String name, long seed) {
        Scenario.Kind kind = Scenario.Kind.named(name);
        return new Scenario(
                kind,
                seed,
                sessions != null ? sessions : PaperSizes.SESSIONS * Math.max(1, Math.min(regions, 1_000)),
                Objects.requireNonNullElse(duration, kind.defaultDuration()),
                regions,
                sessionLength);
    }

    /** Whether any of the flags was given, which is a mistake where a log is played. */
    public boolean given() {
        return sessions != null || duration != null || regions != 1 || sessionLength != null;
    }
}

package io.reanchor.cli.stream;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.model.Problem;
import io.reanchor.model.Weights;
import io.reanchor.model.file.Spelling;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.region.RegionSettings;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that shape a run's answers whatever its scheduler: windows, grace and cost weights. */
@HelpSection(Heading.TIME)
public final class WindowOptions {
    @Option(
            names = "--window",
            paramLabel = "TIME",
            defaultValue = "60s",
            description = "The length of a window, in event time.")
    private Duration window;

    @Option(
            names = "--grace",
            paramLabel = "TIME",
            defaultValue = "10s",
            description = "How long a window waits for events that come out of order.")
    private Duration grace;

    @HelpSection(Heading.SOLVING)
    @Option(
            names = "--weights",
            paramLabel = "SET",
            description =
                    "The cost weights: set1, set2, or terms like activation=0.5,routing=0.5. Default: those of --start, or else set2.")
    private @Nullable String weights;

    @Option(
            names = "--plan-delay",
            paramLabel = "TIME",
            defaultValue = "0",
            description = "In a replay, the event time from a request to its plan's taking effect.")
    private Duration planDelay;

    @Option(
            names = "--device-retention",
            paramLabel = "TIME",
            defaultValue = "365d",
            description = "How long the place of a silent device with no session is remembered.")
    private Duration retention;

    @Option(
            names = "--session-expiry",
            paramLabel = "TIME",
            description = "Close the sessions of a device that has been silent this long. Without it: never.")
    private @Nullable Duration expiry;

    @Option(
            names = "--settling-time",
            paramLabel = "TIME",
            defaultValue = "60s",
            description = "How long the core or an orchestrator may contradict a step before the region believes them.")
    private Duration settling;

    public DeviceSettings device() {
        return new DeviceSettings(
                Flags.millis("--grace", grace),
                Flags.positiveMillis("--device-retention", retention),
                expiry == null ? 0 : Flags.positiveMillis("--session-expiry", expiry));
    }

    /** The settings of a replay in which plans apply by themselves. The start, if there is one, gives default weights. */
    public RegionSettings region(PolicySettings policy, @Nullable Problem start) {
        Flags.require(window.toMillis() >= 1_000, "--window must be at least 1s");
        RegionSettings defaults = RegionSettings.DEFAULTS;
        Weights unlessGiven = start == null ? defaults.weights() : start.weights();
        return defaults.withPolicy(policy)
                .withWindowMillis(Flags.millis("--window", window))
                .withWeights(weights == null ? unlessGiven : Flags.parse("--weights", weights, WindowOptions::weights))
                .withSettlingMillis(Flags.millis("--settling-time", settling))
                .withPlanDelayMillis(Flags.millis("--plan-delay", planDelay));
    }

    private static Weights weights(String text) {
        String typed = text.strip().toLowerCase(Locale.ROOT);
        if (typed.matches("(set[ _-]?)?[12]")) {
            return typed.endsWith("1") ? Weights.SET_1 : Weights.SET_2;
        }
        Map<String, Double> byTerm = new TreeMap<>();
        for (String pair : typed.split("\\s*,\\s*", -1)) {
            Flags.require(
                    pair.matches("\\w+=\\d*\\.?\\d+"),
                    Spelling.quoted(pair) + " is not set1, set2, or a weight like routing=0.2");
            byTerm.put(pair.substring(0, pair.indexOf('=')), Double.valueOf(pair.substring(pair.indexOf('=') + 1)));
        }
        return Weights.of(byTerm);
    }
}

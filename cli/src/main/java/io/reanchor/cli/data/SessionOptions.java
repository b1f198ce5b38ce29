package io.reanchor.cli.data;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.load.importer.SessionRules;
import io.reanchor.model.Demand;
import io.reanchor.model.Units;
import io.reanchor.model.file.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that turn an imported trace into sessions. */
@HelpSection(Heading.TRACKS)
final class SessionOptions {
    private static final int MOST_DEMANDS = 100_000;

    @Option(
            names = "--hysteresis",
            paramLabel = "METRES",
            description = "How much nearer another cell must be for a handover.")
    private double hysteresis = SessionRules.DEFAULT.hysteresisMetres();

    @Option(
            names = "--reach",
            paramLabel = "METRES",
            description = "A position further than this from every cell is dropped.")
    private double reach = SessionRules.DEFAULT.reachMetres();

    @Option(
            names = "--silence",
            paramLabel = "TIME",
            description = "A session closes when its device goes unseen for this long. Default: 10m for positions, 12h"
                    + " for attachments.")
    private @Nullable Duration silence;

    @Option(
            names = "--chains",
            paramLabel = "NAME",
            split = ",",
            defaultValue = "direct,relayed,branched",
            description = "The chains that each session draws from. These four defaults are the paper's.")
    private List<String> chains;

    @Option(
            names = "--cpu",
            paramLabel = "N",
            split = ",",
            defaultValue = "0.01,0.05,0.1",
            description = "Its CPU demands.")
    private List<Double> cpus;

    @Option(names = "--mbps", paramLabel = "N", split = ",", defaultValue = "1,10,50", description = "Its bandwidths.")
    private List<Double> bandwidths;

    @Option(
            names = "--latency-us",
            paramLabel = "N",
            split = ",",
            defaultValue = "950,1000",
            description = "Its budgets.")
    private List<Double> budgets;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed draws the same demands.")
    private long seed = SessionRules.DEFAULT.seed();

    @Option(names = "--sessions", paramLabel = "N", description = "With no trace: the size of the made-up crowd.")
    private int crowd = SessionRules.DEFAULT.crowd();

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            defaultValue = "1h",
            description = "With no trace: how long it moves.")
    private Duration duration;

    SessionRules rules() {
        Bounds.check("--duration, in seconds,", (double) duration.toSeconds(), 1, 365 * 86_400);
        if (silence != null) {
            Bounds.check("--silence, in seconds,", (double) silence.toSeconds(), 1, 365 * 86_400);
        }
        return new SessionRules(
                Bounds.check("--hysteresis", hysteresis, 0, 1e8),
                Bounds.check("--reach", reach, 1, 1e9),
                silence,
                demands(),
                seed,
                (int) Bounds.check("--sessions", crowd, 1, Limits.SESSIONS),
                duration);
    }

    private List<Demand> demands() {
        double mixes = (double) chains.size() * cpus.size() * bandwidths.size() * budgets.size();
        Bounds.check("The number of mixes of --chains, --cpu, --mbps and --latency-us", mixes, 1, MOST_DEMANDS);
        List<Demand> demands = new ArrayList<>();
        for (String chain : chains) {
            for (double cpu : cpus) {
                for (double mbps : bandwidths) {
                    for (double budget : budgets) {
                        demands.add(Demand.of(
                                chain.strip(),
                                Units.microCpu(Bounds.check("--cpu", cpu, 1e-6, 1e6)),
                                Units.kbps(Bounds.check("--mbps", mbps, 0, 1e9)),
                                Units.nanos(Bounds.check("--latency-us", budget, 1, 1e9))));
                    }
                }
            }
        }
        return demands;
    }
}

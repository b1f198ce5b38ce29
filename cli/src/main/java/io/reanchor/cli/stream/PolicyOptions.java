package io.reanchor.cli.stream;

import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.policy.Theta;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a scheduler and tune it. */
public final class PolicyOptions {
    private static final PolicySettings DEFAULTS = PolicySettings.DEFAULTS;

    @Option(names = "--scheduler", paramLabel = "NAME", description = "When to reconfigure: ${COMPLETION-CANDIDATES}.")
    private Scheduler scheduler = DEFAULTS.scheduler();

    @Option(
            names = "--theta",
            paramLabel = "N|N%",
            defaultValue = "3%",
            description = "The most violations tolerated: a number, or a share of the open sessions.")
    private String theta;

    @Option(
            names = "--period",
            paramLabel = "TIME",
            defaultValue = "30m",
            description = "The time between periodic reconfigurations.")
    private Duration period;

    @Option(
            names = "--mu",
            paramLabel = "N",
            description = "The mean of L in the stopping rule. Default: fitted on the windows seen.")
    private @Nullable Double mu;

    @Option(
            names = "--lambda",
            paramLabel = "N",
            description = "The weight of a reconfiguration's cost in the stopping rule.")
    private double lambda = DEFAULTS.lambda();

    public PolicySettings settings() {
        Flags.require(mu == null || (mu >= 0 && mu <= 1e9), "--mu must be between 0 and 1e9");
        Flags.require(lambda >= 0 && lambda <= 1e9, "--lambda must be between 0 and 1e9");
        return new PolicySettings(
                scheduler,
                Flags.parse("--theta", theta, Theta::parse),
                Flags.positiveMillis("--period", period),
                mu,
                lambda);
    }
}

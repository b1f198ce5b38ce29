package io.reanchor.stream.policy;

import org.jspecify.annotations.Nullable;

/**
 * A region's scheduler and its parameters.
 *
 * @param periodMillis the time between periodic reconfigurations
 * @param mu the mean of L, or null to fit it on the windows seen
 * @param lambda how much a reconfiguration's cost weighs in the stopping rule
 */
public record PolicySettings(
        Scheduler scheduler,
        Theta theta,
        long periodMillis,
        @Nullable Double mu,
        double lambda) {
    public static final PolicySettings DEFAULTS =
            new PolicySettings(Scheduler.OSR, Theta.DEFAULT, 1_800_000, null, 0.1);

    public PolicySettings withScheduler(Scheduler newScheduler) {
        return new PolicySettings(newScheduler, theta, periodMillis, mu, lambda);
    }
}

package io.reanchor.stream.policy;

import org.jspecify.annotations.Nullable;

/**
 * When a region reconfigures, and whether its plans look ahead.
 *
 * @param periodMillis the time between periodic reconfigurations
 * @param mu the mean of L, or null to fit it on the windows seen
 * @param lambda how much passing θ weighs in the stopping rule, or null for the scheduler's own
 * @param psi what one affected session costs, or null to fit it on the plans made
 * @param anticipationWeight the weight of the seventh cost term; 0 for plans that do not anticipate
 * @param horizonMillis how far that term looks ahead
 * @param patienceMillis under the forecast, a plan is worth as much as θ violations that last this long
 */
public record PolicySettings(
        Scheduler scheduler,
        Theta theta,
        long periodMillis,
        @Nullable Double mu,
        @Nullable Double lambda,
        @Nullable Double psi,
        double anticipationWeight,
        long horizonMillis,
        long patienceMillis) {
    /** The weight of the seventh term where it is asked for and no weight is given. */
    public static final double USUAL_ANTICIPATION_WEIGHT = 5;

    public static final PolicySettings DEFAULTS =
            new PolicySettings(Scheduler.OSR, Theta.DEFAULT, 1_800_000, null, null, null, 0, 3_600_000, 720_000);

    public PolicySettings withScheduler(Scheduler newScheduler) {
        return new PolicySettings(
                newScheduler, theta, periodMillis, mu, lambda, psi, anticipationWeight, horizonMillis, patienceMillis);
    }

    public PolicySettings withTheta(Theta newTheta) {
        return new PolicySettings(
                scheduler, newTheta, periodMillis, mu, lambda, psi, anticipationWeight, horizonMillis, patienceMillis);
    }

    public PolicySettings withAnticipationWeight(double newWeight) {
        return new PolicySettings(
                scheduler, theta, periodMillis, mu, lambda, psi, newWeight, horizonMillis, patienceMillis);
    }

    double lambdaOrDefault() {
        return lambda != null ? lambda : scheduler.defaultLambda();
    }

    /** As users type it. */
    public String schedulerName() {
        return scheduler.toString();
    }
}

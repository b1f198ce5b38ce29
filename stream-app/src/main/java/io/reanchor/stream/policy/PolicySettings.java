package io.reanchor.stream.policy;

import io.reanchor.model.BadInputException;
import java.util.List;
import java.util.function.Consumer;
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
 * @param plugin a scheduler of your own, which then decides in place of {@code scheduler}; null for none
 * @param reanchor the loop that helps single sessions between plans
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
        long patienceMillis,
        @Nullable SchedulerPlugin plugin,
        ReanchorSettings reanchor) {
    /** The weight of the seventh term where it is asked for and no weight is given. */
    public static final double USUAL_ANTICIPATION_WEIGHT = 5;

    /** More makes fewer re-anchorings, on longer paths. */
    private static final double REANCHOR_RISK_WEIGHT = 2;

    public static final PolicySettings DEFAULTS =
            new PolicySettings(Scheduler.OSR, Theta.DEFAULT, 1_800_000, null, null, null, 0, 3_600_000, 720_000);

    /** With a built-in scheduler and no re-anchoring. */
    public PolicySettings(
            Scheduler scheduler,
            Theta theta,
            long periodMillis,
            @Nullable Double mu,
            @Nullable Double lambda,
            @Nullable Double psi,
            double anticipationWeight,
            long horizonMillis,
            long patienceMillis) {
        this(
                scheduler,
                theta,
                periodMillis,
                mu,
                lambda,
                psi,
                anticipationWeight,
                horizonMillis,
                patienceMillis,
                null,
                ReanchorSettings.DEFAULTS);
    }

    /** The names that {@link #with} takes, which are also the command line's flags. */
    public static List<String> names() {
        return PolicyDraft.NAMES;
    }

    /**
     * A copy with one setting read from text, such as {@code with("theta", "2%")}. A switch takes an empty value, true
     * or false. The value of {@code scheduler} is a built-in name, or the name of a {@link CustomScheduler}'s class.
     *
     * @throws BadInputException for an unknown name, or a value that is not allowed
     */
    public PolicySettings with(String name, String value) {
        return changed(draft -> draft.set(name, value));
    }

    public PolicySettings withScheduler(Scheduler newScheduler) {
        return changed(draft -> draft.schedule(newScheduler, null));
    }

    public PolicySettings withPlugin(SchedulerPlugin newPlugin) {
        return changed(draft -> draft.schedule(Scheduler.NEVER, newPlugin));
    }

    public PolicySettings withTheta(Theta newTheta) {
        return changed(draft -> draft.theta = newTheta);
    }

    public PolicySettings withAnticipationWeight(double newWeight) {
        return changed(draft -> draft.anticipationWeight = newWeight);
    }

    /** The scheduler as users type it, and as each window names it. */
    public String schedulerName() {
        return plugin != null ? plugin.name() : scheduler.toString();
    }

    /** The scheduler and the switches that are on, like {@code osr+reanchor}. */
    public String shortName() {
        return schedulerName() + (anticipationWeight > 0 ? "+anticipate" : "") + (reanchor.on() ? "+reanchor" : "");
    }

    /** What a session's risk of going over budget costs. With re-anchoring that risk means a move, not a violation. */
    public double riskWeight() {
        return anticipationWeight == 0 && reanchor.on() ? REANCHOR_RISK_WEIGHT : anticipationWeight;
    }

    /** Under the scheduler {@code never}, not even re-anchoring brings a reconfiguration. */
    public boolean neverReconfigures() {
        return scheduler == Scheduler.NEVER && plugin == null;
    }

    double lambdaOrDefault() {
        return lambda != null ? lambda : scheduler.defaultLambda();
    }

    private PolicySettings changed(Consumer<PolicyDraft> change) {
        PolicyDraft draft = new PolicyDraft(this);
        change.accept(draft);
        return draft.settings();
    }
}

package io.reanchor.stream.policy;

import io.reanchor.avro.RuleInputs;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Timeline;
import java.util.List;
import java.util.Locale;

/** One region's scheduler, with what it has learned. It learns the same under every scheduler, so one can switch. */
public final class Policy {
    /** The paper's μ over its θ. A fitted μ far below θ would make the rule fire on noise. */
    private static final double MU_FLOOR = 0.9;

    private final PolicySettings settings;
    private final RunningMean violationsSeen = new RunningMean(120);
    private final RunningMean sessionsMoved = new RunningMean(10);
    private final RunningMean planCost = new RunningMean(10);
    private long periodStartMillis = Timeline.NO_TIME;

    public Policy(PolicySettings settings) {
        this.settings = settings;
    }

    /** The region's first window starts. */
    public void started(long timeMillis) {
        periodStartMillis = timeMillis;
    }

    /** Learns from a closed window of a region that has a placement, and decides. */
    public Decision windowClosed(long endMillis, int sessions, int violations) {
        int theta = settings.theta().of(sessions);
        violationsSeen.add(violations);
        return switch (settings.scheduler()) {
            case NEVER -> new Decision(false, "The scheduler never reconfigures.");
            case PERIODIC ->
                endMillis - periodStartMillis >= settings.periodMillis()
                        ? new Decision(true, "The period is over.")
                        : new Decision(false, "The period is not over.");
            case REACTIVE -> new Decision(violations > theta, againstTheta(violations, theta) + ".");
            case OSR -> osr(sessions, violations, theta);
        };
    }

    /** The region has asked for the plan that the scheduler wanted. */
    public void requested(long timeMillis) {
        periodStartMillis = timeMillis;
    }

    /** A reconfiguration has taken effect. */
    public void reconfigured(int moved, double cost) {
        sessionsMoved.add(moved);
        planCost.add(cost);
    }

    private Decision osr(int sessions, int violations, int theta) {
        Double given = settings.mu();
        double mu = given != null ? given : Math.max(violationsSeen.orElse(0), MU_FLOOR * theta);
        StoppingRule rule = StoppingRule.poisson(mu, theta);
        double moved = sessionsMoved.orElse(2.0 * theta);
        double penalty = settings.lambda() * sessions * planCost.orElse(0.25);
        double threshold = rule.osrThreshold(moved, penalty);
        boolean early = violations > 0 && violations >= threshold;
        String reason = againstTheta(violations, theta);
        if (violations == 0) {
            reason = "No session is in violation";
        } else if (violations <= theta) {
            reason += String.format(
                    Locale.ROOT,
                    early ? ", but has reached the threshold of %.1f" : ", and below the threshold of %.1f",
                    threshold);
        }
        RuleInputs inputs = new RuleInputs(threshold, mu, rule.withinTheta(), rule.partialMean(), moved, penalty);
        return new Decision(violations > theta || early, reason + ".", inputs, null);
    }

    private static String againstTheta(int violations, int theta) {
        return "L_t = " + violations + (violations > theta ? " is above" : " is within") + " θ = " + theta;
    }

    public void write(BinaryOut out) {
        out.number(periodStartMillis);
        List.of(violationsSeen, sessionsMoved, planCost).forEach(mean -> mean.write(out));
    }

    public void read(BinaryIn in) {
        periodStartMillis = in.number();
        List.of(violationsSeen, sessionsMoved, planCost).forEach(mean -> mean.read(in));
    }
}

package io.reanchor.stream.policy;

import io.reanchor.avro.RuleInputs;
import io.reanchor.avro.WindowForecast;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.List;
import java.util.Locale;

/** The three schedulers that may stop before θ is passed, and the estimates that they share. */
final class StoppingSchedulers {
    /** The paper's μ over its θ. A fitted μ far below θ would make the rule fire on noise. */
    private static final double MU_FLOOR = 0.9;

    /** Before any plan: a typical cost under the paper's weights. */
    private static final double PRIOR_COST = 0.25;

    private PolicySettings settings;
    private final long windowMillis;
    private final RunningMean violationsSeen = new RunningMean(120);
    private final RunningMean sessionsMoved = new RunningMean(10);
    private final RunningMean planCost = new RunningMean(10);

    /** Σ L_t since the placement last changed. */
    private long violationsBorne;

    StoppingSchedulers(PolicySettings settings, long windowMillis) {
        this.settings = settings;
        this.windowMillis = windowMillis;
    }

    void switchTo(PolicySettings next) {
        settings = next;
    }

    void sawWindow(int violations) {
        violationsSeen.add(violations);
        violationsBorne += violations;
    }

    void placementChanged() {
        violationsBorne = 0;
    }

    void sawPlan(int moved, double cost) {
        sessionsMoved.add(moved);
        planCost.add(cost);
    }

    Decision osr(int violations, int theta) {
        StoppingRule rule = StoppingRule.poisson(mu(theta), theta);
        double threshold = rule.osrThreshold(moved(theta), penalty(theta));
        return decide(violations, theta, inputs(threshold, rule, theta, penalty(theta)));
    }

    Decision ssr(int violations, int theta) {
        StoppingRule rule = StoppingRule.poisson(mu(theta), theta);
        double penalty = settings.lambdaOrDefault() * moved(theta);
        return decide(violations, theta, inputs(rule.ssrThreshold(penalty), rule, theta, penalty));
    }

    /**
     * With a true forecast, equation (36) stops whenever L is not expected to rise, however low it is. So it is heard
     * only once waiting costs as much as a plan: by the expected loss (1 − F)·λ·E[C_rec], or by the violations borne
     * since the last one.
     */
    Decision forecast(int violations, int theta, Forecaster.Forecast next) {
        StoppingRule rule = StoppingRule.normal(next.mean(), next.deviation(), theta);
        double chance = 1 - rule.withinTheta();
        boolean risky = chance * settings.lambdaOrDefault() >= 1;
        boolean weary = (double) violationsBorne * windowMillis >= (double) theta * settings.patienceMillis();
        double threshold = risky || weary ? Math.max(1, rule.osrThreshold(moved(theta), penalty(theta))) : theta + 1.0;
        boolean reconfigure = violations > theta || violations >= threshold;
        String outlook;
        if (violations > theta || violations == 0) {
            outlook = "";
        } else if (reconfigure && !risky) {
            outlook = ", but has added up to " + violationsBorne + " since the last plan, and waiting gains nothing";
        } else {
            outlook = (reconfigure ? ", but" : ", and") + " the next window passes θ with a chance of "
                    + Math.round(100 * chance) + " %";
        }
        return new Decision(
                reconfigure,
                standing(violations, theta) + outlook + ".",
                inputs(threshold, rule, theta, penalty(theta)),
                new WindowForecast(next.mean(), next.deviation(), chance));
    }

    private static Decision decide(int violations, int theta, RuleInputs inputs) {
        boolean early = violations > 0 && violations >= inputs.getThreshold();
        String against = violations > theta || violations == 0
                ? ""
                : String.format(
                        Locale.ROOT,
                        early ? ", but has reached the threshold of %.1f" : ", and below the threshold of %.1f",
                        inputs.getThreshold());
        return new Decision(violations > theta || early, standing(violations, theta) + against + ".", inputs, null);
    }

    static String standing(int violations, int theta) {
        return violations == 0
                ? "No session is in violation"
                : "L_t = " + violations + (violations > theta ? " is above" : " is within") + " θ = " + theta;
    }

    private RuleInputs inputs(double threshold, StoppingRule rule, int theta, double penalty) {
        return RuleInputs.newBuilder()
                .setThreshold(threshold)
                .setMean(rule.mean())
                .setWithinTheta(rule.withinTheta())
                .setPartialMean(rule.partialMean())
                .setExpectedMoved(moved(theta))
                .setExpectedPenalty(penalty)
                .build();
    }

    private double mu(int theta) {
        Double given = settings.mu();
        return given != null ? given : Math.max(violationsSeen.orElse(0), MU_FLOOR * theta);
    }

    /** E[S_r]. A plan that is forced moves at least the sessions that forced it. */
    private double moved(int theta) {
        return Math.max(theta + 1.0, sessionsMoved.orElse(2.0 * theta));
    }

    /**
     * λ·E[C_rec]/Ψ. Unless given, Ψ is E[C_rec]/(E[S_r] − θ), at which the loss of equation (33) has no jump at θ
     * when λ is 1. Any fixed Ψ suits only one size of region and one set of weights.
     */
    private double penalty(int theta) {
        Double psi = settings.psi();
        return settings.lambdaOrDefault() * (psi != null ? planCost.orElse(PRIOR_COST) / psi : moved(theta) - theta);
    }

    void write(BinaryOut out) {
        out.number(violationsBorne);
        List.of(violationsSeen, sessionsMoved, planCost).forEach(mean -> mean.write(out));
    }

    void read(BinaryIn in) {
        violationsBorne = in.number();
        List.of(violationsSeen, sessionsMoved, planCost).forEach(mean -> mean.read(in));
    }
}

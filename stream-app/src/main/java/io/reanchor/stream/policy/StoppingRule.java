package io.reanchor.stream.policy;

import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;

/**
 * The one-step look-ahead rule, for a given distribution of the next window's L.
 *
 * @param withinTheta F = P(L ≤ θ)
 * @param partialMean M = Σ l·P(L = l) over l ≤ θ
 */
record StoppingRule(double mean, double withinTheta, double partialMean) {
    private static final NormalDistribution STANDARD = NormalDistribution.of(0, 1);

    /** For a Poisson L, where l·P(L = l) = μ·P(L = l − 1). */
    static StoppingRule poisson(double mu, int theta) {
        if (mu <= 0) {
            return new StoppingRule(0, 1, 0);
        }
        PoissonDistribution next = PoissonDistribution.of(mu);
        return new StoppingRule(mu, next.cumulativeProbability(theta), mu * next.cumulativeProbability(theta - 1));
    }

    /** For an L that is the sum of many sessions' chances, and so close to a rounded normal. */
    static StoppingRule normal(double mean, double deviation, int theta) {
        double z = (theta + 0.5 - mean) / Math.max(deviation, 1e-9);
        double within = STANDARD.cumulativeProbability(z);
        double partialMean = mean * within - deviation * STANDARD.density(z);
        return new StoppingRule(mean, within, Math.max(0, Math.min(partialMean, within * theta)));
    }

    /**
     * The L_t from which stopping costs no more than waiting one window: equation (36), solved for L_t.
     *
     * @param expectedMoved E[S_r]
     * @param expectedPenalty λ·E[C_rec]/Ψ
     */
    double osrThreshold(double expectedMoved, double expectedPenalty) {
        return partialMean + (1 - withinTheta) * (expectedMoved - expectedPenalty);
    }

    /** The skeptical rule's threshold, where passing θ costs λ·E[S_r] and waiting earns nothing. */
    double ssrThreshold(double expectedPenalty) {
        return partialMean - (1 - withinTheta) * expectedPenalty;
    }
}

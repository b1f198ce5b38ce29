package io.reanchor.stream.policy;

import org.apache.commons.statistics.distribution.PoissonDistribution;

/**
 * The one-step look-ahead rule, for a given distribution of the next window's L.
 *
 * @param withinTheta F = P(L ≤ θ)
 * @param partialMean M = Σ l·P(L = l) over l ≤ θ
 */
record StoppingRule(double withinTheta, double partialMean) {
    /** For a Poisson L, where l·P(L = l) = μ·P(L = l − 1). */
    static StoppingRule poisson(double mu, int theta) {
        if (mu <= 0) {
            return new StoppingRule(1, 0);
        }
        PoissonDistribution next = PoissonDistribution.of(mu);
        return new StoppingRule(next.cumulativeProbability(theta), mu * next.cumulativeProbability(theta - 1));
    }

    /** The L_t from which stopping costs no more than waiting one window: equation (36), solved for L_t. */
    double osrThreshold(double expectedMoved, double expectedPenalty) {
        return partialMean + (1 - withinTheta) * (expectedMoved - expectedPenalty);
    }
}

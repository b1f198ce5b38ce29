package io.reanchor.stream.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoppingRuleTest {
    @ParameterizedTest
    @CsvSource({
        "27, 30, 60, 20, 0.755310, 18.723567, 28.511165",
        "27, 30, 200, 20, 0.755310, 18.723567, 62.767756",
        "2700, 3000, 6000, 2000, 1.000000, 2699.999980, 2700.000007",
        "5, 30, 60, 20, 1.000000, 5.000000, 5.000000"
    })
    void osrThresholdsAreTheIndependentlyComputedOnes(
            double mu, int theta, double moved, double penalty, double within, double partialMean, double threshold) {
        StoppingRule rule = StoppingRule.poisson(mu, theta);

        assertThat(rule.withinTheta()).isCloseTo(within, within(1e-6));
        assertThat(rule.partialMean()).isCloseTo(partialMean, within(1e-6));
        assertThat(rule.osrThreshold(moved, penalty)).isCloseTo(threshold, within(1e-6));
    }

    @Test
    void theSkepticalRuleStopsEarlierByThePriceOfPassingTheta() {
        assertThat(StoppingRule.poisson(27, 30).ssrThreshold(6))
                .isCloseTo(18.723567 - 6 * (1 - 0.755310), within(1e-5));
    }

    @Test
    void aNormalForecastAgreesWithALargePoissonOfTheSameMeanAndVariance() {
        StoppingRule exact = StoppingRule.poisson(2_950, 3_000);

        StoppingRule near = StoppingRule.normal(2_950, Math.sqrt(2_950), 3_000);

        assertThat(near.withinTheta()).isCloseTo(exact.withinTheta(), within(0.002));
        assertThat(near.partialMean()).isCloseTo(exact.partialMean(), within(5.0));
    }

    @Test
    void aSureForecastIsWithinThetaOrNot() {
        assertThat(StoppingRule.normal(30, 0, 30)).isEqualTo(new StoppingRule(30, 1, 30));
        assertThat(StoppingRule.normal(31, 0, 30)).isEqualTo(new StoppingRule(31, 0, 0));
    }
}

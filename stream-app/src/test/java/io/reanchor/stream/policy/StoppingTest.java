package io.reanchor.stream.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reanchor.stream.policy.Forecaster.Forecast;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class StoppingTest {
    private static final long MINUTE = 60_000;

    private static StoppingSchedulers under(Scheduler scheduler) {
        return new StoppingSchedulers(PolicySettings.DEFAULTS.withScheduler(scheduler), MINUTE);
    }

    private static StoppingSchedulers osrGiven(double mu, double lambda, double psi) {
        return new StoppingSchedulers(
                new PolicySettings(Scheduler.OSR, Theta.DEFAULT, 1, mu, lambda, psi, 0, 1, 1), MINUTE);
    }

    @Test
    void theRuleLearnsWhatPlansMoveAndCost() {
        StoppingSchedulers stopping = osrGiven(27, 2, 0.03);
        stopping.sawPlan(40, 0.2);
        stopping.sawPlan(80, 0.4);

        Decision decision = stopping.osr(28, 30);

        assertThat(decision.rule().getExpectedMoved()).isEqualTo(60);
        assertThat(decision.rule().getExpectedPenalty()).isCloseTo(20, within(1e-9));
        assertThat(decision.rule().getThreshold()).isCloseTo(28.511165, within(1e-6));
        assertThat(decision.reconfigure()).isFalse();
        assertThat(stopping.osr(29, 30).reconfigure()).isTrue();
    }

    @Test
    void aThresholdAboveThetaStillActsOnceThetaIsPassed() {
        StoppingSchedulers stopping = osrGiven(27, 1, 0.01);
        stopping.sawPlan(200, 0.2);

        assertThat(stopping.osr(30, 30).reconfigure()).isFalse();
        assertThat(stopping.osr(31, 30).reconfigure()).isTrue();
    }

    @Test
    void nothingIsReconfiguredWithNoViolation() {
        assertThat(osrGiven(0, 1, 1).osr(0, 30).reconfigure()).isFalse();
        assertThat(under(Scheduler.SSR).ssr(0, 0).reconfigure()).isFalse();
        assertThat(under(Scheduler.FORECAST)
                        .forecast(0, 30, new Forecast(90, 1))
                        .reconfigure())
                .isFalse();
    }

    @Property(tries = 200, seed = "1")
    void byDefaultOsrActsCloseToThetaWhateverItHasSeen(
            @ForAll @IntRange(min = 4, max = 30_000) int theta,
            @ForAll @IntRange(max = 1_000_000) int moved,
            @ForAll @IntRange(max = 30_000) int seen) {
        StoppingSchedulers stopping = under(Scheduler.OSR);
        stopping.sawWindow(seen);
        stopping.sawPlan(moved, 0.3);

        assertThat(stopping.osr(1, theta).rule().getThreshold()).isBetween(0.75 * theta, theta + 1e-6);
    }

    @Test
    void muFollowsTheWindowsSeenButNotFarBelowTheta() {
        StoppingSchedulers stopping = under(Scheduler.OSR);

        stopping.sawWindow(2);
        assertThat(stopping.osr(2, 30).rule().getMean()).isEqualTo(27);
        stopping.sawWindow(78);
        assertThat(stopping.osr(78, 30).rule().getMean()).isEqualTo(40);
    }

    @Test
    void ssrActsSoonerThanOsr() {
        assertThat(under(Scheduler.SSR).ssr(19, 30).reconfigure()).isTrue();
        assertThat(under(Scheduler.SSR).ssr(18, 30).reconfigure()).isFalse();
        assertThat(under(Scheduler.OSR).osr(26, 30).reconfigure()).isFalse();
    }

    @Test
    void theForecastWaitsNearThetaIfItIsSafeAndActsFarBelowItBeforeASurge() {
        StoppingSchedulers stopping = under(Scheduler.FORECAST);

        assertThat(stopping.forecast(29, 30, new Forecast(27, 1)).reconfigure()).isFalse();
        Decision surge = stopping.forecast(16, 30, new Forecast(45, 4));
        assertThat(surge.reconfigure()).isTrue();
        assertThat(surge.reason())
                .isEqualTo("L_t = 16 is within θ = 30, but the next window passes θ with a chance of 100 %.");
    }

    @Test
    void theForecastEndsAPlateauOnceItHasCostTwelveMinutesAtTheta() {
        StoppingSchedulers stopping = under(Scheduler.FORECAST);
        Forecast level = new Forecast(14.9, 1);
        IntStream.range(0, 23).forEach(window -> stopping.sawWindow(15));
        assertThat(stopping.forecast(15, 30, level).reconfigure()).isFalse();

        stopping.sawWindow(15);

        assertThat(stopping.forecast(15, 30, level).reconfigure()).isTrue();
        stopping.placementChanged();
        assertThat(stopping.forecast(15, 30, level).reconfigure()).isFalse();
    }
}

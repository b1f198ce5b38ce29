package io.reanchor.console.view;

import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.RuleInputs;
import io.reanchor.avro.WindowForecast;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A closed window. The stopping rule's inputs and the forecast of the next window are null where there are none. */
public record WindowView(
        Instant windowEnd,
        int sessions,
        int violations,
        int waiting,
        int unserved,
        int theta,
        int instances,
        int activeSites,
        double standingCost,
        String scheduler,
        boolean reconfigure,
        @Nullable Long requestId,
        @Nullable String purpose,
        String reason,
        @Nullable Double threshold,
        @Nullable Double mean,
        @Nullable Double withinTheta,
        @Nullable Double partialMean,
        @Nullable Double expectedMoved,
        @Nullable Double expectedPenalty,
        @Nullable Double forecastMean,
        @Nullable Double forecastDeviation,
        @Nullable Double chanceOverTheta,
        double secondsOverBudget,
        int sessionsMoved,
        int reanchorings,
        int reanchoringsShown,
        int interruptions,
        long lateEvents,
        long ignoredEvents) {

    /** The constructor of release 0.1.0. */
    public WindowView(
            Instant windowEnd,
            int sessions,
            int violations,
            int waiting,
            int unserved,
            int theta,
            int instances,
            int activeSites,
            double standingCost,
            String scheduler,
            boolean reconfigure,
            @Nullable Long requestId,
            @Nullable String purpose,
            String reason,
            @Nullable Double threshold,
            @Nullable Double mean,
            @Nullable Double withinTheta,
            @Nullable Double partialMean,
            @Nullable Double expectedMoved,
            @Nullable Double expectedPenalty,
            @Nullable Double forecastMean,
            @Nullable Double forecastDeviation,
            @Nullable Double chanceOverTheta) {
        this(
                windowEnd,
                sessions,
                violations,
                waiting,
                unserved,
                theta,
                instances,
                activeSites,
                standingCost,
                scheduler,
                reconfigure,
                requestId,
                purpose,
                reason,
                threshold,
                mean,
                withinTheta,
                partialMean,
                expectedMoved,
                expectedPenalty,
                forecastMean,
                forecastDeviation,
                chanceOverTheta,
                0,
                0,
                0,
                0,
                0,
                0,
                0);
    }

    public static WindowView of(QosWindow window) {
        Purpose purpose = window.getPurpose();
        RuleInputs rule = window.getRule();
        WindowForecast forecast = window.getForecast();
        return new WindowView(
                window.getWindowEnd(),
                window.getSessions(),
                window.getViolations(),
                window.getWaiting(),
                window.getUnserved(),
                window.getTheta(),
                window.getInstances(),
                window.getActiveSites(),
                Math.rint(window.getStandingCost() * 1e4) / 1e4,
                window.getScheduler(),
                window.getReconfigure(),
                window.getRequestId(),
                purpose == null ? null : Json.word(purpose),
                window.getReason(),
                rule == null ? null : rounded(rule.getThreshold()),
                rule == null ? null : rounded(rule.getMean()),
                rule == null ? null : rounded(rule.getWithinTheta()),
                rule == null ? null : rounded(rule.getPartialMean()),
                rule == null ? null : rounded(rule.getExpectedMoved()),
                rule == null ? null : rounded(rule.getExpectedPenalty()),
                forecast == null ? null : rounded(forecast.getMean()),
                forecast == null ? null : rounded(forecast.getDeviation()),
                forecast == null ? null : rounded(forecast.getChanceOverTheta()),
                window.getSecondsOverBudget(),
                window.getSessionsMoved(),
                window.getReanchorings(),
                window.getReanchoringsShown(),
                window.getInterruptions(),
                window.getLateEvents(),
                window.getIgnoredEvents());
    }

    /** JSON has no infinity, which a rule that never acts early may give. */
    private static @Nullable Double rounded(double value) {
        return Double.isFinite(value * 1e4) ? Math.rint(value * 1e4) / 1e4 : null;
    }
}

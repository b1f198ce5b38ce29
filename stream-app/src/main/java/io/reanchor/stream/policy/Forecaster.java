package io.reanchor.stream.policy;

import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out the next window's L from each session's chance of being over budget by then. It checks each forecast
 * against what follows, and corrects later ones for what the mobility model leaves out: sessions that open and close,
 * and crowds that move together.
 */
final class Forecaster {
    private static final int BIAS_MEMORY = 30;
    private static final int SPREAD_MEMORY = 120;

    /** Keeps a quiet spell from making the forecast sure of itself. */
    private static final double LEAST_VARIANCE = 0.05;

    record Forecast(double mean, double deviation) {}

    private final RunningMean bias = new RunningMean(BIAS_MEMORY);
    private final RunningMean squaredError = new RunningMean(SPREAD_MEMORY);
    private final RunningMean modelVariance = new RunningMean(SPREAD_MEMORY);

    /** The last forecast before its correction, or null if it cannot be judged. */
    private @Nullable Forecast unjudged;

    /** The model must have just observed these sessions, of which so many count in L_t. */
    Forecast next(Mobility mobility, Iterable<? extends Tracked> sessions, int violations) {
        if (unjudged != null) {
            double error = violations - unjudged.mean();
            double left = error - bias.orElse(0);
            squaredError.add(left * left);
            modelVariance.add(unjudged.deviation() * unjudged.deviation());
            bias.add(error);
        }
        Mobility.Departures moving = mobility.departures(false);
        Mobility.Departures resting = mobility.departures(true);
        double mean = 0;
        double variance = LEAST_VARIANCE;
        for (Tracked session : sessions) {
            if (session.cell() != NetworkIndex.NONE) {
                double chance = (Mobility.rests(session.trail()) ? resting : moving).chanceOverBudget(session);
                mean += chance;
                variance += chance * (1 - chance);
            }
        }
        unjudged = new Forecast(mean, Math.sqrt(variance));
        double spread = (squaredError.orElse(0) + LEAST_VARIANCE) / (modelVariance.orElse(0) + LEAST_VARIANCE);
        return new Forecast(Math.max(0, mean + bias.orElse(0)), Math.sqrt(variance * spread));
    }

    /** The last forecast assumed that nothing would be done, and that no longer holds. */
    void overtaken() {
        unjudged = null;
    }

    void write(BinaryOut out) {
        List.of(bias, squaredError, modelVariance).forEach(mean -> mean.write(out));
        out.flag(unjudged != null);
        if (unjudged != null) {
            out.real(unjudged.mean()).real(unjudged.deviation());
        }
    }

    void read(BinaryIn in) {
        List.of(bias, squaredError, modelVariance).forEach(mean -> mean.read(in));
        unjudged = in.flag() ? new Forecast(in.real(), in.real()) : null;
    }
}

package io.reanchor.connect;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.file.Limits;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A link's latest one-way delays, which tell a change that lasts from jitter. */
final class DelaySamples {
    private static final int LEAST_SAMPLES = 10;
    private static final double LEAST_CHANGE_MICROS = 5;

    /** This share of the samples at either end counts as outliers. */
    private static final double OUTLIERS = 0.1;

    private final ProbeRules rules;

    /** The fewest of the newest samples that are enough, and that span {@code changeAfter}. */
    private final NavigableMap<Long, Double> micros = new TreeMap<>();

    DelaySamples(ProbeRules rules) {
        this.rules = rules;
    }

    void add(long timeMillis, double roundTripSeconds) {
        micros.put(timeMillis, Math.min(Limits.DELAY_MICROS, roundTripSeconds * 1e6 / 2));
        while (micros.size() > LEAST_SAMPLES && spansEnough(requireNonNull(micros.higherKey(micros.firstKey())))) {
            micros.pollFirstEntry();
        }
    }

    private boolean spansEnough(long fromMillis) {
        return micros.lastKey() - fromMillis >= rules.changeAfterMillis();
    }

    boolean enough() {
        return micros.size() >= LEAST_SAMPLES && spansEnough(micros.firstKey());
    }

    /** Whether their median is beyond the tolerance of this delay, however they scatter. */
    boolean differFrom(double delayMicros) {
        Double median = medianMicros();
        return median != null && Math.abs(median - delayMicros) > tolerated(delayMicros);
    }

    private double tolerated(double delayMicros) {
        return Math.max(LEAST_CHANGE_MICROS, rules.tolerance() * delayMicros);
    }

    void clear() {
        micros.clear();
    }

    /** To a tenth of a microsecond. Null with no sample. */
    @Nullable
    Double medianMicros() {
        double[] sorted = sorted();
        return sorted.length == 0
                ? null
                : Math.rint(5 * (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2])) / 10;
    }

    /** Whether nearly all samples lie to one side of this delay, by more than the tolerance and than their own spread explains. */
    boolean contradict(double delayMicros) {
        if (!enough()) {
            return false;
        }
        double[] sorted = sorted();
        int outliers = (int) (OUTLIERS * (sorted.length - 1));
        double low = sorted[outliers];
        double high = sorted[sorted.length - 1 - outliers];
        double margin = tolerated(delayMicros);
        // Queues only add delay, so jitter has a long upper tail, and only the near half of the spread is a fair
        // margin.
        double median = sorted[sorted.length / 2];
        return delayMicros < low - Math.max(margin, median - low)
                || delayMicros > high + Math.max(margin, high - median);
    }

    private double[] sorted() {
        return micros.values().stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray();
    }
}

package io.reanchor.console.report;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.reanchor.schemas.totals.Totals;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code report.html} of several policies on one log or scenario, after the paper's figures 8 to 10. */
public final class CompareReport {
    /** A longer run is drawn with several windows to a point. */
    private static final int MOST_POINTS = 1_500;

    private CompareReport() {}

    /**
     * A policy and its runs, one for each seed.
     *
     * @param family the policy without the swept setting; a sweep joins a family's members with a line
     * @param swept that setting's value, as typed, or null if there is no sweep
     */
    public record Entry(
            String name, String family, @Nullable String swept, List<Trial> trials) {}

    /** @param waitedAtFirst the part of Σ L_t from before a first placement, on the first seed */
    @SuppressWarnings("ArrayRecordComponent") // Only written out as JSON.
    record Page(
            long[] seeds,
            long regions,
            long waitedAtFirst,
            long windowsPerPoint,
            long[] seconds,
            List<Policy> policies) {}

    record Run(@JsonUnwrapped Trial.Figures figures, double secondsOverBudget, long reanchorings, long interruptions) {
        static Run of(Trial trial) {
            Totals totals = trial.totals();
            return new Run(trial.figures(), totals.secondsOverBudget(), totals.reanchorings(), totals.interruptions());
        }
    }

    record Policy(
            String name,
            String family,
            @Nullable String swept,
            List<Run> runs,
            Curves curves,
            @Nullable Calibration calibration) {}

    /**
     * All regions together. The first three show the first seed, and leave out the wait for a first placement.
     *
     * @param runningSum Σ L_t so far, as a mean over the seeds
     */
    @SuppressWarnings("ArrayRecordComponent") // Only written out as JSON.
    record Curves(long[] violations, long[] theta, boolean[] reconfigure, double[] runningSum) {}

    /** Every entry has the same seeds, and all runs of one seed have the same windows. */
    public static void write(Path file, String title, List<Entry> entries) throws IOException {
        OfflinePage.write(file, title, "compare-report.js", page(entries));
    }

    static Page page(List<Entry> entries) {
        List<Trial> trials = entries.get(0).trials();
        long[] ends = trials.stream()
                .flatMap(trial -> trial.windows().stream())
                .mapToLong(Trial.Window::endMillis)
                .distinct()
                .sorted()
                .toArray();
        int stride = Math.max(1, (ends.length + MOST_POINTS - 1) / MOST_POINTS);
        long[] seconds = new long[(ends.length + stride - 1) / stride];
        Arrays.setAll(seconds, point -> ends[Math.min(ends.length, (point + 1) * stride) - 1] / 1_000);
        return new Page(
                trials.stream().mapToLong(Trial::seed).toArray(),
                trials.get(0).windows().stream()
                        .map(Trial.Window::region)
                        .distinct()
                        .count(),
                trials.get(0).windows().stream()
                        .filter(window -> !window.placed())
                        .mapToLong(Trial.Window::violations)
                        .sum(),
                stride,
                seconds,
                entries.stream()
                        .map(entry -> new Policy(
                                entry.name(),
                                entry.family(),
                                entry.swept(),
                                entry.trials().stream().map(Run::of).toList(),
                                curves(entry.trials(), ends, stride, seconds.length),
                                Calibration.of(entry.trials().stream()
                                        .flatMap(trial -> trial.forecasts.stream())
                                        .toList())))
                        .toList());
    }

    private static Curves curves(List<Trial> trials, long[] ends, int stride, int points) {
        long[] violations = new long[ends.length];
        long[] theta = new long[ends.length];
        boolean[] reconfigure = new boolean[points];
        for (Trial.Window window : trials.get(0).windows()) {
            int place = Arrays.binarySearch(ends, window.endMillis());
            violations[place] += window.placed() ? window.violations() : 0;
            theta[place] += window.theta();
            reconfigure[place / stride] |= window.reconfigure();
        }
        long[] sums = new long[points];
        for (Trial trial : trials) {
            trial.windows()
                    .forEach(window ->
                            sums[Arrays.binarySearch(ends, window.endMillis()) / stride] += window.violations());
        }
        Arrays.parallelPrefix(sums, Long::sum);
        return new Curves(
                peaks(violations, stride, points),
                peaks(theta, stride, points),
                reconfigure,
                Arrays.stream(sums)
                        .mapToDouble(sum -> Math.rint(10.0 * sum / trials.size()) / 10)
                        .toArray());
    }

    private static long[] peaks(long[] values, int stride, int points) {
        long[] peaks = new long[points];
        for (int place = 0; place < values.length; place++) {
            peaks[place / stride] = Math.max(peaks[place / stride], values[place]);
        }
        return peaks;
    }
}

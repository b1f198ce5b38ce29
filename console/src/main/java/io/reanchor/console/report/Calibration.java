package io.reanchor.console.report;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.console.view.PlanSummary;
import io.reanchor.console.view.WindowView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How each window's forecast compared with the window that followed. A forecast assumes that nothing is done, so one
 * that a new placement overtook is left out.
 *
 * @param bias the mean of forecast minus outcome
 * @param error the mean absolute error
 * @param naiveError the same for the guess that L stays as it is
 * @param withinTwoDeviations the share of outcomes that close to the forecast
 * @param brier the mean squared error of the chance of passing θ
 * @param bySize groups of equally many forecasts, smallest first: the mean forecast and the mean outcome
 * @param byChance bands of the chance of passing θ: the mean chance, and how often it happened
 */
record Calibration(
        int forecasts,
        double bias,
        double error,
        double naiveError,
        double withinTwoDeviations,
        double brier,
        List<Group> bySize,
        List<Group> byChance) {
    private static final int SIZE_GROUPS = 10;
    private static final double[] CHANCE_BANDS = {0.01, 0.05, 0.2, 0.5, 0.8};

    record Group(int forecasts, double expected, double observed) {}

    record Pair(double mean, double deviation, double chance, int before, int outcome, int passed) {}

    /** Null if no forecast can be judged. The windows are one region's, in order. */
    static @Nullable Calibration of(List<WindowView> windows, Collection<PlanSummary> plans) {
        return of(pairs(windows, plans));
    }

    static @Nullable Calibration of(List<Pair> pairs) {
        if (pairs.isEmpty()) {
            return null;
        }
        return new Calibration(
                pairs.size(),
                mean(pairs, pair -> pair.mean - pair.outcome),
                mean(pairs, pair -> Math.abs(pair.mean - pair.outcome)),
                mean(pairs, pair -> Math.abs(pair.before - pair.outcome)),
                mean(pairs, pair -> Math.abs(pair.mean - pair.outcome) <= 2 * pair.deviation ? 1 : 0),
                mean(pairs, pair -> Math.pow(pair.chance - pair.passed, 2)),
                bySize(pairs),
                byChance(pairs));
    }

    static List<Pair> pairs(List<WindowView> windows, Collection<PlanSummary> plans) {
        TreeSet<Instant> placements = plans.stream()
                .filter(plan -> plan.in(PlanState.applied) && !plan.madeFor(Purpose.admission))
                .map(PlanSummary::time)
                .collect(Collectors.toCollection(TreeSet::new));
        List<Pair> pairs = new ArrayList<>();
        for (int i = 1; i < windows.size(); i++) {
            WindowView made = windows.get(i - 1);
            WindowView next = windows.get(i);
            if (made.forecastMean() != null
                    && made.forecastDeviation() != null
                    && made.chanceOverTheta() != null
                    && placements.subSet(made.windowEnd(), next.windowEnd()).isEmpty()) {
                pairs.add(new Pair(
                        made.forecastMean(),
                        made.forecastDeviation(),
                        made.chanceOverTheta(),
                        made.violations(),
                        next.violations(),
                        next.violations() > next.theta() ? 1 : 0));
            }
        }
        return pairs;
    }

    private static List<Group> bySize(List<Pair> pairs) {
        List<Pair> sorted =
                pairs.stream().sorted(Comparator.comparingDouble(Pair::mean)).toList();
        int groups = Math.min(SIZE_GROUPS, sorted.size());
        return IntStream.range(0, groups)
                .mapToObj(i -> sorted.subList(i * sorted.size() / groups, (i + 1) * sorted.size() / groups))
                .map(group -> new Group(group.size(), mean(group, Pair::mean), mean(group, Pair::outcome)))
                .toList();
    }

    private static List<Group> byChance(List<Pair> pairs) {
        Map<Long, List<Pair>> bands = pairs.stream()
                .collect(Collectors.groupingBy(
                        pair -> Arrays.stream(CHANCE_BANDS)
                                .filter(edge -> pair.chance >= edge)
                                .count(),
                        TreeMap::new,
                        Collectors.toList()));
        return bands.values().stream()
                .map(band -> new Group(band.size(), mean(band, Pair::chance), mean(band, Pair::passed)))
                .toList();
    }

    private static double mean(List<Pair> pairs, ToDoubleFunction<Pair> value) {
        return pairs.stream().mapToDouble(value).average().orElseThrow();
    }
}

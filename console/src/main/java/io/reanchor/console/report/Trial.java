package io.reanchor.console.report;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.console.view.PlanSummary;
import io.reanchor.console.view.WindowView;
import io.reanchor.schemas.totals.Totals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** One policy's run on one seed, cut down to what a comparison needs. */
public final class Trial {
    private final long seed;
    private final Totals totals;
    private final Figures figures;
    private final List<Window> windows;
    final List<Calibration.Pair> forecasts = new ArrayList<>();

    /**
     * A run's totals, counted as {@code summary.json} counts them.
     *
     * @param low reconfigurations asked for at an L_t of up to half of θ
     * @param medium those at up to three quarters
     * @param high those at up to θ
     * @param forced those above θ
     * @param violationsAtReconfigurations the sum of L_t over all four kinds
     * @param violationWindows Σ L_t
     * @param standingCost the mean over the windows
     */
    public record Figures(
            long reconfigurations,
            long low,
            long medium,
            long high,
            long forced,
            long violationsAtReconfigurations,
            long windowsOverThreshold,
            long violationWindows,
            long sessionsMoved,
            double standingCost,
            long admissionPlans,
            long failedPlans,
            double servedShare) {}

    /**
     * What a comparison keeps of a window.
     *
     * @param placed false while nothing runs, when every session waits for the first placement
     */
    public record Window(
            String region,
            long endMillis,
            int sessions,
            int violations,
            int theta,
            boolean reconfigure,
            boolean placed) {}

    private record Key(String region, long requestId) {}

    /** Regions may be mixed in both lists, each region's records being in order. */
    public Trial(long seed, List<QosWindow> all, List<PlanUpdate> updates) {
        this.seed = seed;
        List<QosWindow> sorted = all.stream()
                .sorted(Comparator.comparing(QosWindow::getWindowEnd).thenComparing(QosWindow::getRegion))
                .toList();
        List<PlanSummary> applied = updates.stream()
                .filter(update -> update.getState() == PlanState.applied)
                .map(update -> PlanSummary.of(null, update))
                .toList();
        totals = Totals.of(sorted, updates);
        figures = figures(totals, sorted, applied);

        windows = sorted.stream()
                .map(each -> new Window(
                        each.getRegion(),
                        each.getWindowEnd().toEpochMilli(),
                        each.getSessions(),
                        each.getViolations(),
                        each.getTheta(),
                        each.getReconfigure(),
                        each.getInstances() > 0))
                .toList();
        sorted.stream()
                .filter(window -> window.getForecast() != null)
                .collect(Collectors.groupingBy(
                        QosWindow::getRegion, TreeMap::new, Collectors.mapping(WindowView::of, Collectors.toList())))
                .forEach((region, own) -> forecasts.addAll(Calibration.pairs(
                        own,
                        applied.stream()
                                .filter(plan -> plan.region().equals(region))
                                .toList())));
    }

    private static Figures figures(Totals totals, List<QosWindow> windows, List<PlanSummary> applied) {
        Set<Key> reconfigurations = applied.stream()
                .filter(PlanSummary::reconfiguration)
                .map(plan -> new Key(plan.region(), plan.id()))
                .collect(Collectors.toSet());
        List<QosWindow> asking = windows.stream()
                .filter(window -> window.getRequestId() != null
                        && reconfigurations.contains(new Key(window.getRegion(), window.getRequestId())))
                .toList();
        return new Figures(
                totals.reconfigurations(),
                upTo(0.5, asking),
                upTo(0.75, asking) - upTo(0.5, asking),
                upTo(1, asking) - upTo(0.75, asking),
                asking.size() - upTo(1, asking),
                asking.stream().mapToLong(QosWindow::getViolations).sum(),
                totals.windowsOverThreshold(),
                totals.violationWindows(),
                totals.sessionsMoved(),
                totals.standingCost(),
                totals.admissionPlans(),
                totals.failedPlans(),
                totals.servedShare());
    }

    private static long upTo(double shareOfTheta, List<QosWindow> windows) {
        return windows.stream()
                .filter(window -> window.getViolations() <= shareOfTheta * window.getTheta())
                .count();
    }

    public long seed() {
        return seed;
    }

    public Totals totals() {
        return totals;
    }

    public Figures figures() {
        return figures;
    }

    /** In order of time, then of region. */
    public List<Window> windows() {
        return windows;
    }
}

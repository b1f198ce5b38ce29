package io.reanchor.console.report;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.console.view.PlanSummary;
import io.reanchor.console.view.WindowView;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The {@code report.html} of one run: its figures, L_t against θ, why each window acted or waited, and the plans. */
public final class RunReport {
    private RunReport() {}

    record Run(Totals totals, List<Region> regions) {}

    record Region(
            String name,
            Totals totals,
            ColumnTable windows,
            List<PlanSummary> plans,
            @Nullable Calibration calibration) {}

    record Totals(long windows, long reconfigurations, long windowsOverTheta, long violationWindows, long moved) {
        static Totals of(List<WindowView> windows, List<PlanSummary> plans) {
            List<PlanSummary> applied = plans.stream()
                    .filter(plan -> plan.reconfiguration() && plan.in(PlanState.applied))
                    .toList();
            return new Totals(
                    windows.size(),
                    applied.size(),
                    windows.stream()
                            .filter(window -> window.violations() > window.theta())
                            .count(),
                    windows.stream().mapToLong(WindowView::violations).sum(),
                    applied.stream()
                            .mapToLong(plan -> Objects.requireNonNullElse(plan.sessionsMoved(), 0))
                            .sum());
        }

        Totals plus(Totals other) {
            return new Totals(
                    windows + other.windows,
                    reconfigurations + other.reconfigurations,
                    windowsOverTheta + other.windowsOverTheta,
                    violationWindows + other.violationWindows,
                    moved + other.moved);
        }
    }

    /** Writes the report. Regions may be mixed in both lists; each region's updates are in the order of the topic. */
    public static void write(Path file, String title, List<QosWindow> windows, List<PlanUpdate> updates)
            throws IOException {
        OfflinePage.write(file, title, "run-report.js", run(windows, updates));
    }

    static Run run(List<QosWindow> windows, List<PlanUpdate> updates) {
        Map<String, SortedMap<Long, PlanSummary>> plans = new HashMap<>();
        for (PlanUpdate update : updates) {
            plans.computeIfAbsent(update.getRegion(), region -> new TreeMap<>())
                    .compute(update.getRequestId(), (id, earlier) -> PlanSummary.of(earlier, update));
        }
        Map<String, List<WindowView>> byRegion = windows.stream()
                .sorted(Comparator.comparing(QosWindow::getWindowEnd))
                .collect(Collectors.groupingBy(
                        QosWindow::getRegion, TreeMap::new, Collectors.mapping(WindowView::of, Collectors.toList())));
        List<Region> regions = new ArrayList<>();
        byRegion.forEach((name, own) -> {
            List<PlanSummary> made =
                    List.copyOf(plans.getOrDefault(name, new TreeMap<>()).values());
            regions.add(new Region(name, Totals.of(own, made), ColumnTable.of(own), made, Calibration.of(own, made)));
        });
        regions.sort(Comparator.comparingLong((Region region) -> -region.totals.windowsOverTheta)
                .thenComparingLong(region -> -region.totals.violationWindows));
        return new Run(regions.stream().map(Region::totals).reduce(new Totals(0, 0, 0, 0, 0), Totals::plus), regions);
    }
}

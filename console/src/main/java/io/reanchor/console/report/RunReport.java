package io.reanchor.console.report;

import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.console.view.PlanSummary;
import io.reanchor.console.view.WindowView;
import io.reanchor.schemas.totals.Totals;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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
            String policy,
            Totals totals,
            ColumnTable windows,
            List<PlanSummary> plans,
            @Nullable Calibration calibration) {}

    /** Writes the report. Regions may be mixed in both lists; each region's updates are in the order of the topic. */
    public static void write(Path file, String title, List<QosWindow> windows, List<PlanUpdate> updates)
            throws IOException {
        write(file, title, windows, updates, Map.of());
    }

    /** The same, with each region's policy. A region that has none here is shown with its scheduler alone. */
    public static void write(
            Path file, String title, List<QosWindow> windows, List<PlanUpdate> updates, Map<String, String> policies)
            throws IOException {
        OfflinePage.write(file, title, "run-report.js", run(windows, updates, policies));
    }

    static Run run(List<QosWindow> windows, List<PlanUpdate> updates, Map<String, String> policies) {
        Map<String, List<PlanUpdate>> updatesByRegion =
                updates.stream().collect(Collectors.groupingBy(PlanUpdate::getRegion));
        List<Region> regions = windows.stream()
                .sorted(Comparator.comparing(QosWindow::getWindowEnd))
                .collect(Collectors.groupingBy(QosWindow::getRegion, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(own -> region(
                        own.getKey(),
                        policies.getOrDefault(
                                own.getKey(), own.getValue().get(0).getScheduler()),
                        own.getValue(),
                        updatesByRegion.getOrDefault(own.getKey(), List.of())))
                .sorted(Comparator.comparingLong((Region region) -> -region.totals.windowsOverThreshold())
                        .thenComparingLong(region -> -region.totals.violationWindows()))
                .toList();
        return new Run(Totals.of(windows, updates), regions);
    }

    private static Region region(String name, String policy, List<QosWindow> windows, List<PlanUpdate> updates) {
        SortedMap<Long, PlanSummary> byId = new TreeMap<>();
        updates.forEach(
                update -> byId.compute(update.getRequestId(), (id, earlier) -> PlanSummary.of(earlier, update)));
        List<PlanSummary> plans = List.copyOf(byId.values());
        List<WindowView> views = windows.stream().map(WindowView::of).toList();
        return new Region(
                name, policy, Totals.of(windows, updates), ColumnTable.of(views), plans, Calibration.of(views, plans));
    }
}

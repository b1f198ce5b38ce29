package io.reanchor.cli.replay;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.console.report.RunReport;
import io.reanchor.model.file.CsvWriter;
import io.reanchor.model.file.OutputFile;
import io.reanchor.schemas.totals.Totals;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes what a run leaves in its output folder. */
final class RunFiles {
    static final String DEAD_LETTERS = "dead-letters.csv";

    private RunFiles() {}

    static Summary write(
            Path out, String title, long events, Results results, PlanFolder plans, List<RefusedEvent> refusals) {
        results.windows.sort(Comparator.comparing(QosWindow::getWindowEnd).thenComparing(QosWindow::getRegion));
        results.updates.sort(Comparator.comparing(PlanUpdate::getTime).thenComparing(PlanUpdate::getRegion));
        Map<String, String> policies = results.policies();
        Summary summary = new Summary(
                events,
                Totals.of(results.windows, results.updates),
                results.deadLetters.size(),
                plans.sessionsRejected(),
                byRegion(results, policies));
        try {
            plans.publish();
            results.steps.publish(out);
            writeWindows(out.resolve("windows.csv"), results.windows);
            writeDeadLetters(out.resolve(DEAD_LETTERS), refusals);
            String json = new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(summary);
            OutputFile.write(out.resolve("summary.json"), writer -> writer.write(json + "\n"));
            RunReport.write(out.resolve("report.html"), title, results.windows, results.updates, policies);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write to " + out, e);
        }
        return summary;
    }

    private static SortedMap<String, Summary.OfRegion> byRegion(Results results, Map<String, String> policies) {
        Map<String, List<PlanUpdate>> updates =
                results.updates.stream().collect(Collectors.groupingBy(PlanUpdate::getRegion));
        SortedMap<String, Summary.OfRegion> regions = new TreeMap<>();
        results.windows.stream()
                .collect(Collectors.groupingBy(QosWindow::getRegion))
                .forEach((region, windows) -> regions.put(
                        region,
                        new Summary.OfRegion(
                                policies.getOrDefault(region, windows.get(0).getScheduler()),
                                Totals.of(windows, updates.getOrDefault(region, List.of())),
                                windows.stream()
                                        .filter(window -> window.getInstances() == 0)
                                        .mapToLong(QosWindow::getViolations)
                                        .sum())));
        return regions;
    }

    private static void writeWindows(Path file, List<QosWindow> windows) {
        try (CsvWriter csv = CsvWriter.create(
                file,
                "region",
                "windowEnd",
                "sessions",
                "violations",
                "reconfigure",
                "waiting",
                "unserved",
                "theta",
                "threshold",
                "lateEvents",
                "instances",
                "standingCost",
                "reason",
                "secondsOverBudget",
                "sessionsMoved",
                "reanchorings",
                "interruptions")) {
            for (QosWindow window : windows) {
                csv.row(
                        window.getRegion(),
                        window.getWindowEnd(),
                        window.getSessions(),
                        window.getViolations(),
                        window.getReconfigure(),
                        window.getWaiting(),
                        window.getUnserved(),
                        window.getTheta(),
                        window.getRule() == null
                                ? null
                                : rounded(window.getRule().getThreshold()),
                        window.getLateEvents(),
                        window.getInstances(),
                        rounded(window.getStandingCost()),
                        window.getReason(),
                        BigDecimal.valueOf(window.getSecondsOverBudget()).setScale(3, RoundingMode.HALF_EVEN),
                        window.getSessionsMoved(),
                        window.getReanchorings(),
                        window.getInterruptions());
            }
        }
    }

    private static BigDecimal rounded(double value) {
        return BigDecimal.valueOf(value).setScale(6, RoundingMode.HALF_EVEN);
    }

    /** The broker goes with the run, so each letter's content is kept here. With none there is no file. */
    private static void writeDeadLetters(Path file, List<RefusedEvent> letters) throws IOException {
        Files.deleteIfExists(file);
        if (!letters.isEmpty()) {
            try (CsvWriter csv = CsvWriter.create(file, "source", "line", "reason", "record")) {
                letters.forEach(each -> csv.row(each.source(), each.line(), each.reason(), each.record()));
            }
        }
    }
}

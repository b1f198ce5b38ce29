package io.reanchor.cli.replay;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.reanchor.cli.internal.FigureTable;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.totals.Totals;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A run in figures, as {@code summary.json} has them.
 *
 * @param sessionsRejected sessions that any plan rejected
 * @param regions the same totals for each region
 */
record Summary(
        long events,
        @JsonUnwrapped Totals totals,
        int deadLetters,
        int sessionsRejected,
        SortedMap<String, OfRegion> regions) {
    /** More regions than this are added up on the terminal. */
    private static final int MOST_COLUMNS = 4;

    /**
     * One region's share of the run.
     *
     * @param policy the one in force at the end
     * @param waitedAtFirst the part of Σ L_t from before the first placement, which no policy can avoid
     */
    record OfRegion(String policy, @JsonUnwrapped Totals totals, long waitedAtFirst) {}

    private record Row(String label, Function<OfRegion, String> cell) {
        static Row count(String label, ToDoubleFunction<Totals> figure) {
            return new Row(label, region -> FigureTable.number(figure.applyAsDouble(region.totals()), 0));
        }
    }

    private static final List<Row> ROWS = List.of(
            Row.count("Seconds over budget", Totals::secondsOverBudget),
            Row.count("Sessions over budget (sum of L_t)", Totals::violationWindows),
            new Row("  before the first placement", region -> FigureTable.number((double) region.waitedAtFirst(), 0)),
            Row.count("Windows over tolerance (theta)", Totals::windowsOverThreshold),
            Row.count("Sessions moved", Totals::sessionsMoved),
            Row.count("Re-anchorings", Totals::reanchorings),
            Row.count("Interruptions", Totals::interruptions),
            Row.count("Reconfigurations", Totals::reconfigurations),
            new Row(
                    "Standing cost",
                    region -> FigureTable.number(region.totals().standingCost(), 4)),
            new Row(
                    "Sessions served",
                    region -> FigureTable.percent(region.totals().servedShare())));

    void print(PrintWriter out, Path folder) {
        out.println();
        FigureTable.print(table(), out);
        out.println();
        line(out, "Events", "%,d in %,d windows", events, totals.windows());
        if (totals.admissionPlans() > 0) {
            line(out, "Admission plans", "%,d, for new sessions alone", totals.admissionPlans());
        }
        if (sessionsRejected > 0) {
            line(out, "Sessions rejected", "%,d at some time; the plans say why", sessionsRejected);
        }
        if (totals.failedPlans() > 0) {
            line(out, "Failed solves", "%,d; the report says why", totals.failedPlans());
        }
        if (totals.lateEvents() > 0) {
            line(
                    out,
                    "Late events",
                    "%,d came after their window had closed; sort the log, or raise --grace",
                    totals.lateEvents());
        }
        if (deadLetters > 0) {
            line(out, "Refused events", "%,d; see %s", deadLetters, folder.resolve(RunFiles.DEAD_LETTERS));
        }
        line(out, "Report", "%s", folder.resolve("report.html"));
        out.flush();
    }

    private List<List<String>> table() {
        Map<String, OfRegion> columns = regions;
        if (regions.isEmpty() || regions.size() > MOST_COLUMNS) {
            List<String> policies =
                    regions.values().stream().map(OfRegion::policy).distinct().toList();
            long waited =
                    regions.values().stream().mapToLong(OfRegion::waitedAtFirst).sum();
            columns = Map.of(
                    regions.size() + " regions",
                    new OfRegion(policies.size() == 1 ? policies.get(0) : "-", totals, waited));
        }
        Collection<OfRegion> figures = columns.values();
        List<List<String>> table = new ArrayList<>();
        table.add(row("", columns.keySet().stream()));
        table.add(row("Policy", figures.stream().map(OfRegion::policy)));
        ROWS.forEach(row -> table.add(row(row.label(), figures.stream().map(row.cell()))));
        return table;
    }

    private static List<String> row(String label, Stream<String> cells) {
        return Stream.concat(Stream.of(label), cells.map(Spelling::printable)).toList();
    }

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
    private static void line(PrintWriter out, String label, String format, Object... values) {
        out.println(String.format(Locale.ROOT, "%-20s", label) + String.format(Locale.ROOT, format, values));
    }
}

package io.reanchor.cli.compare;

import io.reanchor.cli.internal.FigureTable;
import io.reanchor.console.report.CompareReport;
import io.reanchor.console.report.Trial;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.totals.Totals;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A comparison for the terminal: each figure's mean over the seeds, and its standard deviation. */
final class ResultTable {
    /** The title takes two lines, to keep the table narrow. */
    private record Column(String above, String below, Function<List<Trial>, String> cell) {}

    private static final List<Column> COLUMNS = List.of(
            new Column("Seconds", "over budget", spread(Totals::secondsOverBudget, 0)),
            new Column("Over budget,", "sum of L_t", spread(Totals::violationWindows, 0)),
            new Column("Windows", "over theta", count(Totals::windowsOverThreshold)),
            new Column("Sessions", "moved", spread(Totals::sessionsMoved, 0)),
            new Column("Re-", "anchorings", spread(Totals::reanchorings, 0)),
            new Column("Inter-", "ruptions", count(Totals::interruptions)),
            new Column("Reconfig-", "urations", count(Totals::reconfigurations)),
            new Column("Over budget", "at each", ResultTable::violationsAtEach),
            new Column("Standing", "cost", spread(Totals::standingCost, 4)),
            new Column("", "Served", runs -> FigureTable.percent(mean(runs, Totals::servedShare))));

    private ResultTable() {}

    static void print(List<CompareReport.Entry> entries, PrintWriter out) {
        List<List<String>> rows = new ArrayList<>(List.of(row("", Column::above), row("Policy", Column::below)));
        entries.forEach(entry -> rows.add(
                row(Spelling.printable(entry.name()), column -> column.cell().apply(entry.trials()))));
        FigureTable.print(rows, out);
        int seeds = entries.get(0).trials().size();
        if (seeds > 1) {
            out.println("Means over " + seeds + " seeds, with the standard deviation in brackets.");
        }
    }

    private static List<String> row(String label, Function<Column, String> cell) {
        return Stream.concat(Stream.of(label), COLUMNS.stream().map(cell)).toList();
    }

    private static String violationsAtEach(List<Trial> runs) {
        double reconfigurations = runs.size() * mean(runs, Totals::reconfigurations);
        long violations = runs.stream()
                .mapToLong(run -> run.figures().violationsAtReconfigurations())
                .sum();
        return reconfigurations == 0 ? "-" : FigureTable.number(violations / reconfigurations, 1);
    }

    /** A small count, whose mean is worth a decimal. */
    private static Function<List<Trial>, String> count(ToDoubleFunction<Totals> figure) {
        return runs -> spread(figure, runs.size() > 1 ? 1 : 0).apply(runs);
    }

    private static Function<List<Trial>, String> spread(ToDoubleFunction<Totals> figure, int digits) {
        return runs -> {
            double mean = mean(runs, figure);
            double squares = runs.stream()
                    .mapToDouble(run -> Math.pow(figure.applyAsDouble(run.totals()) - mean, 2))
                    .sum();
            return FigureTable.number(mean, digits)
                    + (runs.size() == 1
                            ? ""
                            : " (" + FigureTable.number(Math.sqrt(squares / (runs.size() - 1)), digits) + ")");
        };
    }

    private static double mean(List<Trial> runs, ToDoubleFunction<Totals> figure) {
        return runs.stream().map(Trial::totals).mapToDouble(figure).average().orElseThrow();
    }
}

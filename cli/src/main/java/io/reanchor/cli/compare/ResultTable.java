package io.reanchor.cli.compare;

import io.reanchor.console.report.CompareReport;
import io.reanchor.console.report.Trial;
import io.reanchor.model.file.Spelling;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** A comparison for the terminal: each figure's mean over the seeds, and its standard deviation. */
final class ResultTable {
    private static final List<String> HEADER = List.of(
            "Policy",
            "Reconfigurations",
            "L_t at each",
            "Over theta",
            "Sum of L_t",
            "Sessions moved",
            "Standing cost",
            "Served");

    private ResultTable() {}

    static void print(List<CompareReport.Entry> entries, PrintWriter out) {
        List<List<String>> rows = new ArrayList<>(List.of(HEADER));
        entries.forEach(entry -> rows.add(row(entry)));
        int[] widths = new int[HEADER.size()];
        Arrays.setAll(
                widths,
                column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0));
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder(
                    row.get(0) + " ".repeat(widths[0] - row.get(0).length()));
            for (int column = 1; column < widths.length; column++) {
                line.append(" ".repeat(2 + widths[column] - row.get(column).length()))
                        .append(row.get(column));
            }
            out.println(line);
        }
        int seeds = entries.get(0).trials().size();
        if (seeds > 1) {
            out.println("Means over " + seeds + " seeds, with the standard deviation in brackets.");
        }
    }

    private static List<String> row(CompareReport.Entry entry) {
        List<Trial.Figures> runs = entry.trials().stream().map(Trial::figures).toList();
        double reconfigurations = mean(runs, Trial.Figures::reconfigurations);
        int digits = runs.size() > 1 ? 1 : 0;
        return List.of(
                Spelling.printable(entry.name()),
                spread(runs, Trial.Figures::reconfigurations, digits),
                reconfigurations == 0
                        ? "-"
                        : number(mean(runs, Trial.Figures::violationsAtReconfigurations) / reconfigurations, 1),
                spread(runs, Trial.Figures::windowsOverThreshold, digits),
                spread(runs, Trial.Figures::violationWindows, 0),
                spread(runs, Trial.Figures::sessionsMoved, 0),
                spread(runs, Trial.Figures::standingCost, 4),
                number(Math.floor(1_000 * mean(runs, Trial.Figures::servedShare)) / 10, 1) + " %");
    }

    private static String spread(List<Trial.Figures> runs, ToDoubleFunction<Trial.Figures> figure, int digits) {
        double mean = mean(runs, figure);
        if (runs.size() == 1) {
            return number(mean, digits);
        }
        double squares = runs.stream()
                .mapToDouble(run -> Math.pow(figure.applyAsDouble(run) - mean, 2))
                .sum();
        return number(mean, digits) + " (" + number(Math.sqrt(squares / (runs.size() - 1)), digits) + ")";
    }

    private static double mean(List<Trial.Figures> runs, ToDoubleFunction<Trial.Figures> figure) {
        return runs.stream().mapToDouble(figure).average().orElseThrow();
    }

    private static String number(double value, int digits) {
        return String.format(Locale.ROOT, "%,." + digits + "f", value);
    }
}

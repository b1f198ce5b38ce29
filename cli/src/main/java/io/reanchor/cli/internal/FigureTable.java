package io.reanchor.cli.internal;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Lays out figures for the terminal: a column of labels, and then columns aligned to the right. */
public final class FigureTable {
    private FigureTable() {}

    /** All rows are equally long. */
    public static void print(List<List<String>> rows, PrintWriter out) {
        int[] widths = new int[rows.get(0).size()];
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
            out.println(line.toString().stripTrailing());
        }
    }

    public static String number(double value, int digits) {
        return String.format(Locale.ROOT, "%,." + digits + "f", value);
    }

    /** Rounded down, so that 100 % means all. */
    public static String percent(double share) {
        return number(Math.floor(1_000 * share) / 10, 1) + " %";
    }
}

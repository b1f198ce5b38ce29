package io.reanchor.cli.bench.solvers;

import java.io.PrintWriter;
import java.util.Locale;

/** Prints a table row by row, as its figures come in. */
final class MarkdownTable {
    private final PrintWriter out;

    MarkdownTable(PrintWriter out, String caption, String... columns) {
        this.out = out;
        out.println();
        out.println(caption);
        out.println();
        out.println("| " + String.join(" | ", columns) + " |");
        out.println("|---".repeat(columns.length) + "|");
    }

    /** The format holds the cells, with a bar between each two. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation is no dependency of this project.
    void row(String format, Object... figures) {
        out.println("| " + String.format(Locale.ROOT, format, figures) + " |");
        out.flush();
    }
}

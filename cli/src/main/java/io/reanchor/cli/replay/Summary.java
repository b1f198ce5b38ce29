package io.reanchor.cli.replay;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.reanchor.schemas.totals.Totals;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;

/**
 * A run in figures, as {@code summary.json} has them.
 *
 * @param sessionsRejected sessions that any plan rejected
 */
record Summary(long events, @JsonUnwrapped Totals totals, int deadLetters, int sessionsRejected) {

    void print(PrintWriter out, Path folder) {
        out.println();
        line(out, "Events", "%,d in %,d windows", events, totals.windows());
        line(out, "Reconfigurations", "%,d, moving %,d sessions", totals.reconfigurations(), totals.sessionsMoved());
        line(out, "Sum of L_t", "%,d", totals.violationWindows());
        line(out, "Windows over theta", "%,d", totals.windowsOverThreshold());
        line(out, "Sessions served", "%.1f %%", Math.floor(totals.servedShare() * 1_000) / 10);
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

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
    private static void line(PrintWriter out, String label, String format, Object... values) {
        out.println(String.format(Locale.ROOT, "%-20s", label) + String.format(Locale.ROOT, format, values));
    }
}

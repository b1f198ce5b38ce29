package io.reanchor.cli.replay;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.stream.region.Ticket;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * A run in figures, as {@code summary.json} has them.
 *
 * @param reconfigurations plans that took effect, apart from first placements and admissions
 * @param violationWindows Σ L_t
 * @param admissionPlans plans that only found a place for waiting sessions
 * @param sessionsRejected sessions that any plan rejected
 * @param servedShare the share of sessions that were not unserved, over all windows
 * @param standingCost the mean over the windows
 */
record Summary(
        long events,
        int windows,
        long reconfigurations,
        long windowsOverThreshold,
        long violationWindows,
        long sessionsMoved,
        int deadLetters,
        long lateEvents,
        long ignoredEvents,
        long admissionPlans,
        long failedPlans,
        int sessionsRejected,
        double servedShare,
        double standingCost) {

    static Summary of(long events, Results results, int sessionsRejected) {
        List<QosWindow> windows = results.windows;
        List<PlanUpdate> applied = results.updates.stream()
                .filter(update -> update.getState() == PlanState.applied)
                .toList();
        double sessions =
                (double) windows.stream().mapToLong(QosWindow::getSessions).sum();
        return new Summary(
                events,
                windows.size(),
                applied.stream()
                        .filter(update -> Ticket.reconfigures(update.getPurpose()))
                        .count(),
                windows.stream()
                        .filter(window -> window.getViolations() > window.getTheta())
                        .count(),
                windows.stream().mapToLong(QosWindow::getViolations).sum(),
                applied.stream().mapToLong(PlanUpdate::getSessionsMoved).sum(),
                results.deadLetters.size(),
                windows.stream().mapToLong(QosWindow::getLateEvents).sum(),
                windows.stream().mapToLong(QosWindow::getIgnoredEvents).sum(),
                applied.stream()
                        .filter(update -> update.getPurpose() == Purpose.admission)
                        .count(),
                results.updates.stream()
                        .filter(update -> update.getState() == PlanState.failed)
                        .count(),
                sessionsRejected,
                1 - windows.stream().mapToLong(QosWindow::getUnserved).sum() / Math.max(1, sessions),
                windows.stream()
                        .mapToDouble(QosWindow::getStandingCost)
                        .average()
                        .orElse(0));
    }

    void print(PrintWriter out, Path folder) {
        out.println();
        line(out, "Events", "%,d in %,d windows", events, windows);
        line(out, "Reconfigurations", "%,d, moving %,d sessions", reconfigurations, sessionsMoved);
        line(out, "Sum of L_t", "%,d", violationWindows);
        line(out, "Windows over theta", "%,d", windowsOverThreshold);
        line(out, "Sessions served", "%.1f %%", Math.floor(servedShare * 1_000) / 10);
        if (admissionPlans > 0) {
            line(out, "Admission plans", "%,d, for new sessions alone", admissionPlans);
        }
        if (sessionsRejected > 0) {
            line(out, "Sessions rejected", "%,d at some time; the plans say why", sessionsRejected);
        }
        if (failedPlans > 0) {
            line(out, "Failed solves", "%,d; the report says why", failedPlans);
        }
        if (lateEvents > 0) {
            line(
                    out,
                    "Late events",
                    "%,d came after their window had closed; sort the log, or raise --grace",
                    lateEvents);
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

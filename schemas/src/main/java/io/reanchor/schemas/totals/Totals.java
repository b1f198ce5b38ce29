package io.reanchor.schemas.totals;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.schemas.internal.Purposes;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * A run in figures. Every report, summary and comparison takes its totals from here.
 *
 * @param reconfigurations plans that took effect, apart from first placements and admissions
 * @param windowsOverThreshold windows that ended with L_t above θ
 * @param violationWindows Σ L_t
 * @param sessionsMoved how often a session got a function on another site, by a plan or a re-anchoring
 * @param secondsOverBudget the time that sessions spent in violation, waiting or unserved, summed
 * @param reanchorings sessions moved to other running instances with no plan
 * @param interruptions how often a placed session was dropped, if only until a later step
 * @param plans plans of any purpose that took effect
 * @param admissionPlans plans that only found a place for waiting sessions
 * @param servedShare the share of sessions that were not unserved, over all windows
 * @param standingCost the mean over the windows
 */
public record Totals(
        int windows,
        long reconfigurations,
        long windowsOverThreshold,
        long violationWindows,
        long sessionsMoved,
        double secondsOverBudget,
        long reanchorings,
        long interruptions,
        long plans,
        long lateEvents,
        long ignoredEvents,
        long admissionPlans,
        long failedPlans,
        double servedShare,
        double standingCost) {

    /** Regions may be mixed in both lists. */
    public static Totals of(List<QosWindow> windows, List<PlanUpdate> updates) {
        List<PlanUpdate> applied = updates.stream()
                .filter(update -> update.getState() == PlanState.applied)
                .toList();
        return new Totals(
                windows.size(),
                count(applied, plan -> Purposes.reconfigures(plan.getPurpose())),
                count(windows, window -> window.getViolations() > window.getTheta()),
                sum(windows, QosWindow::getViolations),
                sum(applied, plan -> Objects.requireNonNullElse(plan.getSessionsMoved(), 0))
                        + sum(afterTheFirst(windows), QosWindow::getReanchorings),
                sum(windows, window -> Math.round(1_000 * window.getSecondsOverBudget())) / 1_000.0,
                sum(windows, QosWindow::getReanchorings),
                sum(applied, plan -> Objects.requireNonNullElse(plan.getInterruptions(), 0)),
                applied.size(),
                sum(windows, QosWindow::getLateEvents),
                sum(windows, QosWindow::getIgnoredEvents),
                count(applied, plan -> plan.getPurpose() == Purpose.admission),
                count(updates, update -> update.getState() == PlanState.failed),
                1 - (double) sum(windows, QosWindow::getUnserved) / Math.max(1, sum(windows, QosWindow::getSessions)),
                windows.stream()
                        .mapToDouble(QosWindow::getStandingCost)
                        .average()
                        .orElse(0));
    }

    /** Moves count from the end of each region's first window. A plan's come from its update, as it may follow the last. */
    private static List<QosWindow> afterTheFirst(List<QosWindow> windows) {
        Map<String, Instant> firstEnds = new HashMap<>();
        windows.forEach(
                window -> firstEnds.merge(window.getRegion(), window.getWindowEnd(), (a, b) -> a.isBefore(b) ? a : b));
        return windows.stream()
                .filter(window -> !window.getWindowEnd().equals(firstEnds.get(window.getRegion())))
                .toList();
    }

    private static <T> long count(List<T> records, Predicate<T> wanted) {
        return records.stream().filter(wanted).count();
    }

    private static <T> long sum(List<T> records, ToLongFunction<T> figure) {
        return records.stream().mapToLong(figure).sum();
    }
}

package io.reanchor.simulation;

import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.schemas.totals.Totals;
import java.util.List;

/**
 * What one policy made of one feed.
 *
 * @param windows in order of time, then of region
 * @param updates each request's changes of state
 * @param plans those that took effect; empty after {@link Simulation#withoutPlans}
 * @param warnings sentences about refused events and failed solves
 */
public record RunResult(
        NamedPolicy policy,
        long seed,
        List<QosWindow> windows,
        List<PlanUpdate> updates,
        List<AppliedPlan> plans,
        List<String> warnings) {

    /** A plan with the problem that it answers. The update says where, when and why it took effect. */
    public record AppliedPlan(PlanUpdate update, Problem problem, Plan plan) {}

    public RunResult {
        windows = List.copyOf(windows);
        updates = List.copyOf(updates);
        plans = List.copyOf(plans);
        warnings = List.copyOf(warnings);
    }

    /** As {@code replay} writes them to {@code summary.json}. */
    public Totals totals() {
        return Totals.of(windows, updates);
    }
}

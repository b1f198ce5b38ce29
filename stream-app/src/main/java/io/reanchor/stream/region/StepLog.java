package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.StepCause;
import io.reanchor.model.Action;
import io.reanchor.model.Units;
import io.reanchor.schemas.mapping.ActionSteps;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.policy.Policy;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells an orchestrator all that it must do in a region, as one numbered sequence. */
final class StepLog {
    private final RegionOutput output;
    private final RegionClock clock;
    private final LivePlacement placement;
    private final Policy policy;
    private long lastSequence;

    StepLog(RegionOutput output, RegionClock clock, LivePlacement placement, Policy policy) {
        this.output = output;
        this.clock = clock;
        this.placement = placement;
        this.policy = policy;
    }

    void plan(Ticket request, List<Action> actions) {
        List<ActionStep> steps = ActionSteps.of(actions);
        if (output.wantsViews()) {
            output.actions(request, clock.timeMillis(), actions);
            for (int place = 0; place < steps.size(); place++) {
                OrderedStep step = step(lastSequence + 1 + place, StepCause.plan, steps.get(place));
                step.setRequestId(request.id());
                step.setStep(place);
                step.setSteps(steps.size());
                output.step(step);
            }
        }
        lastSequence += steps.size();
    }

    /** The session has just got its present path, in place of the given one or of none. */
    void session(LiveSession session, @Nullable UserPlanePath before, long latencyBeforeNanos) {
        lastSequence++;
        if (!output.wantsViews()) {
            return;
        }
        List<String> from = before == null ? List.of() : before.instanceIds();
        OrderedStep step = step(
                lastSequence,
                before == null ? StepCause.admit : StepCause.reanchor,
                new ActionStep(
                        ActionKind.move_sessions,
                        null,
                        null,
                        null,
                        null,
                        List.of(session.id),
                        from,
                        session.instanceIds(),
                        false));
        step.setCell(session.cellId);
        step.setFromSites(before == null ? List.of() : before.siteIds());
        step.setToSites(requireNonNull(session.path).siteIds());
        step.setLatencyBeforeUs(latencyBeforeNanos == LiveSession.CUT_OFF ? null : Units.micros(latencyBeforeNanos));
        step.setLatencyUs(Units.micros(session.latencyNanos));
        output.step(step);
    }

    private OrderedStep step(long sequence, StepCause cause, ActionStep action) {
        OrderedStep step = new OrderedStep();
        step.setRegion(placement.region());
        step.setSequence(sequence);
        step.setTime(Instant.ofEpochMilli(clock.timeMillis()));
        step.setCause(cause);
        step.setAction(action);
        step.setReanchoring(policy.settings().reanchor().on());
        step.setSteps(1);
        step.setFromSites(List.of());
        step.setToSites(List.of());
        return step;
    }

    long count() {
        return lastSequence;
    }

    /** The next step gets the number 1. */
    void restart() {
        lastSequence = 0;
    }

    void write(BinaryOut out) {
        out.number(lastSequence);
    }

    void read(BinaryIn in) {
        lastSequence = in.number();
    }
}

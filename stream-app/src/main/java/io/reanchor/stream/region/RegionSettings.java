package io.reanchor.stream.region;

import io.reanchor.avro.Mode;
import io.reanchor.model.Weights;
import io.reanchor.stream.policy.PolicySettings;
import java.util.function.Consumer;

/**
 * How a region behaves.
 *
 * @param weights the cost weights of every plan but the first
 * @param mode what it does with plans until an operator says otherwise
 * @param holdsClock true in a replay: the region's time stands still until the plan that it asked for is back
 * @param planDelayMillis in a replay, the event time from a request to its plan's taking effect
 * @param deadlineMillis in a live run, how long a request may go unanswered, by the wall clock
 * @param approvalMillis how long a plan may wait for approval, in event time
 * @param settlingMillis how long a report of what really runs must stand before it replaces what was planned
 */
public record RegionSettings(
        long windowMillis,
        PolicySettings policy,
        Weights weights,
        Mode mode,
        LatencyDetail latencyDetail,
        boolean holdsClock,
        long planDelayMillis,
        long deadlineMillis,
        long approvalMillis,
        long settlingMillis) {
    private static final long SETTLING_MILLIS = 60_000;

    public static final RegionSettings DEFAULTS = new RegionSettings(
            60_000, PolicySettings.DEFAULTS, Weights.SET_2, Mode.auto, LatencyDetail.ALL, true, 0, 60_000, 900_000);

    /** The constructor of release 0.1.0. */
    public RegionSettings(
            long windowMillis,
            PolicySettings policy,
            Weights weights,
            Mode mode,
            LatencyDetail latencyDetail,
            boolean holdsClock,
            long planDelayMillis,
            long deadlineMillis,
            long approvalMillis) {
        this(
                windowMillis,
                policy,
                weights,
                mode,
                latencyDetail,
                holdsClock,
                planDelayMillis,
                deadlineMillis,
                approvalMillis,
                SETTLING_MILLIS);
    }

    public RegionSettings withPolicy(PolicySettings newPolicy) {
        return changed(draft -> draft.policy = newPolicy);
    }

    public RegionSettings withWindowMillis(long newMillis) {
        return changed(draft -> draft.windowMillis = newMillis);
    }

    public RegionSettings withWeights(Weights newWeights) {
        return changed(draft -> draft.weights = newWeights);
    }

    public RegionSettings withPlanDelayMillis(long newMillis) {
        return changed(draft -> draft.planDelayMillis = newMillis);
    }

    public RegionSettings withMode(Mode newMode) {
        return changed(draft -> draft.mode = newMode);
    }

    public RegionSettings withLatencyDetail(LatencyDetail newDetail) {
        return changed(draft -> draft.latencyDetail = newDetail);
    }

    public RegionSettings withApprovalMillis(long newMillis) {
        return changed(draft -> draft.approvalMillis = newMillis);
    }

    public RegionSettings withSettlingMillis(long newMillis) {
        return changed(draft -> draft.settlingMillis = newMillis);
    }

    /** The same for a live run, which never holds its clock. */
    public RegionSettings live(long newDeadlineMillis) {
        return changed(draft -> {
            draft.holdsClock = false;
            draft.planDelayMillis = 0;
            draft.deadlineMillis = newDeadlineMillis;
        });
    }

    /** The start of the window that holds this time. Windows are aligned to the epoch. */
    public long windowStart(long timeMillis) {
        return Math.floorDiv(timeMillis, windowMillis) * windowMillis;
    }

    private RegionSettings changed(Consumer<Draft> change) {
        Draft draft = new Draft(this);
        change.accept(draft);
        return new RegionSettings(
                draft.windowMillis,
                draft.policy,
                draft.weights,
                draft.mode,
                draft.latencyDetail,
                draft.holdsClock,
                draft.planDelayMillis,
                draft.deadlineMillis,
                draft.approvalMillis,
                draft.settlingMillis);
    }

    private static final class Draft {
        long windowMillis;
        PolicySettings policy;
        Weights weights;
        Mode mode;
        LatencyDetail latencyDetail;
        boolean holdsClock;
        long planDelayMillis;
        long deadlineMillis;
        long approvalMillis;
        long settlingMillis;

        Draft(RegionSettings from) {
            windowMillis = from.windowMillis;
            policy = from.policy;
            weights = from.weights;
            mode = from.mode;
            latencyDetail = from.latencyDetail;
            holdsClock = from.holdsClock;
            planDelayMillis = from.planDelayMillis;
            deadlineMillis = from.deadlineMillis;
            approvalMillis = from.approvalMillis;
            settlingMillis = from.settlingMillis;
        }
    }
}

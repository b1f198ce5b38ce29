package io.reanchor.stream.region;

import io.reanchor.avro.Mode;
import io.reanchor.model.Weights;
import io.reanchor.stream.policy.PolicySettings;

/**
 * How a region behaves.
 *
 * @param weights the cost weights of every plan but the first
 * @param mode what it does with plans until an operator says otherwise
 * @param holdsClock true in a replay: the region's time stands still until the plan that it asked for is back
 * @param planDelayMillis in a replay, the event time from a request to its plan's taking effect
 * @param deadlineMillis in a live run, how long a request may go unanswered, by the wall clock
 * @param approvalMillis how long a plan may wait for approval, in event time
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
        long approvalMillis) {
    public static final RegionSettings DEFAULTS = new RegionSettings(
            60_000, PolicySettings.DEFAULTS, Weights.SET_2, Mode.auto, LatencyDetail.ALL, true, 0, 60_000, 900_000);

    public RegionSettings withPolicy(PolicySettings newPolicy) {
        return new RegionSettings(
                windowMillis,
                newPolicy,
                weights,
                mode,
                latencyDetail,
                holdsClock,
                planDelayMillis,
                deadlineMillis,
                approvalMillis);
    }

    public RegionSettings withMode(Mode newMode) {
        return new RegionSettings(
                windowMillis,
                policy,
                weights,
                newMode,
                latencyDetail,
                holdsClock,
                planDelayMillis,
                deadlineMillis,
                approvalMillis);
    }

    public RegionSettings withLatencyDetail(LatencyDetail newDetail) {
        return new RegionSettings(
                windowMillis,
                policy,
                weights,
                mode,
                newDetail,
                holdsClock,
                planDelayMillis,
                deadlineMillis,
                approvalMillis);
    }

    public RegionSettings withApprovalMillis(long newMillis) {
        return new RegionSettings(
                windowMillis,
                policy,
                weights,
                mode,
                latencyDetail,
                holdsClock,
                planDelayMillis,
                deadlineMillis,
                newMillis);
    }

    /** The same for a live run, which never holds its clock. */
    public RegionSettings live(long newDeadlineMillis) {
        return new RegionSettings(
                windowMillis, policy, weights, mode, latencyDetail, false, 0, newDeadlineMillis, approvalMillis);
    }

    /** The start of the window that holds this time. Windows are aligned to the epoch. */
    public long windowStart(long timeMillis) {
        return Math.floorDiv(timeMillis, windowMillis) * windowMillis;
    }
}

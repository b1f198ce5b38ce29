package io.reanchor.console.board;

import io.reanchor.avro.InstanceLoad;
import io.reanchor.avro.RegionStatus;
import io.reanchor.console.view.Json;
import io.reanchor.console.view.PlanSummary;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A region in brief.
 *
 * @param time the region's clock; null before it has one
 * @param updatedAt when the region last reported, by the wall clock
 * @param openPlan the request being solved, or the plan that waits for approval
 * @param recent L_t of the latest windows, oldest first
 * @param policy the policy in force, like {@code osr+reanchor}; null until the region has reported one
 * @param ownPolicy whether a command set it, in place of the stream-app's flags
 */
public record RegionSummary(
        String name,
        @Nullable Instant time,
        @Nullable Instant updatedAt,
        long networkVersion,
        String mode,
        boolean paused,
        List<String> drainedSites,
        int sessions,
        int violations,
        int waiting,
        int unserved,
        int theta,
        int instances,
        long activeSites,
        @Nullable PlanSummary openPlan,
        List<Integer> recent,
        @Nullable String policy,
        boolean ownPolicy,
        boolean reanchoring) {

    /** By the sessions that are over budget or have no place, as a multiple of what the region tolerates. */
    public static final Comparator<RegionSummary> WORST_FIRST = Comparator.comparingDouble((RegionSummary region) ->
                    -(double) (region.violations + region.unserved) / Math.max(1, region.theta))
            .thenComparing(RegionSummary::name);

    /** The constructor of release 0.1.0. */
    public RegionSummary(
            String name,
            @Nullable Instant time,
            @Nullable Instant updatedAt,
            long networkVersion,
            String mode,
            boolean paused,
            List<String> drainedSites,
            int sessions,
            int violations,
            int waiting,
            int unserved,
            int theta,
            int instances,
            long activeSites,
            @Nullable PlanSummary openPlan,
            List<Integer> recent) {
        this(
                name,
                time,
                updatedAt,
                networkVersion,
                mode,
                paused,
                drainedSites,
                sessions,
                violations,
                waiting,
                unserved,
                theta,
                instances,
                activeSites,
                openPlan,
                recent,
                null,
                false,
                false);
    }

    static RegionSummary of(
            RegionStatus status,
            long networkVersion,
            @Nullable Instant updatedAt,
            @Nullable PlanSummary openPlan,
            List<Integer> recent) {
        return new RegionSummary(
                status.getRegion(),
                status.getTime().isAfter(Instant.EPOCH) ? status.getTime() : null,
                updatedAt,
                networkVersion,
                Json.word(status.getMode()),
                status.getPaused(),
                List.copyOf(status.getDrainedSites()),
                status.getSessions(),
                status.getViolations(),
                status.getWaiting(),
                status.getUnserved(),
                status.getTheta(),
                status.getInstances().stream().mapToInt(InstanceLoad::getCount).sum(),
                status.getInstances().stream()
                        .map(InstanceLoad::getSite)
                        .distinct()
                        .count(),
                openPlan,
                recent,
                status.getPolicy(),
                status.getOwnPolicy(),
                status.getReanchoring());
    }
}

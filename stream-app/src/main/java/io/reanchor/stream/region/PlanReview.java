package io.reanchor.stream.region;

import io.reanchor.avro.PlanEffect;
import io.reanchor.model.Instance;
import org.jspecify.annotations.Nullable;

/** Judges a plan by what it would do to the sessions as they are now. */
final class PlanReview {
    private PlanReview() {}

    /** Why the plan must not take effect, in a sentence; null if it may. */
    static @Nullable String harm(LivePlacement placement, Reconciliation outcome) {
        Usage now = placement.usage();
        int before = now.failing();
        int after = outcome.after().failing();
        // In an outage, waiting for a plan that spares everyone would cost more sessions than it saves.
        if (outcome.droppedUnshown() > 0 && !(now.inOutage() > 0 && after < before)) {
            return "It would drop " + Sentences.sessions(outcome.droppedUnshown())
                    + " within budget that it does not name.";
        }
        int forced = mustShed(placement) ? outcome.droppedAsShown() : 0;
        return after - forced > before
                ? "It would raise the sessions that are over budget or without service from " + before + " to " + after
                        + "."
                : null;
    }

    static PlanEffect effect(LivePlacement placement, Reconciliation outcome) {
        return new PlanEffect(
                outcome.after().violations(),
                outcome.after().waiting(),
                outcome.after().unserved(),
                outcome.sessionsMoved(),
                outcome.instancesKept().stream().map(Instance::id).toList(),
                harm(placement, outcome));
    }

    /** Whether what runs cannot stay as it is, so that a valid plan may have to reject sessions that are well. */
    private static boolean mustShed(LivePlacement placement) {
        Usage usage = placement.usage();
        return usage.inOutage() > 0 || usage.overbooked() || usage.anyLinkOverloaded() || placement.drainedSitesInUse();
    }
}

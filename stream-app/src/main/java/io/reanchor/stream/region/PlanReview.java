package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.PlanEffect;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Instance;
import java.util.Arrays;
import java.util.BitSet;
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
        int forced = mustLeave(placement);
        if (after > before + forced) {
            return "It would raise the sessions that are over budget or without service from " + before + " to " + after
                    + ".";
        }
        boolean repairs = forced > 0 || now.inOutage() > 0;
        if (outcome.dropped() > 0 && !repairs && !placement.closedSites().ids().isEmpty()) {
            return "It would drop " + Sentences.sessions(outcome.dropped())
                    + " that a site may serve once it takes new instances again.";
        }
        return outcome.droppedAsShown() > 0 && after == before && !repairs
                ? "It would drop " + Sentences.sessions(outcome.droppedAsShown())
                        + " within budget, and help no more than that."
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

    /** The sessions that are well, but on a site or a link that no valid plan can leave as it is. A plan may lose as many. */
    private static int mustLeave(LivePlacement placement) {
        Usage usage = placement.usage();
        BitSet sites = usage.overbookedSites();
        usage.activeSites()
                .filter(site -> placement.drainedSites().contains(usage.index.nodeId(site)))
                .forEach(sites::set);
        if (sites.isEmpty() && !usage.anyLinkOverloaded()) {
            return 0;
        }
        return (int) placement.sessions().stream()
                .filter(session -> session.state == SessionState.ok)
                .map(session -> requireNonNull(session.path))
                .filter(path ->
                        Arrays.stream(path.sites()).anyMatch(sites::get) || !usage.linksCarry(path, 0, arc -> 0))
                .count();
    }
}

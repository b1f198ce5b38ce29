package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.Mode;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Weights;
import io.reanchor.model.action.Actions;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.policy.Decision;
import io.reanchor.stream.policy.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The control loop that acts on instances and sites: it decides when to ask for a plan, and puts plans into effect. */
final class PlanLoop {
    private final RegionSettings settings;
    private final RegionOutput output;
    private final RegionClock clock;
    private final Controls controls;
    private final LivePlacement placement;
    private final Policy policy;
    private final OpenWindow window;
    private final Requests requests;

    /** A new network broke the placement, and no reconfiguration has taken effect since. */
    private boolean needsRepair;

    /** The network has changed or a drain has ended since the last plan, so unserved sessions are worth one more. */
    private boolean mayHaveMoreRoom;

    private record Need(Purpose purpose, String reason) {}

    PlanLoop(RegionParts parts, Requests requests) {
        settings = parts.settings();
        output = parts.output();
        clock = parts.clock();
        controls = parts.controls();
        placement = parts.placement();
        policy = parts.policy();
        window = parts.window();
        this.requests = requests;
    }

    /** Asks for the most pressing plan that nothing forbids, and returns the reason for acting or waiting. */
    String atWindowEnd(Decision decision) {
        String refusal = null;
        for (Need need : needs(decision)) {
            String objection = controls.paused() ? "The region is paused." : requests.objection(need.purpose());
            if (objection == null) {
                String reason = refusal == null ? need.reason() : refusal + " " + need.reason();
                ask(need.purpose(), reason, null);
                if (decision.reconfigure() && Ticket.reconfigures(need.purpose())) {
                    policy.requested(clock.eventMillis());
                }
                return reason;
            }
            if (refusal == null) {
                refusal = need.reason() + " " + objection;
            }
        }
        return refusal != null ? refusal : decision.reason();
    }

    /** The most pressing first. */
    private List<Need> needs(Decision decision) {
        Usage usage = placement.usage();
        List<Need> needs = new ArrayList<>();
        if (usage.inOutage() > 0) {
            needs.add(new Need(Purpose.failure, "A failure cuts off " + Sentences.sessions(usage.inOutage()) + "."));
        } else if (needsRepair) {
            needs.add(new Need(Purpose.failure, "The network has no room for what runs."));
        } else if (placement.drainedSitesInUse()) {
            needs.add(new Need(Purpose.drain, "A drained site still runs instances."));
        } else if (decision.reconfigure()) {
            needs.add(new Need(Purpose.scheduled, decision.reason()));
        }
        int unplaced = usage.waiting() + (mayHaveMoreRoom ? usage.unserved() : 0);
        if (unplaced > 0) {
            needs.add(new Need(
                    usage.running().isEmpty() ? Purpose.first_placement : Purpose.admission,
                    decision.reason() + " A place is needed for " + Sentences.sessions(unplaced) + "."));
        }
        return needs;
    }

    /** A change that broke the placement brings a request at once, whatever the scheduler and its back-off. */
    void networkChanged(boolean broken) {
        requests.supersede("The network has changed.");
        needsRepair = broken;
        roomMayHaveGrown();
        if (broken && !controls.paused()) {
            int cutOff = placement.usage().inOutage();
            ask(
                    Purpose.failure,
                    "Version " + placement.networkVersion() + " of the network "
                            + (cutOff > 0 ? "cuts off " + Sentences.sessions(cutOff) : "has no room for what runs")
                            + ".",
                    null);
        }
    }

    void roomMayHaveGrown() {
        mayHaveMoreRoom = placement.usage().unserved() > 0;
    }

    Ticket ask(Purpose purpose, String reason, @Nullable String who) {
        Weights weights = placement.usage().running().isEmpty() ? Weights.FIRST_PLACEMENT : settings.weights();
        Ticket ticket = requests.ask(purpose, () -> problem(purpose, List.of(), weights), reason, who);
        window.requested(ticket, reason);
        return ticket;
    }

    Ticket askWhatIf(List<String> sitesDown, Weights weights, String who) {
        String reason = who + " asked what a plan would do"
                + (sitesDown.isEmpty() ? "." : " without " + String.join(", ", sitesDown) + ".");
        return requests.ask(Purpose.what_if, () -> problem(Purpose.what_if, sitesDown, weights), reason, who);
    }

    /** The state as a problem, on a network without the drained sites and the given ones. */
    private Problem problem(Purpose purpose, List<String> sitesDown, Weights weights) {
        Set<String> down = new TreeSet<>(placement.drainedSites());
        down.addAll(sitesDown);
        Network network = placement.index().network();
        return new Problem(
                down.isEmpty() ? network : network.withSitesDown(down),
                weights,
                placement.usage().instances(),
                PlacementViews.sessions(placement, purpose == Purpose.admission),
                policy.anticipation());
    }

    void reply(Reply reply) {
        if (requests.take(reply)) {
            answered();
        }
    }

    /** Call it at {@link Requests#dueMillis}. */
    void onDue() {
        if (requests.in(OpenRequest.Stage.DELAYED)) {
            answered();
        } else {
            requests.giveUp(PlanState.expired, "Nobody approved the plan before it went stale.", null);
        }
    }

    private void answered() {
        String failure = requests.answer().get(0).failure();
        String fault = failure == null ? reconciliation().fault() : null;
        if (failure != null) {
            requests.giveUp(PlanState.failed, "The solver failed: " + failure, null);
        } else if (fault != null) {
            requests.giveUp(PlanState.failed, "The plan cannot be used: " + fault + ".", null);
        } else if (controls.mode() == Mode.dry_run) {
            requests.giveUp(PlanState.shown, "A dry run applies no plan.", null);
        } else if (controls.mode() == Mode.approve) {
            requests.awaitApproval();
        } else {
            apply(null);
        }
    }

    /** Puts the open request's plan into effect. */
    void apply(@Nullable String who) {
        Ticket ticket = requireNonNull(requests.openTicket());
        int violationsBefore = placement.usage().violations();
        Problem before = output.wantsViews() ? PlacementViews.present(placement) : null;
        int moved = reconciliation().apply();
        if (before != null) {
            output.actions(ticket, clock.timeMillis(), Actions.between(before, PlacementViews.placement(placement)));
        }
        needsRepair &= !Ticket.reconfigures(ticket.purpose());
        mayHaveMoreRoom = false;
        policy.applied(ticket.purpose(), moved, requests.answer().get(0).cost());
        requests.applied(violationsBefore, moved, who);
    }

    private Reconciliation reconciliation() {
        return new Reconciliation(
                placement,
                requireNonNull(requests.openTicket()).id(),
                requests.answer().stream().map(Reply::placement).toList());
    }

    void write(BinaryOut out) {
        out.flag(needsRepair).flag(mayHaveMoreRoom);
    }

    void read(BinaryIn in) {
        needsRepair = in.flag();
        mayHaveMoreRoom = in.flag();
    }
}

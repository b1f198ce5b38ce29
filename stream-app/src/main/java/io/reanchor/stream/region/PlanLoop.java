package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.Mode;
import io.reanchor.avro.PlanEffect;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.model.Action;
import io.reanchor.model.Problem;
import io.reanchor.model.Weights;
import io.reanchor.model.action.Actions;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.policy.Decision;
import io.reanchor.stream.policy.Policy;
import io.reanchor.stream.policy.PolicySettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The control loop that acts on instances and sites: it decides when to ask for a plan, and puts plans into effect. */
final class PlanLoop {
    private final RegionParts region;
    private final RegionSettings settings;

    private final RegionClock clock;
    private final Controls controls;
    private final LivePlacement placement;
    private final Policy policy;
    private final OpenWindow window;

    private final Requests requests;
    private final CoverWatch coverWatch;
    private final ReanchorLoop reanchoring;

    /** A new network broke the placement, and no reconfiguration has taken effect since. */
    private boolean needsRepair;

    /** The network has changed or a drain has ended since the last plan, so unserved sessions are worth one more. */
    private boolean mayHaveMoreRoom;

    private record Need(Purpose purpose, String reason) {}

    PlanLoop(RegionParts parts, Requests requests, CoverWatch coverWatch, ReanchorLoop reanchoring) {
        region = parts;
        settings = parts.settings();

        clock = parts.clock();
        controls = parts.controls();
        placement = parts.placement();
        policy = parts.policy();
        window = parts.window();

        this.requests = requests;
        this.coverWatch = coverWatch;
        this.reanchoring = reanchoring;
    }

    /** Asks for the most pressing plan that nothing forbids, and returns the reason for acting or waiting. */
    String atWindowEnd(Decision decision) {
        if (placement.closedSites().reopen(clock.eventMillis())) {
            roomMayHaveGrown();
        }
        List<Need> needs = needs(decision, coverWatch.atWindowEnd());
        if (!needs.isEmpty()
                && !controls.paused()
                && requests.mayReplaceWaitingPlan()
                && needs.stream().allMatch(need -> requests.objection(need.purpose()) != null)) {
            Ticket waiting = requireNonNull(requests.openTicket());
            Reconciliation outcome = reconciliation();
            String harmful = PlanReview.harm(placement, outcome);
            if (harmful != null) {
                requests.withdraw(harmful, null);
            } else if (outcome.after().waiting() > 0) {
                String reason = "Plan " + waiting.id() + " has no place for "
                        + Sentences.sessions(outcome.after().waiting())
                        + " that came since, so a new one takes its place.";
                requests.replaceWaitingPlan(reason);
                ask(waiting.purpose(), reason, null);
                return reason;
            }
        }
        return askForFirst(needs, decision);
    }

    private String askForFirst(List<Need> needs, Decision decision) {
        String refusal = null;
        for (Need need : needs) {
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
    private List<Need> needs(Decision decision, @Nullable String coverReason) {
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
        } else if (coverReason != null) {
            needs.add(new Need(Purpose.cover, coverReason));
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
        requests.networkChanged();
        needsRepair = broken;
        coverWatch.reset();
        roomMayHaveGrown();
        if (broken) {
            int cutOff = placement.usage().inOutage();
            repair("Version " + placement.networkVersion() + " of the network "
                    + (cutOff > 0 ? "cuts off " + Sentences.sessions(cutOff) : "has no room for what runs") + ".");
        }
    }

    /** Other instances run than the region thought, so a plan that is on its way starts from the wrong ones. */
    void instancesCorrected() {
        requests.supersede("Other instances run than it was made for.");
        coverWatch.reset();
        roomMayHaveGrown();
    }

    /** Asks for a plan at once, whatever the scheduler and its back-off. */
    void repair(String reason) {
        if (!controls.paused()) {
            ask(Purpose.failure, reason, null);
        }
    }

    /** A plan made with re-anchoring on is of no use with it off, and the other way round. */
    void switchPolicy(PolicySettings next, String who) {
        if (next.reanchor().on() != reanchors()) {
            requests.supersede(who + " changed the policy.");
        }
        policy.switchTo(next);
        coverWatch.reset();
        reanchoring.reconsider();
    }

    void roomMayHaveGrown() {
        mayHaveMoreRoom = placement.usage().unserved() > 0;
    }

    Ticket ask(Purpose purpose, String why, @Nullable String who) {
        String reason = placement.closedSites().ids().isEmpty()
                ? why
                : why + " After a failed deployment, no new instance goes to "
                        + String.join(", ", placement.closedSites().ids()) + " for now.";
        // With re-anchoring the first placement lasts, so it is priced like any other.
        boolean first = placement.usage().running().isEmpty() && !reanchors();
        Weights weights = first ? Weights.FIRST_PLACEMENT : settings.weights();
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
        return new Problem(
                placement.usableNetwork(sitesDown),
                weights,
                placement.usage().instances(),
                PlacementViews.sessions(placement, purpose == Purpose.admission),
                policy.anticipation(),
                policy.cover());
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
        String fault = failure == null
                ? Reconciliation.fault(placement.index(), requests.plan().instances())
                : null;
        if (Reply.UNANSWERED.equals(failure)) {
            requests.unanswered();
        } else if (failure != null) {
            requests.giveUp(PlanState.failed, "The solver failed: " + failure, null);
        } else if (fault != null) {
            requests.giveUp(PlanState.failed, "The plan cannot be used: " + fault + ".", null);
        } else if (controls.mode() == Mode.dry_run) {
            requests.giveUp(PlanState.shown, "A dry run applies no plan.", null);
        } else {
            Reconciliation outcome = reconciliation();
            if (withdrawIfHarmful(outcome, null) != null) {
                return;
            }
            if (controls.mode() == Mode.approve) {
                requests.awaitApproval();
            } else {
                apply(outcome, null);
            }
        }
    }

    /** What the plan that waits for approval would do now; null if none waits. */
    @Nullable
    PlanEffect waitingPlanEffect() {
        return requests.in(OpenRequest.Stage.WAITING) ? PlanReview.effect(placement, reconciliation()) : null;
    }

    /** Puts the waiting plan into effect, or withdraws it and returns why. */
    @Nullable
    String approve(String who) {
        long id = requireNonNull(requests.openTicket()).id();
        Reconciliation outcome = reconciliation();
        String harmful = withdrawIfHarmful(outcome, who);
        if (harmful == null) {
            apply(outcome, who);
            if (region.format() > 1 && placement.usage().waiting() > 0) {
                askAtOnce(new Decision(false, "Plan " + id + " has taken effect."));
            }
        }
        return harmful;
    }

    private @Nullable String withdrawIfHarmful(Reconciliation outcome, @Nullable String who) {
        String harmful = region.format() == 1 ? null : PlanReview.harm(placement, outcome);
        if (harmful != null) {
            Ticket ticket = requireNonNull(requests.openTicket());
            requests.withdraw(harmful, who);
            Usage usage = placement.usage();
            int tolerated = ticket.purpose() == Purpose.operator
                    ? 0
                    : policy.settings().theta().of(usage.sessions());
            boolean wanted = ticket.purpose() == Purpose.operator || ticket.purpose() == Purpose.scheduled;
            askAtOnce(
                    new Decision(wanted && usage.violations() > tolerated, "Plan " + ticket.id() + " was withdrawn."));
        }
        return harmful;
    }

    private void askAtOnce(Decision decision) {
        askForFirst(needs(decision, null), decision);
    }

    private void apply(Reconciliation outcome, @Nullable String who) {
        Ticket ticket = requireNonNull(requests.openTicket());
        int violationsBefore = placement.usage().violations();
        Problem before = PlacementViews.present(placement);
        outcome.apply();
        int moved = outcome.sessionsMoved();
        List<Action> actions = Actions.between(before, PlacementViews.placement(placement));
        int interruptions = actions.stream()
                .filter(action -> action.kind() == Action.Kind.DROP_SESSIONS)
                .mapToInt(action -> action.sessions().size())
                .sum();
        region.steps().plan(ticket, actions);
        region.harm().planApplied(moved, interruptions);
        coverWatch.planApplied();
        reanchoring.reconsider();

        needsRepair &= !Ticket.reconfigures(ticket.purpose());
        // Those whom an old plan has rejected get a hearing as they are now.
        mayHaveMoreRoom = region.format() > 1 && who != null && outcome.droppedAsShown() > 0;
        policy.applied(ticket.purpose(), moved, requests.answer().get(0).cost());
        requests.applied(violationsBefore, moved, interruptions, who);
    }

    private Reconciliation reconciliation() {
        return Reconciliation.of(region, requireNonNull(requests.openTicket()), requests.plan());
    }

    private boolean reanchors() {
        return policy.settings().reanchor().on();
    }

    void write(BinaryOut out) {
        out.flag(needsRepair).flag(mayHaveMoreRoom);
    }

    void read(BinaryIn in) {
        needsRepair = in.flag();
        mayHaveMoreRoom = in.flag();
    }
}

package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.Mode;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.model.Problem;
import io.reanchor.model.Weights;
import io.reanchor.model.action.Actions;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.region.OpenRequest.Stage;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The life of a region's requests. At most one is open, what-ifs aside.
 *
 * <pre>
 * requested ─ plan ─┬─ auto ─────────────────────▶ applied
 *   │               ├─ approve ─▶ waiting ─┬─────▶ applied
 *   │               │                      └─────▶ refused, expired, superseded
 *   │               └─ dry run, what-if ─────────▶ shown
 *   └─ no plan, a deadline, a newer network ─────▶ failed, expired, superseded
 * </pre>
 *
 * Every end but applied and superseded starts a back-off, and so does a plan that leaves L_t no lower.
 */
final class Planning {
    private final RegionState region;
    private final Backoff reconfigurations = new Backoff();
    private final Backoff admissions = new Backoff();
    private long lastRequestId;
    private @Nullable OpenRequest open;

    Planning(RegionState region) {
        this.region = region;
    }

    long lastRequestId() {
        return lastRequestId;
    }

    @Nullable
    Ticket openRequest() {
        return open == null ? null : open.request;
    }

    boolean solving() {
        return open != null && open.stage == Stage.SOLVING;
    }

    boolean awaitsApproval(long requestId) {
        return open != null && open.stage == Stage.WAITING && open.request.id() == requestId;
    }

    /** Why no such request can be made, or null if it can. An admission that waits for approval gives way. */
    @Nullable
    String busy(Purpose purpose) {
        if (open == null
                || (open.stage == Stage.WAITING
                        && open.request.purpose() == Purpose.admission
                        && Ticket.reconfigures(purpose))) {
            return null;
        }
        return "Plan " + open.request.id() + (open.stage == Stage.WAITING ? " waits for approval." : " is on its way.");
    }

    /** Why the region may not ask for such a plan by itself, or null if it may. */
    @Nullable
    String objection(Purpose purpose) {
        if (region.paused) {
            return "The region is paused.";
        }
        String busy = busy(purpose);
        return busy != null ? busy : backoff(purpose).objection(region.clockMillis);
    }

    void request(Purpose purpose, String reason) {
        request(purpose, reason, null);
    }

    Ticket request(Purpose purpose, String reason, @Nullable String who) {
        supersede("A reconfiguration takes its place, and places the waiting sessions too.");
        boolean first = region.roster.books().running().isEmpty();
        Ticket ticket = issue(purpose, List.of(), first ? Weights.FIRST_PLACEMENT : region.settings.weights());
        open = new OpenRequest(ticket);
        region.windows.requested(ticket, reason);
        region.output.planUpdate(
                update(ticket, PlanState.requested, reason).setWho(who).build());
        return ticket;
    }

    Ticket whatIf(List<String> sitesDown, Weights weights, String who) {
        Ticket ticket = issue(Purpose.what_if, sitesDown, weights);
        String reason = who + " asked what a plan would do"
                + (sitesDown.isEmpty() ? "." : " without " + String.join(", ", sitesDown) + ".");
        region.output.planUpdate(
                update(ticket, PlanState.requested, reason).setWho(who).build());
        return ticket;
    }

    private Ticket issue(Purpose purpose, List<String> sitesDown, Weights weights) {
        Ticket ticket = ticket(++lastRequestId, purpose);
        region.output.request(() -> Views.request(region, ticket, sitesDown, weights));
        return ticket;
    }

    private Ticket ticket(long id, Purpose purpose) {
        return new Ticket(region.name(), id, region.networkVersion, purpose, region.timeMillis(), region.wallMillis);
    }

    /** A reply to any but the open request is dropped: that request has ended, and its update said why. */
    void reply(Reply reply) {
        if (reply.purpose() == Purpose.what_if) {
            showWhatIf(reply);
            return;
        }
        if (open == null || open.stage != Stage.SOLVING || open.request.id() != reply.requestId() || !open.add(reply)) {
            return;
        }
        long arrival = Objects.requireNonNullElse(
                reply.effectiveMillis(), open.request.timeMillis() + region.settings.planDelayMillis());
        if (region.settings.holdsClock() && arrival > region.timeMillis()) {
            open.stage = Stage.DELAYED;
            open.dueMillis = arrival;
        } else {
            arrive(open);
        }
    }

    private void showWhatIf(Reply reply) {
        if (reply.last()) {
            String failure = reply.failure();
            Ticket ticket = ticket(reply.requestId(), Purpose.what_if);
            region.output.planUpdate((failure == null
                            ? update(ticket, PlanState.shown, "A what-if is never applied.")
                            : update(ticket, PlanState.failed, "The solver failed: " + failure))
                    .build());
        }
    }

    private void arrive(OpenRequest answered) {
        String failure = answered.parts.get(0).failure();
        String fault = failure == null ? reconciliation(answered).fault() : null;
        if (failure != null || fault != null) {
            giveUp(
                    PlanState.failed,
                    failure != null ? "The solver failed: " + failure : "The plan cannot be used: " + fault + ".",
                    null);
        } else if (region.mode() == Mode.dry_run) {
            giveUp(PlanState.shown, "A dry run applies no plan.", null);
        } else if (region.mode() == Mode.approve) {
            answered.stage = Stage.WAITING;
            answered.dueMillis = region.timeMillis() + region.settings.approvalMillis();
            region.output.planUpdate(update(answered.request, PlanState.waiting, "It waits for approval.")
                    .setExpiresAt(Instant.ofEpochMilli(answered.dueMillis))
                    .build());
        } else {
            approve(null);
        }
    }

    /** The event time at which {@link #onDue} must be called. */
    long dueMillis() {
        return open == null ? Long.MAX_VALUE : open.dueMillis;
    }

    void onDue() {
        if (requireNonNull(open).stage == Stage.DELAYED) {
            arrive(open);
        } else {
            giveUp(PlanState.expired, "Nobody approved the plan before it went stale.", null);
        }
    }

    boolean overdue(long wallMillis) {
        return open != null
                && open.stage == Stage.SOLVING
                && !region.settings.holdsClock()
                && wallMillis > open.request.wallMillis() + region.settings.deadlineMillis();
    }

    void expire() {
        giveUp(PlanState.expired, "No solver answered before the deadline.", null);
    }

    void refuse(String who, @Nullable String comment) {
        giveUp(
                PlanState.refused,
                who + " rejected the plan" + (comment == null || comment.isBlank() ? "." : ": " + comment),
                who);
    }

    /** Ends the open request, if there is one, because its problem no longer holds. */
    void supersede(String reason) {
        if (open != null) {
            end(update(open.request, PlanState.superseded, reason));
        }
    }

    /** Puts the open request's plan into effect. */
    void approve(@Nullable String who) {
        OpenRequest answered = requireNonNull(open);
        Ticket ticket = answered.request;
        int before = region.roster.books().violations();
        Problem old = region.output.wantsViews() ? Views.present(region) : null;
        int moved = reconciliation(answered).apply();
        int after = region.roster.books().violations();
        if (old != null) {
            region.output.actions(ticket, region.timeMillis(), Actions.between(old, Views.placement(region.roster)));
        }
        region.needsRepair &= !Ticket.reconfigures(ticket.purpose());
        region.mayHaveMoreRoom = false;
        region.policy.applied(ticket.purpose(), moved, answered.parts.get(0).cost());
        if (ticket.purpose() == Purpose.scheduled && before > 0 && after >= before) {
            reconfigurations.miss(
                    "The last plan did not lower L_t.", region.clockMillis, region.settings.windowMillis());
        } else {
            backoff(ticket.purpose()).reset();
        }
        String reason = "L_t went from " + before + " to " + after + ", and " + Sentences.sessions(moved) + " moved.";
        end(update(ticket, PlanState.applied, reason)
                .setWho(who)
                .setViolationsBefore(before)
                .setViolationsAfter(after)
                .setSessionsMoved(moved));
    }

    private Reconciliation reconciliation(OpenRequest answered) {
        return new Reconciliation(
                region.roster,
                answered.request.id(),
                answered.parts.stream().map(Reply::placement).toList());
    }

    private void giveUp(PlanState state, String reason, @Nullable String who) {
        Ticket ticket = requireNonNull(open).request;
        backoff(ticket.purpose()).miss(reason, region.clockMillis, region.settings.windowMillis());
        end(update(ticket, state, reason).setWho(who));
    }

    private void end(PlanUpdate.Builder update) {
        open = null;
        region.output.planUpdate(update.build());
        region.reportStatus();
    }

    private Backoff backoff(Purpose purpose) {
        return Ticket.reconfigures(purpose) ? reconfigurations : admissions;
    }

    private PlanUpdate.Builder update(Ticket ticket, PlanState state, String reason) {
        return PlanUpdate.newBuilder()
                .setRegion(ticket.region())
                .setRequestId(ticket.id())
                .setPurpose(ticket.purpose())
                .setState(state)
                .setTime(Instant.ofEpochMilli(region.timeMillis()))
                .setRecordedAt(Instant.ofEpochMilli(region.wallMillis))
                .setReason(reason)
                .setViolationsBefore(region.roster.books().violations());
    }

    void write(BinaryOut out) {
        reconfigurations.write(out);
        admissions.write(out);
        out.number(lastRequestId).flag(open != null);
        if (open != null) {
            open.write(out);
        }
    }

    void read(BinaryIn in) {
        reconfigurations.read(in);
        admissions.read(in);
        lastRequestId = in.number();
        open = in.flag() ? OpenRequest.read(in) : null;
    }
}

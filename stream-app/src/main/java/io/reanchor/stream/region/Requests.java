package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.model.Placement;
import io.reanchor.model.Problem;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.region.OpenRequest.Stage;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The life of a region's requests, each step of which is a record on {@code plan-updates}. At most one is open,
 * what-ifs aside.
 *
 * <pre>
 * requested ─ plan ─┬─ auto ─────────────────────▶ applied, withdrawn
 *   │               ├─ approve ─▶ waiting ─┬─────▶ applied, withdrawn
 *   │               │                      └─────▶ refused, expired, superseded
 *   │               └─ dry run, what-if ─────────▶ shown
 *   └─ no plan, a deadline, a newer network ─────▶ failed, expired, superseded
 * </pre>
 *
 * {@link Backoffs} hears how each one ends.
 */
final class Requests {
    /** A waiting plan stands for one window at first, and then up to four, so that a person has time to read it. */
    private static final int MAX_STANDING_DOUBLINGS = 2;

    private final RegionSettings settings;
    private final RegionOutput output;
    private final RegionClock clock;
    private final LivePlacement placement;
    private final Backoffs backoffs;
    private final int format;
    private long lastId;
    private @Nullable OpenRequest open;

    /** How many waiting plans in a row have made way for a newer one. */
    private int replacements;

    Requests(RegionParts region) {
        settings = region.settings();
        format = region.format();
        backoffs = new Backoffs(region);
        output = region.output();
        clock = region.clock();
        placement = region.placement();
    }

    long lastId() {
        return lastId;
    }

    @Nullable
    Ticket openTicket() {
        return open == null ? null : open.request;
    }

    /** The parts of the open request's answer. There must be an open request. */
    List<Reply> answer() {
        return requireNonNull(open).parts;
    }

    /** Those parts' placement, joined. */
    Placement plan() {
        List<Placement> parts = answer().stream().map(Reply::placement).toList();
        return parts.size() == 1
                ? parts.get(0)
                : new Placement(
                        parts.stream()
                                .flatMap(part -> part.instances().stream())
                                .toList(),
                        parts.stream().flatMap(part -> part.sessions().stream()).toList(),
                        parts.stream().flatMap(part -> part.rejected().stream()).toList());
    }

    boolean in(Stage stage) {
        return open != null && open.stage == stage;
    }

    boolean awaitsApproval(long requestId) {
        return open != null && open.stage == Stage.WAITING && open.request.id() == requestId;
    }

    /** The event time at which a delayed answer arrives, or a waiting plan goes stale. */
    long dueMillis() {
        return open == null ? Long.MAX_VALUE : open.dueMillis;
    }

    boolean overdue(long wallMillis) {
        return open != null
                && open.stage == Stage.SOLVING
                && !settings.holdsClock()
                && wallMillis > open.request.wallMillis() + settings.deadlineMillis();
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

    /** The same, and also while the region is backing off from plans of this kind. */
    @Nullable
    String objection(Purpose purpose) {
        String busy = busy(purpose);
        return busy != null ? busy : backoffs.objection(purpose);
    }

    /** Sends a request to the solvers. The problem is built only if the request is really sent, not on a restore. */
    Ticket ask(Purpose purpose, Supplier<Problem> problem, String reason, @Nullable String who) {
        if (purpose != Purpose.what_if) {
            supersede("A reconfiguration takes its place, and places the waiting sessions too.");
        }
        Ticket ticket = ticket(++lastId, purpose);
        Instant asked = Instant.ofEpochMilli(ticket.wallMillis());
        output.request(() -> new Request(
                ticket.region(),
                ticket.id(),
                ticket.networkVersion(),
                purpose,
                Instant.ofEpochMilli(ticket.timeMillis()),
                asked,
                settings.holdsClock() ? null : asked.plusMillis(settings.deadlineMillis()),
                problem.get()));
        if (purpose != Purpose.what_if) {
            open = new OpenRequest(ticket);
        }
        output.planUpdate(
                update(ticket, PlanState.requested, reason).setWho(who).build());
        return ticket;
    }

    /**
     * Takes one part of an answer, and returns whether the open request's whole answer has now arrived. A reply to any
     * other request is dropped: that request has ended, and its last update said why.
     */
    boolean take(Reply reply) {
        if (reply.purpose() == Purpose.what_if) {
            showWhatIf(reply);
            return false;
        }
        if (open == null || open.stage != Stage.SOLVING || open.request.id() != reply.requestId() || !open.add(reply)) {
            return false;
        }
        long arrival = Objects.requireNonNullElse(
                reply.effectiveMillis(), open.request.timeMillis() + settings.planDelayMillis());
        if (settings.holdsClock() && arrival > clock.timeMillis()) {
            open.stage = Stage.DELAYED;
            open.dueMillis = arrival;
            return false;
        }
        return true;
    }

    private void showWhatIf(Reply reply) {
        if (reply.last()) {
            String failure = reply.failure();
            Ticket ticket = ticket(reply.requestId(), Purpose.what_if);
            output.planUpdate((failure == null
                            ? update(ticket, PlanState.shown, "A what-if is never applied.")
                            : update(ticket, PlanState.failed, "The solver failed: " + failure))
                    .build());
        }
    }

    void awaitApproval() {
        OpenRequest answered = requireNonNull(open);
        answered.stage = Stage.WAITING;
        answered.dueMillis = clock.timeMillis() + settings.approvalMillis();
        output.planUpdate(update(answered.request, PlanState.waiting, "It waits for approval.")
                .setExpiresAt(Instant.ofEpochMilli(answered.dueMillis))
                .build());
    }

    /** Ends the open request, whose plan has just taken effect. */
    void applied(int violationsBefore, int sessionsMoved, int interruptions, @Nullable String who) {
        Ticket ticket = requireNonNull(open).request;
        int after = placement.usage().violations();
        backoffs.applied(ticket.purpose(), violationsBefore, after);
        String reason = "L_t went from " + violationsBefore + " to " + after + ", and "
                + Sentences.sessions(sessionsMoved) + " moved.";
        end(update(ticket, PlanState.applied, reason)
                .setWho(who)
                .setViolationsBefore(violationsBefore)
                .setViolationsAfter(after)
                .setSessionsMoved(sessionsMoved)
                .setInterruptions(interruptions));
    }

    /** Ends the open request with no plan applied, and backs off. */
    void giveUp(PlanState state, String reason, @Nullable String who) {
        Ticket ticket = requireNonNull(open).request;
        backoffs.missed(ticket.purpose(), reason);
        end(update(ticket, state, reason).setWho(who));
    }

    /** Ends the open request at its deadline.  */
    void unanswered() {
        Ticket ticket = requireNonNull(open).request;
        backoffs.unanswered(ticket.purpose());
        end(update(ticket, PlanState.expired, Reply.UNANSWERED));
    }

    /** Ends the open request, whose plan would do harm.  */
    void withdraw(String harm, @Nullable String who) {
        Ticket ticket = requireNonNull(open).request;
        backoffs.withdrawn(ticket, harm);
        end(update(ticket, PlanState.withdrawn, harm).setWho(who));
    }

    /** Whether a plan waits for approval, and has stood long enough to make way for a newer one. */
    boolean mayReplaceWaitingPlan() {
        return format > 1
                && in(Stage.WAITING)
                && clock.timeMillis()
                        >= requireNonNull(open).request.timeMillis() + (settings.windowMillis() << replacements);
    }

    void replaceWaitingPlan(String reason) {
        int inARow = Math.min(MAX_STANDING_DOUBLINGS, replacements + 1);
        supersede(reason);
        replacements = inARow;
    }

    /** A session is not where a step sent it. */
    void notFollowed() {
        backoffs.notFollowed();
    }

    void networkChanged() {
        supersede("The network has changed.");
        backoffs.networkChanged();
    }

    /** Ends the open request, if there is one, because its problem no longer holds. */
    void supersede(String reason) {
        if (open != null) {
            end(update(open.request, PlanState.superseded, reason));
        }
    }

    private void end(PlanUpdate.Builder update) {
        open = null;
        replacements = 0;
        output.planUpdate(update.build());
    }

    private Ticket ticket(long id, Purpose purpose) {
        return new Ticket(
                placement.region(), id, placement.networkVersion(), purpose, clock.timeMillis(), clock.wallMillis());
    }

    private PlanUpdate.Builder update(Ticket ticket, PlanState state, String reason) {
        return PlanUpdate.newBuilder()
                .setRegion(ticket.region())
                .setRequestId(ticket.id())
                .setPurpose(ticket.purpose())
                .setState(state)
                .setTime(Instant.ofEpochMilli(clock.timeMillis()))
                .setRecordedAt(Instant.ofEpochMilli(clock.wallMillis()))
                .setReason(reason)
                .setViolationsBefore(placement.usage().violations());
    }

    void write(BinaryOut out) {
        backoffs.write(out);
        out.number(lastId).flag(open != null);
        if (open != null) {
            open.write(out);
        }
        out.number(replacements);
    }

    void read(BinaryIn in) {
        backoffs.read(in);
        lastId = in.number();
        open = in.flag() ? OpenRequest.read(in) : null;
        replacements = in.format() > 1 ? in.integer() : 0;
    }
}

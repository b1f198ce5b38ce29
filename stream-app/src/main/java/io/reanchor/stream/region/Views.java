package io.reanchor.stream.region;

import io.reanchor.avro.Purpose;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Demand;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.Units;
import io.reanchor.model.Weights;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.schemas.mapping.Request;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** A region's state in the forms that others read. */
final class Views {
    private Views() {}

    /** The request for a ticket, on a network without the drained sites and the given ones. */
    static Request request(RegionState region, Ticket ticket, List<String> sitesDown, Weights weights) {
        Set<String> down = new TreeSet<>(region.roster.drainedSites());
        down.addAll(sitesDown);
        Problem problem = new Problem(
                down.isEmpty() ? region.network() : region.network().withSitesDown(down),
                weights,
                region.roster.books().instances(),
                sessions(
                        region.roster,
                        ticket.purpose() == Purpose.admission ? Views::tolerant : session -> session.demand),
                region.policy.anticipation());
        Instant asked = Instant.ofEpochMilli(ticket.wallMillis());
        return new Request(
                ticket.region(),
                ticket.id(),
                ticket.networkVersion(),
                ticket.purpose(),
                Instant.ofEpochMilli(ticket.timeMillis()),
                asked,
                region.settings.holdsClock() ? null : asked.plusMillis(region.settings.deadlineMillis()),
                problem);
    }

    /** The state as it stands. */
    static Problem present(RegionState region) {
        return new Problem(
                region.network(),
                region.settings.weights(),
                region.roster.books().instances(),
                sessions(region.roster, session -> session.demand));
    }

    /** The sessions as a problem lists them. Those outside the network cannot be named in one. */
    private static List<Session> sessions(Roster roster, Function<LiveSession, Demand> demand) {
        Map<List<String>, List<String>> chains = new HashMap<>();
        return roster.sessions().stream()
                .filter(LiveSession::onNetwork)
                .map(session -> new Session(
                        session.id,
                        session.device,
                        session.cellId,
                        demand.apply(session),
                        chains.computeIfAbsent(session.instanceIds(), same -> same)))
                .toList();
    }

    /** A demand that the session's present seat meets, so that a plan which only admits others may leave it there. */
    private static Demand tolerant(LiveSession session) {
        return session.latencyNanos > session.demand.budgetNanos()
                ? session.demand.withBudgetNanos(session.latencyNanos)
                : session.demand;
    }

    static Placement placement(Roster roster) {
        List<Assignment> placed = new ArrayList<>();
        List<Rejection> unplaced = new ArrayList<>();
        for (LiveSession session : roster.sessions()) {
            Seat seat = session.seat;
            if (seat != null) {
                placed.add(new Assignment(session.id, seat.instanceIds(), seat.detours(roster.books().index)));
            } else if (session.onNetwork()) {
                unplaced.add(new Rejection(
                        session.id, Objects.requireNonNullElse(session.rejection, "it waits for a plan")));
            }
        }
        return new Placement(roster.books().instances(), placed, unplaced);
    }

    static SessionLatency latency(LiveSession session, NetworkIndex index, long timeMillis) {
        Seat seat = session.state == SessionState.closed ? null : session.seat;
        SessionLatency record = new SessionLatency();
        record.setRegion(index.network().name());
        record.setSession(session.id);
        record.setDevice(session.device);
        record.setTime(Instant.ofEpochMilli(timeMillis));
        record.setState(session.state);
        record.setCell(session.cellId);
        record.setChain(session.demand.chain());
        record.setBudgetUs(Units.micros(session.demand.budgetNanos()));
        record.setInstances(seat == null ? List.of() : seat.instanceIds());
        record.setSites(seat == null ? List.of() : seat.siteIds());
        record.setPaths(seat == null ? List.of() : seat.detours(index));
        if (seat == null) {
            record.setReason(session.state == SessionState.unserved ? session.rejection : null);
        } else if (session.latencyNanos == LiveSession.CUT_OFF) {
            record.setReason(Objects.requireNonNullElse(seat.outage, "no path leads from its cell to its instances"));
        } else {
            record.setLatencyUs(Units.micros(session.latencyNanos));
        }
        return record;
    }
}

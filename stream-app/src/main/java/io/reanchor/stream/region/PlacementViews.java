package io.reanchor.stream.region;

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
import io.reanchor.model.internal.Interner;
import io.reanchor.model.route.NetworkIndex;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A region's state in the forms that others read. */
final class PlacementViews {
    private PlacementViews() {}

    /** The state as it stands. */
    static Problem present(LivePlacement placement) {
        return new Problem(
                placement.usableNetwork(List.of()),
                Weights.SET_2,
                placement.usage().instances(),
                sessions(placement, false));
    }

    /**
     * The sessions as a problem lists them. Those outside the network cannot be named in one.
     *
     * @param tolerant whether to raise each budget to the session's present latency
     */
    static List<Session> sessions(LivePlacement placement, boolean tolerant) {
        Interner<List<String>> chains = new Interner<>();
        return placement.sessions().stream()
                .filter(LiveSession::onNetwork)
                .map(session -> new Session(
                        session.id,
                        session.device,
                        session.cellId,
                        tolerant ? tolerant(session) : session.demand,
                        chains.shared(session.instanceIds())))
                .toList();
    }

    /** A demand that the session's present path meets, so that a plan which only admits others may leave it there. */
    private static Demand tolerant(LiveSession session) {
        return session.latencyNanos > session.demand.budgetNanos()
                ? session.demand.withBudgetNanos(session.latencyNanos)
                : session.demand;
    }

    static Placement placement(LivePlacement placement) {
        List<Assignment> placed = new ArrayList<>();
        List<Rejection> unplaced = new ArrayList<>();
        for (LiveSession session : placement.sessions()) {
            UserPlanePath path = session.path;
            if (path != null) {
                placed.add(new Assignment(session.id, path.instanceIds(), path.detours(placement.usage().index)));
            } else if (session.onNetwork()) {
                unplaced.add(new Rejection(
                        session.id, Objects.requireNonNullElse(session.rejection, "it waits for a plan")));
            }
        }
        return new Placement(placement.usage().instances(), placed, unplaced);
    }

    static SessionLatency latency(LiveSession session, RegionParts region) {
        NetworkIndex index = region.placement().index();
        UserPlanePath path = session.state == SessionState.closed ? null : session.path;
        SessionLatency record = new SessionLatency();
        record.setRegion(index.network().name());
        record.setSession(session.id);
        record.setDevice(session.device);
        record.setTime(Instant.ofEpochMilli(region.clock().timeMillis()));
        record.setUpfAddress(region.observations().addressOf(session));
        record.setState(session.state);
        record.setCell(session.cellId);
        record.setChain(session.demand.chain());
        record.setBudgetUs(Units.micros(session.demand.budgetNanos()));
        record.setInstances(path == null ? List.of() : path.instanceIds());
        record.setSites(path == null ? List.of() : path.siteIds());
        record.setPaths(path == null ? List.of() : path.detours(index));
        if (path == null) {
            record.setReason(session.state == SessionState.unserved ? session.rejection : null);
        } else if (session.latencyNanos == LiveSession.CUT_OFF) {
            record.setReason(Objects.requireNonNullElse(path.outage, "no path leads from its cell to its instances"));
        } else {
            record.setLatencyUs(Units.micros(session.latencyNanos));
        }
        return record;
    }
}

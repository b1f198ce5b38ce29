package io.reanchor.stream.region;

import io.reanchor.avro.Purpose;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Route;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Carries a placement over to a new version of its network, and marks the sessions that a failure cuts off. */
final class NetworkChange {
    private NetworkChange() {}

    /** A change that breaks the placement brings a request at once, whatever the scheduler and its back-off. */
    static void apply(RegionState region, Network next) {
        if (next.equals(region.network())) {
            return;
        }
        region.networkVersion++;
        boolean broken = carryOver(region.roster, new NetworkIndex(next));
        region.policy.networkChanged(region.roster.books().index);
        region.output.network(next, region.networkVersion, region.timeMillis());
        region.planning.supersede("The network has changed.");
        region.needsRepair = broken;
        region.mayHaveMoreRoom = region.roster.books().unserved() > 0;
        if (broken && !region.paused) {
            int cutOff = region.roster.books().inOutage();
            region.planning.request(
                    Purpose.failure,
                    "Version " + region.networkVersion + " of the network "
                            + (cutOff > 0 ? "cuts off " + Sentences.sessions(cutOff) : "has no room for what runs")
                            + ".");
        }
        region.reportStatus();
    }

    /** Returns whether the change broke the placement. */
    private static boolean carryOver(Roster roster, NetworkIndex next) {
        Books old = roster.books();
        BitSet lostArcs = lostArcs(old.index, next.network());
        roster.reopenBooks(new Books(next, old.instances()));
        boolean unseated = false;
        for (LiveSession session : roster.sessions()) {
            Seat before = session.seat;
            boolean wasOnNetwork = session.onNetwork();
            session.resolve(next);
            if (before != null) {
                Seat seat = roster.seatOn(session, before.instanceIds(), before.detours(old.index));
                if (seat != null && seat.outage == null) {
                    seat.outage = before.cutByLink() ? before.outage : lostLink(before, lostArcs, old.index);
                }
                session.seat = seat;
                unseated |= seat == null && session.onNetwork();
            } else if (session.onNetwork() && !wasOnNetwork) {
                session.rejection = null;
            }
            roster.reenter(session, before);
        }
        return unseated || roster.books().inOutage() > 0 || roster.books().overbooked();
    }

    /** The arcs of the old network whose link is gone, or carries nothing any more. */
    private static BitSet lostArcs(NetworkIndex old, Network next) {
        Set<List<String>> working = new HashSet<>();
        for (Link link : next.links()) {
            if (link.kbps() > 0) {
                working.add(List.of(link.a(), link.b()));
                working.add(List.of(link.b(), link.a()));
            }
        }
        BitSet lost = new BitSet();
        for (int arc = 0; arc < old.routes().arcCount(); arc++) {
            lost.set(arc, old.routes().capacityKbps(arc) > 0 && !working.contains(ends(old, arc)));
        }
        return lost;
    }

    private static @Nullable String lostLink(Seat seat, BitSet lostArcs, NetworkIndex old) {
        for (Route route : seat.routes) {
            for (int hop = 0; route != null && hop < route.hops(); hop++) {
                if (lostArcs.get(route.arc(hop))) {
                    return "the link from " + String.join(" to ", ends(old, route.arc(hop))) + " has failed";
                }
            }
        }
        return null;
    }

    private static List<String> ends(NetworkIndex index, int arc) {
        return List.of(
                index.nodeId(index.routes().tail(arc)),
                index.nodeId(index.routes().head(arc)));
    }
}

package io.reanchor.stream.region;

import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Route;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the paths that a new version of the network cuts, because one of their links is gone or carries nothing. */
final class LinkFailures {
    private final NetworkIndex old;
    private final BitSet lostArcs = new BitSet();

    /** The outages that are over, because their links work again. */
    private final Set<String> mended = new HashSet<>();

    LinkFailures(NetworkIndex old, Network next, boolean linksReturn) {
        this.old = old;
        Set<List<String>> working = new HashSet<>();
        for (Link link : next.links()) {
            if (link.kbps() > 0) {
                working.add(List.of(link.a(), link.b()));
                working.add(List.of(link.b(), link.a()));
            }
        }
        if (linksReturn) {
            working.forEach(ends -> mended.add(failure(ends)));
        }
        for (int arc = 0; arc < old.routes().arcCount(); arc++) {
            lostArcs.set(arc, old.routes().capacityKbps(arc) > 0 && !working.contains(ends(arc)));
        }
    }

    /** Why a path on the old network is cut, or null if it is not. An earlier cut lasts until the path is replaced or the link returns. */
    @Nullable
    String outage(UserPlanePath path) {
        if (path.cutByLink() && !mended.contains(path.outage)) {
            return path.outage;
        }
        for (Route route : path.routes) {
            for (int hop = 0; route != null && hop < route.hops(); hop++) {
                if (lostArcs.get(route.arc(hop))) {
                    return failure(ends(route.arc(hop)));
                }
            }
        }
        return null;
    }

    private List<String> ends(int arc) {
        return List.of(
                old.nodeId(old.routes().tail(arc)), old.nodeId(old.routes().head(arc)));
    }

    private static String failure(List<String> ends) {
        return "the link from " + String.join(" to ", ends) + " has failed";
    }
}

package io.reanchor.solver.search;

import io.reanchor.model.route.Route;
import io.reanchor.model.route.Routes;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.SessionBatch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/** Each pool's instances, and what is on each pool and link. A load may be over its limit. */
final class Loads {
    final int[] counts;
    final long[] poolMicroCpu;
    final int[] poolSessions;

    /** Negative on an overloaded arc. */
    final long[] arcRoomKbps;

    /** The arcs that have been overloaded at some time. The others need no price. */
    final IntArrayList strainedArcs = new IntArrayList();

    private final BitSet strained = new BitSet();

    Loads(Substrate substrate) {
        counts = new int[substrate.pools];
        poolMicroCpu = new long[substrate.pools];
        poolSessions = new int[substrate.pools];
        Routes routes = substrate.index.routes();
        arcRoomKbps = new long[routes.arcCount()];
        Arrays.setAll(arcRoomKbps, routes::capacityKbps);
    }

    /** A copy of loads that overload no link. */
    Loads(Loads other) {
        counts = other.counts.clone();
        poolMicroCpu = other.poolMicroCpu.clone();
        poolSessions = other.poolSessions.clone();
        arcRoomKbps = other.arcRoomKbps.clone();
    }

    void remove(SessionBatch batch, BatchPlacement placement, boolean withLinks) {
        for (int pool : placement.pools) {
            poolMicroCpu[pool] -= batch.microCpu;
            poolSessions[pool] -= batch.size();
        }
        carry(placement, withLinks ? -batch.kbps : 0);
    }

    void carry(BatchPlacement placement, long kbps) {
        for (Route route : placement.routes) {
            for (int hop = 0; hop < route.hops(); hop++) {
                int arc = route.arc(hop);
                arcRoomKbps[arc] -= kbps;
                if (arcRoomKbps[arc] < 0 && !strained.get(arc)) {
                    strained.set(arc);
                    strainedArcs.add(arc);
                }
            }
        }
    }

    boolean overloadsLink() {
        for (int i = 0; i < strainedArcs.size(); i++) {
            if (arcRoomKbps[strainedArcs.getInt(i)] < 0) {
                return true;
            }
        }
        return false;
    }
}

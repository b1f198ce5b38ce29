package io.reanchor.solver.exact;

import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.ChainPlacement;

/**
 * What a search pays to use each <em>resource</em>: the pools, then the arcs. It pays a price for each unit, and a
 * surcharge where the resource lacks the room.
 */
final class ResourcePrices {
    static final double BARRED = Double.POSITIVE_INFINITY;

    final int pools;
    final double[] price;
    final long[] room;
    final double[] surcharge;

    /** While false, arcs are free and every hop takes its shortest path. */
    boolean onArcs;

    ResourcePrices(Substrate substrate) {
        pools = substrate.pools;
        int resources = pools + substrate.index.routes().arcCount();
        price = new double[resources];
        room = new long[resources];
        surcharge = new double[resources];
    }

    double of(int resource, long amount) {
        return price[resource] * amount + (room[resource] < amount ? surcharge[resource] : 0);
    }

    double of(ChainPlacement choice, long microCpu, long kbps) {
        double toll = 0;
        for (int pool : choice.pools) {
            toll += of(pool, microCpu);
        }
        if (onArcs) {
            for (int arc : choice.arcs) {
                toll += of(pools + arc, kbps);
                room[pools + arc] -= kbps;
            }
            for (int arc : choice.arcs) {
                room[pools + arc] += kbps;
            }
        }
        return toll;
    }

    /** Bars a pool to every session, or lifts the bar. */
    void bar(int pool, boolean barred) {
        room[pool] = -1;
        surcharge[pool] = barred ? BARRED : 0;
    }
}

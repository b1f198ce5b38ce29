package io.reanchor.solver.pooled;

import io.reanchor.solver.core.Substrate;

/**
 * What a search pays to use each <em>resource</em>: the pools, then the arcs. It pays a price for each unit, and a
 * surcharge where the resource lacks the room.
 */
public final class ResourcePrices {
    public static final double BARRED = Double.POSITIVE_INFINITY;

    public final int pools;
    public final double[] price;
    public final long[] room;
    public final double[] surcharge;

    /** While false, arcs are free and every hop takes its shortest path. */
    public boolean onArcs;

    public ResourcePrices(Substrate substrate) {
        pools = substrate.pools;
        int resources = pools + substrate.index.routes().arcCount();
        price = new double[resources];
        room = new long[resources];
        surcharge = new double[resources];
    }

    public double of(int resource, long amount) {
        return price[resource] * amount + (room[resource] < amount ? surcharge[resource] : 0);
    }

    public double of(ChainPlacement choice, long microCpu, long kbps) {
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
    public void bar(int pool, boolean barred) {
        room[pool] = -1;
        surcharge[pool] = barred ? BARRED : 0;
    }
}

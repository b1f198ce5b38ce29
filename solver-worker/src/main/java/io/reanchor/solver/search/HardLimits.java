package io.reanchor.solver.search;

import static io.reanchor.solver.pooled.ChainSearch.BARRED;

import io.reanchor.model.route.Route;
import io.reanchor.solver.pooled.SessionBatch;

/** Prices under which the room on a pool or link is free, and what does not fit is barred. The cost is the true one. */
final class HardLimits extends CapacityPrices {
    HardLimits(SearchSpace space, Loads loads) {
        super(space, loads);
        repriceAll();
    }

    @Override
    double marginal(int pool) {
        if (growing) {
            return substrate.poolLimit[pool] > 0 ? 0 : BARRED;
        }
        return loads.counts[pool] > 0 && roomMicroCpu(pool) >= (space.demand.weightless ? 0 : 1) ? 0 : BARRED;
    }

    @Override
    protected double ofPool(int pool, long microCpu) {
        if (loads.counts[pool] > 0 && roomMicroCpu(pool) >= microCpu) {
            return 0;
        }
        return growing && substrate.roomFor(loads.counts, substrate.role(pool), substrate.site(pool))
                ? additionCost(pool)
                : BARRED;
    }

    /** Two new instances may each fit their site and their role's limit, and not both. */
    @Override
    protected boolean allows(SessionBatch batch, int[] sites) {
        return !growing || fitsFrom(0, batch, sites);
    }

    private boolean fitsFrom(int function, SessionBatch batch, int[] sites) {
        if (function == batch.functions()) {
            return true;
        }
        int role = batch.profile.chain.role(function);
        int pool = substrate.pool(role, sites[function]);
        int added = loads.counts[pool] > 0 && roomMicroCpu(pool) >= batch.microCpu ? 0 : 1;
        if (added > 0 && !substrate.roomFor(loads.counts, role, sites[function])) {
            return false;
        }
        loads.counts[pool] += added;
        boolean fits = fitsFrom(function + 1, batch, sites);
        loads.counts[pool] -= added;
        return fits;
    }

    @Override
    protected boolean onLinks() {
        return !loads.strainedArcs.isEmpty();
    }

    @Override
    protected double ofRoute(Route route, long kbps) {
        for (int hop = 0; hop < route.hops(); hop++) {
            if (loads.arcRoomKbps[route.arc(hop)] < kbps) {
                return BARRED;
            }
        }
        return 0;
    }
}

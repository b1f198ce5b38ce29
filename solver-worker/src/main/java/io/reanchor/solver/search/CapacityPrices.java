package io.reanchor.solver.search;

import io.reanchor.model.route.Route;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.ChainSearch;
import io.reanchor.solver.pooled.SessionBatch;

/**
 * What sites and instances cost under given loads, and so what one more batch pays for using them. A subclass decides
 * what happens at a limit. The cost is kept site by site, so a change is priced in a time that ignores the area.
 */
abstract class CapacityPrices extends ChainSearch.Prices {
    final SearchSpace space;
    final Substrate substrate;
    final Loads loads;

    /** The pools whose price may have changed since this was last cleared. */
    final UniqueInts repriced;

    /** While set, a batch may take a pool that lacks an instance for it, at the price of adding one. */
    boolean growing;

    private final UniqueInts staleSites;
    private final double[] costOfSite;
    private final double[] sizeOfPool;
    private final double[] sizeOfRole;
    private double costOfSites;

    CapacityPrices(SearchSpace space, Loads loads) {
        super(space.substrate);
        this.space = space;
        this.loads = loads;
        substrate = space.substrate;
        repriced = new UniqueInts(substrate.pools);
        staleSites = new UniqueInts(substrate.sites);
        costOfSite = new double[substrate.sites];
        sizeOfPool = new double[substrate.pools];
        sizeOfRole = new double[substrate.roles];
    }

    /** The price of the next unit of CPU on a pool. */
    abstract double marginal(int pool);

    /** The instances that a pool is charged for. */
    double size(int pool) {
        return loads.counts[pool];
    }

    /** What the overloads of a site and its pools add to the cost. */
    double penalty(int site) {
        return 0;
    }

    /** Call when a pool's load or count has changed. */
    void changed(int pool) {
        least[pool] = marginal(pool);
        repriced.add(pool);
        staleSites.add(substrate.site(pool));
    }

    void repriceAll() {
        for (int pool = 0; pool < substrate.pools; pool++) {
            changed(pool);
        }
        space.meter.add(4L * substrate.pools);
    }

    void allowGrowth(boolean allowed) {
        growing = allowed;
        repriceAll();
    }

    double price(int pool) {
        return least[pool];
    }

    /** Activation, running, deployment and migration, with the penalties for overloads. */
    double cost() {
        for (int i = 0; i < staleSites.size(); i++) {
            int site = staleSites.get(i);
            double cost = 0;
            boolean open = false;
            for (int role = 0; role < substrate.roles; role++) {
                int pool = substrate.pool(role, site);
                double size = size(pool);
                sizeOfRole[role] += size - sizeOfPool[pool];
                sizeOfPool[pool] = size;
                cost += substrate.poolCost(pool, size);
                open |= size > 0;
            }
            cost += (open ? substrate.activationPrice[site] : 0) + penalty(site);
            costOfSites += cost - costOfSite[site];
            costOfSite[site] = cost;
        }
        space.meter.add(10L * staleSites.size());
        staleSites.clear();
        double cost = costOfSites;
        for (int role = 0; role < substrate.roles; role++) {
            // Only divisible instances can pass a role's limit.
            double overLimit = Math.max(0, sizeOfRole[role] - substrate.instanceLimit[role] - 1e-6);
            cost += substrate.growthCost(role, sizeOfRole[role]) + 4 * space.siteCost * overLimit;
        }
        return cost;
    }

    /** About what one more instance in the pool would cost. */
    double additionCost(int pool) {
        int site = substrate.site(pool);
        boolean open = substrate.siteRoom(loads.counts, site) < substrate.siteMicroCpu[site];
        return substrate.poolCost(pool, loads.counts[pool] + 1)
                - substrate.poolCost(pool, loads.counts[pool])
                + (open ? 0 : substrate.activationPrice[site]);
    }

    long roomMicroCpu(int pool) {
        return loads.counts[pool] * space.usableMicroCpu[substrate.role(pool)] - loads.poolMicroCpu[pool];
    }

    @Override
    protected double weight(SessionBatch batch) {
        return Math.max(1e-9, (double) batch.microCpu);
    }

    @Override
    protected abstract boolean onLinks();

    @Override
    protected abstract double ofRoute(Route route, long kbps);

    @Override
    protected void hold(Route route, long kbps) {
        for (int hop = 0; hop < route.hops(); hop++) {
            loads.arcRoomKbps[route.arc(hop)] -= kbps;
        }
    }
}

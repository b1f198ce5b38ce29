package io.reanchor.solver.pooled;

import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.Route;
import io.reanchor.solver.core.Estate;
import io.reanchor.solver.core.Profile;
import io.reanchor.solver.core.Workload;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Walks a profile's valid choices, depth first and nearest site first, to find the cheapest or to list them all. */
public final class ChoiceSearch {
    /** Long chains have exponentially many choices. A walk that passes this many steps is cut short. */
    private static final int MAX_STEPS = 200_000;

    /** The sites and ranks of the cheapest choice found. */
    public final int[] bestSites;

    public final int[] bestRanks;

    private final Workload workload;
    private final Estate estate;
    private final Tolls tolls;
    private final int[] sites;
    private final int[] ranks;
    private final long[] hopNanos;
    private final long[] travelNanos;
    private Profile profile;
    private int sessions;
    private long microCpu;
    private long kbps;
    private double best;
    private int steps;
    private int @Nullable [] onlySites;
    private @Nullable List<Choice> all;

    /** The workload must have a session. */
    public ChoiceSearch(Workload workload, Tolls tolls) {
        this.workload = workload;
        this.tolls = tolls;
        estate = workload.estate;
        int size = workload.longestChain;
        bestSites = new int[size];
        bestRanks = new int[size];
        sites = new int[size];
        ranks = new int[size];
        hopNanos = new long[size];
        travelNanos = new long[size];
        profile = workload.profile(0);
    }

    /**
     * The least routing, risk and tolls that so many sessions could pay together, if that is below the bound; else the bound.
     *
     * @param only the sites to keep to, so that only routes vary; null for any
     */
    public double cheapest(
            Profile of, int count, long totalMicroCpu, long totalKbps, int @Nullable [] only, double bound) {
        profile = of;
        sessions = count;
        microCpu = totalMicroCpu;
        kbps = totalKbps;
        onlySites = only;
        best = bound;
        steps = 0;
        walk(0, 0);
        return best;
    }

    /** Every choice that no toll bars. A hop takes a detour only round arcs that have a price. */
    public List<Choice> list(Profile of) {
        List<Choice> found = new ArrayList<>();
        all = found;
        cheapest(of, 1, 1, 1, null, Tolls.BARRED);
        all = null;
        return found;
    }

    /** Whether the last walk may have missed choices. */
    public boolean cutShort() {
        return steps > MAX_STEPS;
    }

    private void walk(int function, double cost) {
        ChainShape chain = profile.chain;
        if (function == chain.size()) {
            arrive(cost);
            return;
        }
        int source = profile.source(function, sites);
        long[] delays = estate.delaysNanos(source);
        long reach = profile.reachNanos[function] - profile.travelBefore(function, travelNanos);
        double perNano = sessions * profile.routingPrice * chain.branchesThrough(function);
        int firstPool = estate.pool(chain.role(function), 0);
        int least = profile.twinBefore[function] < 0 ? 0 : sites[profile.twinBefore[function]] + 1;
        for (int site : estate.nearest(source)) {
            double routed = cost + perNano * delays[site];
            if (delays[site] > reach || routed >= best) {
                return;
            }
            double toll = tolls.of(firstPool + site, microCpu);
            if (routed + toll >= best
                    || site < least
                    || (onlySites != null && onlySites[function] != site)
                    || profile.clashes(function, site, sites)) {
                continue;
            }
            if (++steps > MAX_STEPS) {
                return;
            }
            sites[function] = site;
            if (tolls.onArcs) {
                tryRoutes(function, source, cost + toll, reach, perNano);
            } else {
                hop(function, 0, delays[site], routed + toll);
            }
        }
    }

    private void tryRoutes(int function, int source, double cost, long reach, double perNano) {
        double toll = 1;
        for (int rank = 0; toll > 0; rank++) {
            Route route = estate.route(source, sites[function], rank);
            if (route == null || route.delayNanos() > reach) {
                return;
            }
            toll = 0;
            for (int hop = 0; hop < route.hops(); hop++) {
                toll += tolls.of(tolls.pools + route.arc(hop), kbps);
            }
            double routed = cost + perNano * route.delayNanos() + toll;
            if (routed < best) {
                take(route, kbps);
                hop(function, rank, route.delayNanos(), routed);
                take(route, -kbps);
            }
        }
    }

    private void take(Route route, long amount) {
        for (int hop = 0; hop < route.hops(); hop++) {
            tolls.room[tolls.pools + route.arc(hop)] -= amount;
        }
    }

    private void hop(int function, int rank, long delayNanos, double cost) {
        ranks[function] = rank;
        hopNanos[function] = delayNanos;
        travelNanos[function] = profile.travelBefore(function, travelNanos) + delayNanos;
        walk(function + 1, cost);
    }

    private void arrive(double cost) {
        if (all != null) {
            all.add(new Choice(workload, profile, sites, ranks));
            return;
        }
        double total = workload.riskPrice == 0
                ? cost
                : cost
                        + sessions
                                * workload.riskPrice
                                * workload.risk.of(profile.cell, profile.chain, sites, hopNanos, profile.budgetNanos);
        if (total < best) {
            best = total;
            for (int function = 0; function < profile.chain.size(); function++) {
                bestSites[function] = sites[function];
                bestRanks[function] = ranks[function];
            }
        }
    }
}

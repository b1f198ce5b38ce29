package io.reanchor.solver.exact;

import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.Route;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.core.WorkMeter;
import io.reanchor.solver.pooled.ChainPlacement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Walks a profile's valid choices, depth first and nearest site first, to find the cheapest or to list them all. */
final class ChainEnumeration {
    /** Long chains have exponentially many choices. A walk that passes this many steps is cut short. */
    private static final int MAX_STEPS = 200_000;

    /** The sites and ranks of the cheapest choice found. */
    final int[] bestSites;

    final int[] bestRanks;

    private final IndexedProblem indexed;
    private final Substrate substrate;
    private final WorkMeter meter;
    private final ResourcePrices resources;
    private final int[] sites;
    private final int[] ranks;
    private final long[] hopNanos;
    private final long[] travelNanos;
    private SessionProfile profile;
    private int sessions;
    private long microCpu;
    private long kbps;
    private double best;
    private int steps;
    private int @Nullable [] onlySites;
    private @Nullable List<ChainPlacement> all;

    /** The problem must have a session. */
    ChainEnumeration(IndexedProblem indexed, ResourcePrices resources, WorkMeter meter) {
        this.meter = meter;
        this.indexed = indexed;
        this.resources = resources;
        substrate = indexed.substrate;
        int size = indexed.longestChain;
        bestSites = new int[size];
        bestRanks = new int[size];
        sites = new int[size];
        ranks = new int[size];
        hopNanos = new long[size];
        travelNanos = new long[size];
        profile = indexed.profile(0);
    }

    /**
     * The least routing, risk and resource prices that so many sessions could pay together, if that is below the bound; else the bound.
     *
     * @param only the sites to keep to, so that only routes vary; null for any
     */
    double cheapest(
            SessionProfile of, int count, long totalMicroCpu, long totalKbps, int @Nullable [] only, double bound) {
        profile = of;
        sessions = count;
        microCpu = totalMicroCpu;
        kbps = totalKbps;
        onlySites = only;
        best = bound;
        steps = 0;
        walk(0, 0);
        meter.add(10 + steps * (all == null ? 4L : 25L));
        return best;
    }

    /** Every placement that uses no barred resource. A hop takes a detour only round arcs that have a price. */
    List<ChainPlacement> list(SessionProfile of) {
        List<ChainPlacement> found = new ArrayList<>();
        all = found;
        cheapest(of, 1, 1, 1, null, ResourcePrices.BARRED);
        all = null;
        return found;
    }

    /** Whether the last walk may have missed choices. */
    boolean cutShort() {
        return steps > MAX_STEPS;
    }

    private void walk(int function, double cost) {
        ChainShape chain = profile.chain;
        if (function == chain.size()) {
            arrive(cost);
            return;
        }
        int source = profile.source(function, sites);
        long[] delays = substrate.delaysNanos(source);
        long reach = profile.reachNanos[function] - profile.travelBefore(function, travelNanos);
        double perNano = sessions * profile.routingPrice * chain.branchesThrough(function);
        int firstPool = substrate.pool(chain.role(function), 0);
        int least = profile.twinBefore[function] < 0 ? 0 : sites[profile.twinBefore[function]] + 1;
        for (int site : substrate.nearest(source)) {
            double routed = cost + perNano * delays[site];
            if (delays[site] > reach || routed >= best) {
                return;
            }
            double toll = resources.of(firstPool + site, microCpu);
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
            if (resources.onArcs) {
                tryRoutes(function, source, cost + toll, reach, perNano);
            } else {
                hop(function, 0, delays[site], routed + toll);
            }
        }
    }

    private void tryRoutes(int function, int source, double cost, long reach, double perNano) {
        double toll = 1;
        for (int rank = 0; toll > 0; rank++) {
            Route route = substrate.route(source, sites[function], rank);
            if (route == null || route.delayNanos() > reach) {
                return;
            }
            toll = 0;
            for (int hop = 0; hop < route.hops(); hop++) {
                toll += resources.of(resources.pools + route.arc(hop), kbps);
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
            resources.room[resources.pools + route.arc(hop)] -= amount;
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
            all.add(new ChainPlacement(indexed, profile, sites, ranks));
            return;
        }
        double total = cost + sessions * indexed.pricing.riskCost(profile, sites, hopNanos);
        if (total < best) {
            best = total;
            for (int function = 0; function < profile.chain.size(); function++) {
                bestSites[function] = sites[function];
                bestRanks[function] = ranks[function];
            }
        }
    }
}

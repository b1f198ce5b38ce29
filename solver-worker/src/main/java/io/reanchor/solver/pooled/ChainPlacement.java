package io.reanchor.solver.pooled;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.Route;
import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * One way to serve a profile: a site and a route for each function. Twin functions, such as a branched chain's two
 * anchors, are in the order of their sites.
 */
public final class ChainPlacement {
    public final int[] sites;
    public final int[] ranks;
    public final int[] pools;

    /** The arcs of all hops. One that two hops share is here twice. */
    public final int[] arcs;

    public final long routingNanos;
    public final long latencyNanos;
    public final double riskCost;

    /** What routing and risk add to the objective, for one session. */
    public final double cost;

    /** Takes the first entries of the arrays. Each hop's route must exist. */
    public ChainPlacement(IndexedProblem indexed, SessionProfile profile, int[] sites, int[] ranks) {
        ChainShape chain = profile.chain;
        this.sites = Arrays.copyOf(sites, chain.size());
        this.ranks = Arrays.copyOf(ranks, chain.size());
        pools = new int[chain.size()];
        long[] hopNanos = new long[chain.size()];
        IntArrayList used = new IntArrayList(8);
        for (int function = 0; function < chain.size(); function++) {
            pools[function] = indexed.substrate.pool(chain.role(function), sites[function]);
            Route route = requireNonNull(
                    indexed.substrate.route(profile.source(function, sites), sites[function], ranks[function]));
            hopNanos[function] = route.delayNanos();
            for (int hop = 0; hop < route.hops(); hop++) {
                used.add(route.arc(hop));
            }
        }
        arcs = used.toIntArray();
        routingNanos = chain.routingNanos(hopNanos);
        latencyNanos = chain.latencyNanos(hopNanos);
        riskCost = indexed.pricing.riskCost(profile, sites, hopNanos);
        cost = indexed.pricing.pathCost(profile, sites, hopNanos);
    }

    /** The choice that a placed session has in an allocation. */
    public static ChainPlacement of(Allocation allocation, int session) {
        SessionProfile profile = allocation.indexed.profile(session);
        int[] sites = new int[profile.chain.size()];
        int[] ranks = new int[sites.length];
        Arrays.setAll(sites, function -> allocation.slots.site(allocation.slot(session, function)));
        Arrays.setAll(ranks, function -> allocation.rank(session, function));
        SymmetricFunctions.sort(profile, sites, ranks);
        return new ChainPlacement(allocation.indexed, profile, sites, ranks);
    }

    /** How many pairs of functions share a site though they must not. */
    public int clashes(SessionProfile profile) {
        int clashes = 0;
        for (int function = 1; function < sites.length; function++) {
            clashes += profile.clashes(function, sites[function], sites) ? 1 : 0;
        }
        return clashes;
    }
}

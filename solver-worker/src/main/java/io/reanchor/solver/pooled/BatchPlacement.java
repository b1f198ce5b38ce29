package io.reanchor.solver.pooled;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.Route;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** One way to serve a batch: a site and a route for each function, and what that adds to the objective. It is fixed. */
public final class BatchPlacement {
    /** Twin functions are in the order of their sites. */
    public final int[] sites;

    public final int[] ranks;
    public final int[] pools;

    /** The hop into each function. The first begins at the batch's entry. */
    public final Route[] routes;

    /** The leader's round trip on its slowest branch. */
    public final long latencyNanos;

    /** Whether the sessions stay on the sites that serve them now. */
    public final boolean atHome;

    public final double routingCost;
    public final double riskCost;
    public final double reassignmentCost;

    /** The sum of those three. */
    public final double cost;

    /** Takes the first entries of the arrays. Each hop's route must exist. */
    public BatchPlacement(IndexedProblem indexed, SessionBatch batch, int[] sites, int[] ranks) {
        SessionProfile profile = batch.profile;
        ChainShape chain = profile.chain;
        this.sites = Arrays.copyOf(sites, chain.size());
        this.ranks = Arrays.copyOf(ranks, chain.size());
        SymmetricFunctions.sort(profile, this.sites, this.ranks);
        pools = new int[chain.size()];
        routes = new Route[chain.size()];
        long[] hopNanos = new long[chain.size()];
        for (int function = 0; function < chain.size(); function++) {
            int site = this.sites[function];
            pools[function] = indexed.substrate.pool(chain.role(function), site);
            routes[function] = requireNonNull(
                    indexed.substrate.route(batch.source(function, this.sites), site, this.ranks[function]));
            hopNanos[function] = batch.uplinkNanos(function) + routes[function].delayNanos();
        }
        latencyNanos = chain.latencyNanos(hopNanos);
        atHome = Arrays.equals(batch.home, this.sites);
        routingCost = batch.size() * indexed.pricing.routingCost(profile, hopNanos) + batch.uplinkCost;
        riskCost = batch.size() * indexed.pricing.riskCost(profile, this.sites, hopNanos);
        reassignmentCost = atHome ? 0 : batch.reassignmentCost;
        cost = routingCost + riskCost + reassignmentCost;
    }

    public boolean sameAs(BatchPlacement other) {
        return Arrays.equals(sites, other.sites) && Arrays.equals(ranks, other.ranks);
    }

    public boolean uses(int pool) {
        for (int own : pools) {
            if (own == pool) {
                return true;
            }
        }
        return false;
    }

    /** Whether any of its arcs passes the test. */
    public boolean crosses(IntPredicate arcs) {
        for (Route route : routes) {
            for (int hop = 0; hop < route.hops(); hop++) {
                if (arcs.test(route.arc(hop))) {
                    return true;
                }
            }
        }
        return false;
    }
}

package io.reanchor.solver.pooled;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.Route;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.core.WorkMeter;

/** Finds a batch's cheapest sites and routes at given prices: depth first, nearest site first, with bounds. */
public final class ChainSearch {
    /** The price of what may not be used. */
    public static final double BARRED = Double.POSITIVE_INFINITY;

    /** Long chains have exponentially many placements. A search that passes this many steps is cut short. */
    private static final int MAX_STEPS = 100_000;

    /** What a search takes before its first step, with its caller's bookkeeping. */
    private static final int FIXED_STEPS = 20;

    /** What a batch pays for the pools and links that it uses. */
    public abstract static class Prices {
        /** For each pool, a price that times {@link #weight} is at most {@link #ofPool}. It guides the search. */
        protected final double[] least;

        protected Prices(Substrate substrate) {
            least = new double[substrate.pools];
        }

        /** Above 0. */
        protected abstract double weight(SessionBatch batch);

        protected abstract double ofPool(int pool, long microCpu);

        /** Whether the pools on these sites, each of which has a price, may be taken all at once. */
        protected boolean allows(SessionBatch batch, int[] sites) {
            return true;
        }

        /** While false, links are free and every hop takes its shortest path. */
        protected boolean onLinks() {
            return false;
        }

        protected double ofRoute(Route route, long kbps) {
            return 0;
        }

        /** Puts load on a route for a moment, or takes it off again, so that a chain's later hops see it. */
        protected void hold(Route route, long kbps) {}
    }

    /** The sites and route ranks of the cheapest placement found. */
    public final int[] bestSites;

    public final int[] bestRanks;

    private final IndexedProblem indexed;
    private final Substrate substrate;
    private final WorkMeter meter;
    private final int[] sites;
    private final int[] ranks;
    private final int[] position;
    private final long[] hopNanos;
    private final long[] travelNanos;
    private final Route[] held;
    private double best;
    private double weight;
    private int steps;

    public ChainSearch(IndexedProblem indexed, WorkMeter meter) {
        this.indexed = indexed;
        this.meter = meter;
        substrate = indexed.substrate;
        int size = indexed.longestChain;
        bestSites = new int[size];
        bestRanks = new int[size];
        sites = new int[size];
        ranks = new int[size];
        position = new int[size];
        hopNanos = new long[size];
        travelNanos = new long[size];
        held = new Route[size];
    }

    /** The least that the batch could pay for its path, its reassignment and the prices; the bound if that is no less. */
    public double cheapest(SessionBatch batch, Prices prices, double bound) {
        best = bound;
        steps = FIXED_STEPS;
        weight = prices.weight(batch);
        if (batch.home != null) {
            System.arraycopy(batch.home, 0, sites, 0, batch.home.length);
            consider(batch, prices, batch.uplinkCost);
        }
        double fixed = batch.uplinkCost + batch.reassignmentCost;
        walk(batch, prices, 0, fixed + batch.nanoCost * batch.profile.chain.branches() * batch.uplinkNanos);
        meter.add(steps);
        return best;
    }

    /** Whether the last search may have missed placements. */
    public boolean cutShort() {
        return steps > MAX_STEPS;
    }

    /** What the prices add to a placement of a batch whose own load they do not count. */
    public static double surcharge(SessionBatch batch, BatchPlacement placement, Prices prices) {
        double cost = 0;
        for (int pool : placement.pools) {
            cost += prices.ofPool(pool, batch.microCpu);
        }
        if (prices.onLinks()) {
            for (Route route : placement.routes) {
                cost += prices.ofRoute(route, batch.kbps);
                prices.hold(route, batch.kbps);
            }
            for (Route route : placement.routes) {
                prices.hold(route, -batch.kbps);
            }
        }
        return cost;
    }

    /** @param cost no placement that begins with the sites so far is cheaper */
    private void walk(SessionBatch batch, Prices prices, int function, double cost) {
        SessionProfile profile = batch.profile;
        ChainShape chain = profile.chain;
        int after = chain.after(function);
        int source = after < 0 ? batch.entry : sites[after];
        long before = after < 0 ? batch.uplinkNanos : travelNanos[after];
        long reach = profile.reachNanos[function] - before;
        int[] nearest = substrate.nearest(source);
        long[] delays = substrate.nearestNanos(source);
        double perNano = batch.nanoCost * chain.branchesThrough(function);
        int firstPool = substrate.pool(chain.role(function), 0);
        double[] least = prices.least;
        int twin = profile.twinBefore[function];
        int first = twin < 0 ? 0 : position[twin] + 1;
        int at = first;
        for (; at < nearest.length && steps <= MAX_STEPS; at++) {
            int site = nearest[at];
            long delay = delays[at];
            double routed = cost + perNano * delay;
            if (delay > reach || routed >= best) {
                break;
            }
            if (routed + weight * least[firstPool + site] >= best || profile.clashes(function, site, sites)) {
                continue;
            }
            double priced = routed + prices.ofPool(firstPool + site, batch.microCpu);
            steps++;
            if (priced >= best) {
                continue;
            }
            sites[function] = site;
            position[function] = at;
            travelNanos[function] = before + delay;
            if (indexed.pricing.anticipates() && priced + leastRiskCost(batch, function) >= best) {
                continue;
            }
            if (function + 1 < chain.size()) {
                walk(batch, prices, function + 1, priced);
            } else {
                consider(batch, prices, batch.uplinkCost + batch.reassignmentCost);
            }
        }
        steps += 2 + at - first;
    }

    /** The risk is no lower than that of the branches through the first function and the one just placed. */
    private double leastRiskCost(SessionBatch batch, int function) {
        SessionProfile profile = batch.profile;
        boolean oneRoot = profile.chain.branchesThrough(0) == profile.chain.branches();
        int last = oneRoot ? function : 0;
        long allowanceNanos = travelNanos[0] + profile.reachNanos[last] - travelNanos[last];
        steps += 4;
        return batch.size()
                * indexed.pricing.highestRiskCost()
                * indexed.pricing.risk(profile, sites[0], allowanceNanos);
    }

    /** Prices the chain on {@link #sites} in full, and keeps it if it is the cheapest so far. */
    private void consider(SessionBatch batch, Prices prices, double fixed) {
        ChainShape chain = batch.profile.chain;
        double cost = fixed;
        for (int function = 0; function < chain.size(); function++) {
            cost += prices.ofPool(substrate.pool(chain.role(function), sites[function]), batch.microCpu);
            ranks[function] = 0;
            hopNanos[function] =
                    substrate.delaysNanos(batch.source(function, sites))[sites[function]] + batch.uplinkNanos(function);
        }
        steps += 3 * chain.size();
        if (cost + batch.size() * indexed.pricing.routingCost(batch.profile, hopNanos) >= best) {
            return;
        }
        if (prices.onLinks()) {
            cost += chooseRoutes(batch, prices);
        }
        cost += batch.size() * indexed.pricing.pathCost(batch.profile, sites, hopNanos);
        steps += indexed.pricing.anticipates() ? 8 : 0;
        if (cost < best && prices.allows(batch, sites)) {
            best = cost;
            for (int function = 0; function < chain.size(); function++) {
                bestSites[function] = sites[function];
                bestRanks[function] = ranks[function];
            }
        }
    }

    /** Gives each hop in turn its cheapest route within the latency budget, and returns the links' price. */
    private double chooseRoutes(SessionBatch batch, Prices prices) {
        ChainShape chain = batch.profile.chain;
        double total = 0;
        for (int function = 0; function < chain.size(); function++) {
            int source = batch.source(function, sites);
            long uplink = batch.uplinkNanos(function);
            double perNano = batch.nanoCost * chain.branchesThrough(function);
            Route chosen = requireNonNull(substrate.route(source, sites[function], 0));
            double price = prices.ofRoute(chosen, batch.kbps);
            for (int rank = 1; price > 0; rank++) {
                Route detour = substrate.route(source, sites[function], rank);
                if (detour == null) {
                    break;
                }
                hopNanos[function] = uplink + detour.delayNanos();
                if (chain.latencyNanos(hopNanos) > batch.profile.budgetNanos) {
                    break;
                }
                double other = prices.ofRoute(detour, batch.kbps);
                if (other + perNano * (detour.delayNanos() - chosen.delayNanos()) < price) {
                    chosen = detour;
                    price = other;
                    ranks[function] = rank;
                }
            }
            hopNanos[function] = uplink + chosen.delayNanos();
            total += price;
            held[function] = chosen;
            prices.hold(chosen, batch.kbps);
        }
        for (int function = 0; function < chain.size(); function++) {
            prices.hold(held[function], -batch.kbps);
        }
        steps += 6 * chain.size();
        return total;
    }
}

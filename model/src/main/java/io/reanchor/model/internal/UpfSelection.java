package io.reanchor.model.internal;

import io.reanchor.model.Chain;
import io.reanchor.model.Demand;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Route;
import io.reanchor.model.route.Routes;
import it.unimi.dsi.fastutil.ints.IntArrays;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a site and a route for each function of one session: the cheapest valid choice among the sites that have
 * room. Choices differ in their routing cost, and in a surcharge that the caller sets. It is a branch and bound over
 * the functions, nearest sites first. Not safe to share between threads.
 */
public final class UpfSelection {
    /** Bounds the work on a long custom chain. The best choice found by then stands. */
    private static final int MAX_STEPS = 20_000;

    /** What the caller knows of the sites and links. */
    @FunctionalInterface
    public interface Supply {
        /** Whether the site can take this function of the session. */
        boolean hasRoom(int function, int site);

        /** The load on each link direction, which a search changes and puts back; null to ignore bandwidth. */
        default long @Nullable [] arcKbps() {
            return null;
        }

        /** What a whole choice costs beyond its routing, as the delay that would cost as much. Never negative. */
        default long surchargeNanos(int[] sites, long[] hopNanos) {
            return 0;
        }
    }

    /** For each function, its site, and the route into it with its delay. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Choice(int[] sites, Route[] routes, long[] hopNanos) {}

    private final Routes routes;
    private final int[] candidates;
    private final int[] @Nullable [] nearestFirst;

    /** Among equally near candidates, the earlier is tried first. */
    public UpfSelection(NetworkIndex index, int[] candidateSites) {
        routes = index.routes();
        candidates = candidateSites;
        nearestFirst = new int[index.siteCount() + index.cellCount()][];
    }

    /** The source is the node that the traffic comes from, as a rule the session's cell. */
    public @Nullable Choice cheapest(int sourceNode, ChainShape chain, Demand demand, Supply supply) {
        Search search = new Search(sourceNode, chain, demand, supply, false);
        search.place(0, 0);
        return search.best;
    }

    /** Whether there is any valid choice. */
    public boolean possible(int sourceNode, ChainShape chain, Demand demand, Supply supply) {
        Search search = new Search(sourceNode, chain, demand, supply, true);
        search.place(0, 0);
        return search.best != null;
    }

    /** The candidate sites, nearest first. The caller must not change the array. */
    public int[] sitesFrom(int node) {
        int[] sites = nearestFirst[node];
        if (sites == null) {
            sites = candidates.clone();
            IntArrays.stableSort(sites, (a, b) -> Long.compare(routes.delayNanos(node, a), routes.delayNanos(node, b)));
            nearestFirst[node] = sites;
        }
        return sites;
    }

    private final class Search {
        private final int sourceNode;
        private final ChainShape chain;
        private final Demand demand;
        private final Supply supply;
        private final boolean anyWillDo;
        private final long @Nullable [] arcKbps;
        private final int[] sites;
        private final Route[] taken;
        private final long[] hopNanos;
        private final long[] travelNanos;
        private int steps;
        private long bestCostNanos = Long.MAX_VALUE;
        private @Nullable Choice best;

        Search(int sourceNode, ChainShape chain, Demand demand, Supply supply, boolean anyWillDo) {
            this.sourceNode = sourceNode;
            this.chain = chain;
            this.demand = demand;
            this.supply = supply;
            this.anyWillDo = anyWillDo;
            arcKbps = supply.arcKbps();
            sites = new int[chain.size()];
            taken = new Route[chain.size()];
            hopNanos = new long[chain.size()];
            travelNanos = new long[chain.size()];
        }

        void place(int function, long routingNanos) {
            if (function == chain.size()) {
                long costNanos = anyWillDo ? 0 : routingNanos + supply.surchargeNanos(sites, hopNanos);
                if (costNanos < bestCostNanos) {
                    bestCostNanos = costNanos;
                    best = new Choice(sites.clone(), taken.clone(), hopNanos.clone());
                }
                return;
            }
            int after = chain.after(function);
            int source = after == Chain.CELL ? sourceNode : sites[after];
            for (int site : sitesFrom(source)) {
                if (++steps > MAX_STEPS || !promising(function, routingNanos, routes.delayNanos(source, site))) {
                    return;
                }
                if (clashes(function, site) || !supply.hasRoom(function, site)) {
                    continue;
                }
                sites[function] = site;
                for (Route route : routes.allowed(source, site)) {
                    if (promising(function, routingNanos, route.delayNanos()) && fits(route)) {
                        take(function, routingNanos, route);
                    }
                }
            }
        }

        private void take(int function, long routingNanos, Route route) {
            taken[function] = route;
            hopNanos[function] = route.delayNanos();
            travelNanos[function] = travelBefore(function) + route.delayNanos();
            load(route, demand.kbps());
            place(function + 1, routingNanos + chain.branchesThrough(function) * route.delayNanos());
            load(route, -demand.kbps());
        }

        private boolean promising(int function, long routingNanos, long delayNanos) {
            return chain.latencyNanos(function, travelBefore(function) + delayNanos) <= demand.budgetNanos()
                    && routingNanos + chain.branchesThrough(function) * delayNanos < bestCostNanos;
        }

        private long travelBefore(int function) {
            return chain.after(function) == Chain.CELL ? 0 : travelNanos[chain.after(function)];
        }

        private boolean clashes(int function, int site) {
            for (int earlier = 0; earlier < function; earlier++) {
                if (sites[earlier] == site && chain.apart(function, earlier)) {
                    return true;
                }
            }
            return false;
        }

        private boolean fits(Route route) {
            for (int hop = 0; arcKbps != null && hop < route.hops(); hop++) {
                if (arcKbps[route.arc(hop)] + demand.kbps() > routes.capacityKbps(route.arc(hop))) {
                    return false;
                }
            }
            return true;
        }

        private void load(Route route, long kbps) {
            for (int hop = 0; arcKbps != null && hop < route.hops(); hop++) {
                arcKbps[route.arc(hop)] += kbps;
            }
        }
    }
}

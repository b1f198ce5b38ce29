package io.reanchor.stream.region;

import io.reanchor.model.Chain;
import io.reanchor.model.Demand;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.Route;
import io.reanchor.model.route.Routes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds a session the cheapest valid path on the instances that run. Nothing is deployed or moved, so paths differ
 * only in their routing cost and, where plans anticipate, their risk. A branch and bound over the functions, nearest sites first.
 */
final class UpfSelection {
    /** Bounds the work on a long custom chain. The best path found by then stands, or the session waits for a plan. */
    private static final int MAX_STEPS = 20_000;

    private final Usage usage;
    private final Routes routes;
    private final int[] openSites;
    private final int[] @Nullable [] nearestFirst;

    UpfSelection(Usage usage, Set<String> drainedSites) {
        this.usage = usage;
        routes = usage.index.routes();
        openSites = usage.activeSites()
                .filter(site -> !drainedSites.contains(usage.index.nodeId(site)))
                .sorted()
                .toArray();
        nearestFirst = new int[usage.index.siteCount() + usage.index.cellCount()][];
    }

    /** The session must be on the network, and not entered in the usage. */
    @Nullable
    UserPlanePath cheapestPath(LiveSession session, RiskCharge riskCharge) {
        Search search = new Search(session, riskCharge);
        search.place(0, 0);
        return search.best;
    }

    private int[] sitesFrom(int node) {
        int[] sites = nearestFirst[node];
        if (sites == null) {
            sites = Arrays.stream(openSites)
                    .boxed()
                    .sorted(Comparator.comparingLong(site -> routes.delayNanos(node, site)))
                    .mapToInt(Integer::intValue)
                    .toArray();
            nearestFirst[node] = sites;
        }
        return sites;
    }

    private final class Search {
        private final LiveSession session;
        private final RiskCharge riskCharge;
        private final Demand demand;
        private final ChainShape chain;
        private final int cell;
        private final RunningInstance[] chosen;
        private final Route[] taken;
        private final long[] travelNanos;
        private int steps;
        private long bestCostNanos = Long.MAX_VALUE;
        private @Nullable UserPlanePath best;

        Search(LiveSession session, RiskCharge riskCharge) {
            this.session = session;
            this.riskCharge = riskCharge;
            demand = session.demand;
            chain = session.shape();
            cell = session.cell;
            chosen = new RunningInstance[chain.size()];
            taken = new Route[chain.size()];
            travelNanos = new long[chain.size()];
        }

        void place(int function, long routingNanos) {
            if (function == chain.size()) {
                UserPlanePath path = new UserPlanePath(chosen.clone(), taken.clone());
                long costNanos = routingNanos + riskCharge.nanos(session, path, usage);
                if (costNanos < bestCostNanos) {
                    bestCostNanos = costNanos;
                    best = path;
                }
                return;
            }
            int after = chain.after(function);
            int source = after == Chain.CELL ? usage.index.cellNode(cell) : chosen[after].site;
            for (int site : sitesFrom(source)) {
                if (++steps > MAX_STEPS || !promising(function, routingNanos, routes.delayNanos(source, site))) {
                    return;
                }
                RunningInstance instance = clashes(function, site)
                        ? null
                        : usage.firstWithRoom(chain.role(function), site, demand.microCpu());
                if (instance == null) {
                    continue;
                }
                chosen[function] = instance;
                for (Route route : routes.allowed(source, site)) {
                    if (promising(function, routingNanos, route.delayNanos()) && fits(route)) {
                        take(function, routingNanos, route);
                    }
                }
            }
        }

        private void take(int function, long routingNanos, Route route) {
            taken[function] = route;
            travelNanos[function] = travelBefore(function) + route.delayNanos();
            usage.load(route, demand.kbps());
            place(function + 1, routingNanos + chain.branchesThrough(function) * route.delayNanos());
            usage.load(route, -demand.kbps());
        }

        private boolean promising(int function, long routingNanos, long hopNanos) {
            return chain.latencyNanos(function, travelBefore(function) + hopNanos) <= demand.budgetNanos()
                    && routingNanos + chain.branchesThrough(function) * hopNanos < bestCostNanos;
        }

        private long travelBefore(int function) {
            return chain.after(function) == Chain.CELL ? 0 : travelNanos[chain.after(function)];
        }

        private boolean clashes(int function, int site) {
            for (int earlier = 0; earlier < function; earlier++) {
                if (chosen[earlier].site == site && chain.apart(function, earlier)) {
                    return true;
                }
            }
            return false;
        }

        private boolean fits(Route route) {
            for (int hop = 0; hop < route.hops(); hop++) {
                if (usage.arcKbps[route.arc(hop)] + demand.kbps() > routes.capacityKbps(route.arc(hop))) {
                    return false;
                }
            }
            return true;
        }
    }
}

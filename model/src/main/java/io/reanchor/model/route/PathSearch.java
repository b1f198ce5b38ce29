package io.reanchor.model.route;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Dijkstra's and Yen's algorithms under the model's order of paths. That order breaks ties by node ids, which graph
 * libraries leave undefined, and link loads depend on it.
 */
final class PathSearch {
    private final Graph graph;

    PathSearch(Graph graph) {
        this.graph = graph;
    }

    /** The best route to each site that continues {@code start} and takes no barred arc; null where there is none. */
    @Nullable
    Route[] continuations(Route start, BitSet barredArcs) {
        @Nullable Route[] best = new Route[graph.sites];
        BitSet settled = new BitSet();
        for (int hop = 0; hop < start.hops(); hop++) {
            settled.set(graph.tail(start.arc(hop)));
        }
        if (end(start) < graph.sites) {
            best[end(start)] = start;
        }
        PriorityQueue<Route> frontier = new PriorityQueue<>(graph::compare);
        for (Route route = start; route != null; route = frontier.poll()) {
            int node = end(route);
            if (settled.get(node)) {
                continue;
            }
            settled.set(node);
            for (int arc : graph.arcsFrom[node]) {
                int site = graph.head[arc];
                if (settled.get(site) || barredArcs.get(arc)) {
                    continue;
                }
                Route longer = route.then(arc, graph.delayNanos[arc]);
                Route known = best[site];
                if (known == null || graph.compare(longer, known) < 0) {
                    best[site] = longer;
                    frontier.add(longer);
                }
            }
        }
        return best;
    }

    /** Up to {@code count} loop-free routes between the ends of {@code shortest}, best first. */
    List<Route> alternatives(Route shortest, int count) {
        List<Route> found = new ArrayList<>(List.of(shortest));
        TreeSet<Route> candidates = new TreeSet<>(graph::compare);
        while (found.size() < count) {
            Route last = found.get(found.size() - 1);
            Route prefix = Route.stayingAt(last.source());
            for (int hop = 0; hop < last.hops(); hop++) {
                BitSet taken = new BitSet();
                for (Route route : found) {
                    if (route.startsWith(prefix)) {
                        taken.set(route.arc(hop));
                    }
                }
                Route detour = continuations(prefix, taken)[end(shortest)];
                if (detour != null) {
                    candidates.add(detour);
                }
                prefix = prefix.then(last.arc(hop), graph.delayNanos[last.arc(hop)]);
            }
            Route next = candidates.pollFirst();
            if (next == null) {
                break;
            }
            found.add(next);
        }
        return List.copyOf(found);
    }

    private int end(Route route) {
        return route.hops() == 0 ? route.source() : graph.head[route.arc(route.hops() - 1)];
    }
}

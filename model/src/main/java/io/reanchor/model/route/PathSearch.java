package io.reanchor.model.route;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.TreeSet;

/** Yen's algorithm for the next shortest paths, under the model's order of paths. */
final class PathSearch {
    private final Graph graph;

    PathSearch(Graph graph) {
        this.graph = graph;
    }

    /** Up to {@code count} loop-free routes between the ends of {@code shortest}, best first. */
    List<Route> alternatives(Route shortest, int count) {
        List<Route> found = new ArrayList<>(List.of(shortest));
        TreeSet<Route> candidates = new TreeSet<>(graph::compare);
        while (found.size() < count) {
            Route last = found.get(found.size() - 1);
            Route prefix = Route.stayingAt(last.source());
            BitSet passed = new BitSet();
            for (int hop = 0; hop < last.hops(); hop++) {
                BitSet taken = new BitSet();
                for (Route route : found) {
                    if (route.startsWith(prefix)) {
                        taken.set(route.arc(hop));
                    }
                }
                Route detour = new PathTree(graph, end(prefix), passed, taken).extend(prefix, end(shortest));
                if (detour != null) {
                    candidates.add(detour);
                }
                passed.set(end(prefix));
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

package io.reanchor.model.route;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The paths that a hop may take, from any node to any site. They are found on first use and kept. */
public final class Routes {
    /** The delay where there is no path. Adding up a chain's hops does not overflow it. */
    public static final long UNREACHABLE = Long.MAX_VALUE / 1_024;

    private final Graph graph;
    private final PathSearch search;
    private final @Nullable Tree[] trees;
    private final Map<Long, List<Route>> alternatives = new ConcurrentHashMap<>();

    /** Its fields are final, so threads that race to fill {@link #trees} each see a whole one. */
    private static final class Tree {
        final @Nullable Route[] routes;
        final long[] delayNanos;

        Tree(@Nullable Route[] routes) {
            this.routes = routes;
            delayNanos = Arrays.stream(routes)
                    .mapToLong(route -> route == null ? UNREACHABLE : route.delayNanos())
                    .toArray();
        }
    }

    Routes(Graph graph) {
        this.graph = graph;
        search = new PathSearch(graph);
        trees = new Tree[graph.arcsFrom.length];
    }

    /** The one-way delay of the shortest path, or {@link #UNREACHABLE}. */
    public long delayNanos(int sourceNode, int site) {
        return tree(sourceNode).delayNanos[site];
    }

    public @Nullable Route shortest(int sourceNode, int site) {
        return tree(sourceNode).routes[site];
    }

    /** The network's {@code pathsPerPair} shortest routes, or as many as there are, best first. */
    public List<Route> allowed(int sourceNode, int site) {
        Route shortest = shortest(sourceNode, site);
        if (shortest == null) {
            return List.of();
        }
        if (graph.pathsPerPair == 1) {
            return List.of(shortest);
        }
        return alternatives.computeIfAbsent(
                (long) sourceNode * graph.sites + site, pair -> search.alternatives(shortest, graph.pathsPerPair));
    }

    /** Link {@code i} of the network is arc {@code 2i} from a to b, and arc {@code 2i + 1} back. */
    public int arcCount() {
        return graph.head.length;
    }

    public long capacityKbps(int arc) {
        return graph.kbps[arc];
    }

    /** The node that an arc leaves. */
    public int tail(int arc) {
        return graph.tail(arc);
    }

    /** The node that an arc enters. */
    public int head(int arc) {
        return graph.head[arc];
    }

    private Tree tree(int node) {
        Tree tree = trees[node];
        if (tree == null) {
            tree = new Tree(search.continuations(Route.stayingAt(node), new BitSet()));
            trees[node] = tree;
        }
        return tree;
    }
}

package io.reanchor.model.route;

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
    private final Map<Long, List<Route>> alternatives = new ConcurrentHashMap<>();

    /** For each node, the route to its {@link #gateway}, which all its paths begin with. */
    private final Route[] uplinks;

    private final int[] gateways;

    /** By gateway, and by source and site. Threads may race to fill them: trees and routes never change. */
    private final @Nullable PathTree[] trees;

    private final @Nullable Route[] @Nullable [] shortest;

    Routes(Graph graph) {
        this.graph = graph;
        search = new PathSearch(graph);
        int nodes = graph.arcsFrom.length;
        uplinks = new Route[nodes];
        gateways = new int[nodes];
        for (int node = 0; node < nodes; node++) {
            int[] arcs = graph.arcsFrom[node];
            boolean oneLink = node >= graph.sites && arcs.length == 1;
            Route staying = Route.stayingAt(node);
            uplinks[node] = oneLink ? staying.then(arcs[0], graph.delayNanos[arcs[0]]) : staying;
            gateways[node] = oneLink ? graph.head[arcs[0]] : node;
        }
        trees = new PathTree[nodes];
        shortest = new Route[nodes][];
    }

    /** For a cell with a single link, the site that all its paths go through. For any other node, the node itself. */
    public int gateway(int node) {
        return gateways[node];
    }

    /** The one-way delay of the shortest path, or {@link #UNREACHABLE}. */
    public long delayNanos(int sourceNode, int site) {
        return Math.min(
                UNREACHABLE,
                uplinks[sourceNode].delayNanos() + tree(gateways[sourceNode]).delayNanos(site));
    }

    /** The sites that a node can reach, by delay and then by number, in a new array. */
    public int[] nearestSites(int sourceNode) {
        return tree(gateways[sourceNode]).nearest();
    }

    public @Nullable Route shortest(int sourceNode, int site) {
        @Nullable Route[] known = shortest[sourceNode];
        if (known == null) {
            known = new Route[graph.sites];
            shortest[sourceNode] = known;
        }
        Route route = known[site];
        if (route == null) {
            route = tree(gateways[sourceNode]).extend(uplinks[sourceNode], site);
            known[site] = route;
        }
        return route;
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

    private PathTree tree(int node) {
        PathTree tree = trees[node];
        if (tree == null) {
            tree = new PathTree(graph, node, new BitSet(), new BitSet());
            trees[node] = tree;
        }
        return tree;
    }
}

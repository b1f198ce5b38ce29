package io.reanchor.model.route;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The best paths from one node to every site, by Dijkstra's algorithm under the model's order of paths. That order
 * breaks ties by node ids, which graph libraries leave undefined, and link loads depend on it. Its fields are final, so
 * threads that race to make one each see a whole one.
 */
final class PathTree {
    private final Graph graph;
    private final int root;
    private final long[] delayNanos;
    private final int[] hops;
    private final int[] lastArc;
    private final int[] nearest;

    private record Label(int node, long delayNanos, int hops) implements Comparable<Label> {
        @Override
        public int compareTo(Label other) {
            int order = Long.compare(delayNanos, other.delayNanos);
            return order != 0 ? order : Integer.compare(hops, other.hops);
        }
    }

    PathTree(Graph graph, int root, BitSet barredNodes, BitSet barredArcs) {
        this.graph = graph;
        this.root = root;
        delayNanos = new long[graph.sites];
        hops = new int[graph.sites];
        lastArc = new int[graph.sites];
        Arrays.setAll(delayNanos, site -> site == root ? 0 : Routes.UNREACHABLE);
        BitSet settled = (BitSet) barredNodes.clone();
        IntArrayList reached = new IntArrayList(graph.sites);
        Queue<Label> frontier = new PriorityQueue<>();
        for (Label label = new Label(root, 0, 0); label != null; label = frontier.poll()) {
            if (settled.get(label.node)) {
                continue;
            }
            settled.set(label.node);
            if (label.node < graph.sites) {
                reached.add(label.node);
            }
            for (int arc : graph.arcsFrom[label.node]) {
                Label next = new Label(graph.head[arc], label.delayNanos + graph.delayNanos[arc], label.hops + 1);
                if (!settled.get(next.node) && !barredArcs.get(arc) && improves(next, label.node)) {
                    delayNanos[next.node] = next.delayNanos;
                    hops[next.node] = next.hops;
                    lastArc[next.node] = arc;
                    frontier.add(next);
                }
            }
        }
        nearest = reached.toIntArray();
        IntArrays.mergeSort(
                nearest, (a, b) -> delayNanos[a] != delayNanos[b] ? Long.compare(delayNanos[a], delayNanos[b]) : a - b);
    }

    /** The sites that the root can reach, by delay and then by number. */
    int[] nearest() {
        return nearest.clone();
    }

    /** From the root; {@link Routes#UNREACHABLE} if there is no path. */
    long delayNanos(int site) {
        return delayNanos[site];
    }

    /** Continues a route that ends at the root; null if there is no path to the site. */
    @Nullable
    Route extend(Route start, int site) {
        if (delayNanos[site] == Routes.UNREACHABLE) {
            return null;
        }
        int[] arcs = new int[start.hops() + hops[site]];
        for (int hop = 0; hop < start.hops(); hop++) {
            arcs[hop] = start.arc(hop);
        }
        for (int node = site, hop = arcs.length; node != root; node = parent(node)) {
            arcs[--hop] = lastArc[node];
        }
        return new Route(start.source(), arcs, start.delayNanos() + delayNanos[site]);
    }

    /** Of two paths that tie in delay and links, the better has the lower id just after they part. */
    private boolean improves(Label label, int via) {
        int order = label.compareTo(new Label(label.node, delayNanos[label.node], hops[label.node]));
        if (order == 0) {
            for (int own = via, other = parent(label.node); own != other; own = parent(own), other = parent(other)) {
                order = graph.compareIds(own, other);
            }
        }
        return order < 0;
    }

    private int parent(int site) {
        return graph.tail(lastArc[site]);
    }
}

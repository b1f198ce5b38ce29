package io.reanchor.model.route;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Cell;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Site;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A network's links as directed arcs. Link {@code i} is arc {@code 2i} from a to b, and arc {@code 2i + 1} back. */
final class Graph {
    final int sites;
    final int pathsPerPair;
    final int[] head;
    final long[] delayNanos;
    final long[] kbps;

    /** For each node, its arcs to sites. None leads into a cell, so no path can cross one. */
    final int[][] arcsFrom;

    private final List<String> ids;

    Graph(Network network) {
        sites = network.sites().size();
        pathsPerPair = network.pathsPerPair();
        ids = Stream.concat(
                        network.sites().stream().map(Site::id),
                        network.cells().stream().map(Cell::id))
                .toList();
        Map<String, Integer> nodes = new HashMap<>();
        List<IntArrayList> leaving = new ArrayList<>();
        for (String id : ids) {
            nodes.put(id, leaving.size());
            leaving.add(new IntArrayList());
        }
        head = new int[2 * network.links().size()];
        delayNanos = new long[head.length];
        kbps = new long[head.length];
        for (int arc = 0; arc < head.length; arc++) {
            Link link = network.links().get(arc / 2);
            head[arc] = requireNonNull(nodes.get(arc % 2 == 0 ? link.b() : link.a()));
            delayNanos[arc] = link.delayNanos();
            kbps[arc] = link.kbps();
        }
        for (int arc = 0; arc < head.length; arc++) {
            if (head[arc] < sites) {
                leaving.get(tail(arc)).add(arc);
            }
        }
        arcsFrom = leaving.stream().map(IntArrayList::toIntArray).toArray(int[][]::new);
    }

    int tail(int arc) {
        return head[arc ^ 1];
    }

    /** Orders routes from one source: least delay, then fewest links, then node ids in order. */
    int compare(Route a, Route b) {
        int order = Long.compare(a.delayNanos(), b.delayNanos());
        if (order == 0) {
            order = Integer.compare(a.hops(), b.hops());
        }
        for (int hop = 0; order == 0 && hop < a.hops(); hop++) {
            order = compareIds(head[a.arc(hop)], head[b.arc(hop)]);
        }
        return order;
    }

    int compareIds(int node, int other) {
        return ids.get(node).compareTo(ids.get(other));
    }
}

package io.reanchor.model.route;

import java.util.Arrays;

/** A path from a node to a site, as a row of arcs. From a site to itself it has none. */
public final class Route {
    private final int source;
    private final int[] arcs;
    private final long delayNanos;

    Route(int source, int[] arcs, long delayNanos) {
        this.source = source;
        this.arcs = arcs;
        this.delayNanos = delayNanos;
    }

    static Route stayingAt(int node) {
        return new Route(node, new int[0], 0);
    }

    Route then(int arc, long arcDelayNanos) {
        int[] longer = Arrays.copyOf(arcs, arcs.length + 1);
        longer[arcs.length] = arc;
        return new Route(source, longer, delayNanos + arcDelayNanos);
    }

    boolean startsWith(Route prefix) {
        return hops() >= prefix.hops() && Arrays.equals(arcs, 0, prefix.hops(), prefix.arcs, 0, prefix.hops());
    }

    public int source() {
        return source;
    }

    public int hops() {
        return arcs.length;
    }

    public int arc(int hop) {
        return arcs[hop];
    }

    /** The one-way delay. */
    public long delayNanos() {
        return delayNanos;
    }
}

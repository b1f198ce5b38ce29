package io.reanchor.solver.core;

import io.reanchor.model.Chain;
import io.reanchor.model.route.ChainShape;
import java.util.Arrays;

/** Sessions that share a cell, a chain, a budget and a routing cost: they can reach the same sites at the same price. */
public final class SessionProfile {
    public final int number;
    public final int cell;
    public final ChainShape chain;
    public final long budgetNanos;

    /** What one nanosecond on one branch adds to the objective. */
    public final double routingPrice;

    /** For each function, the longest one-way travel from the cell that leaves its branches within budget. */
    public final long[] reachNanos;

    /** For each function, the last earlier one that ends a branch as it does, with its role and its feeder; or -1. */
    public final int[] twinBefore;

    private final int node;

    SessionProfile(int number, int cell, int node, ChainShape chain, long budgetNanos, double routingPrice) {
        this.number = number;
        this.cell = cell;
        this.node = node;
        this.chain = chain;
        this.budgetNanos = budgetNanos;
        this.routingPrice = routingPrice;
        reachNanos = new long[chain.size()];
        Arrays.setAll(reachNanos, function -> Math.floorDiv(budgetNanos - chain.fixedNanos(function), 2));
        boolean[] feeds = new boolean[chain.size()];
        for (int function = chain.size() - 1; function > 0; function--) {
            int after = chain.after(function);
            if (after != Chain.CELL) {
                reachNanos[after] = Math.min(reachNanos[after], reachNanos[function]);
                feeds[after] = true;
            }
        }
        twinBefore = new int[chain.size()];
        for (int function = 0; function < chain.size(); function++) {
            int twin = feeds[function] ? -1 : function - 1;
            while (twin >= 0
                    && (feeds[twin]
                            || chain.role(twin) != chain.role(function)
                            || chain.after(twin) != chain.after(function))) {
                twin--;
            }
            twinBefore[function] = twin;
        }
    }

    /** The node that feeds a function, given the sites of the earlier ones. */
    public int source(int function, int[] sites) {
        int after = chain.after(function);
        return after == Chain.CELL ? node : sites[after];
    }

    /** The travel up to the node that feeds a function, given that to each earlier one. */
    public long travelBefore(int function, long[] travelNanos) {
        int after = chain.after(function);
        return after == Chain.CELL ? 0 : travelNanos[after];
    }

    /** Whether an earlier function bars this one from the site. */
    public boolean clashes(int function, int site, int[] sites) {
        for (int earlier = 0; earlier < function; earlier++) {
            if (sites[earlier] == site && chain.apart(function, earlier)) {
                return true;
            }
        }
        return false;
    }
}

package io.reanchor.model.route;

import io.reanchor.model.Chain;
import io.reanchor.model.Network;
import io.reanchor.model.Role;
import java.util.List;
import java.util.stream.IntStream;

/** A chain on one network, and the latency that it gives: the paper's equation (30). */
public final class ChainShape {
    private final Chain chain;
    private final int[] roles;
    private final int[] after;
    private final int[] branchesThrough;
    private final int[] leaves;
    private final long[] fixedNanos;
    private final boolean[][] apart;

    ChainShape(Chain chain, Network network) {
        this.chain = chain;
        List<Chain.Step> steps = chain.steps();
        List<String> roleNames = network.roles().stream().map(Role::name).toList();
        int size = steps.size();
        roles = steps.stream().mapToInt(step -> roleNames.indexOf(step.role())).toArray();
        after = steps.stream().mapToInt(Chain.Step::after).toArray();
        leaves = IntStream.range(0, size)
                .filter(function -> steps.stream().noneMatch(step -> step.after() == function))
                .toArray();
        branchesThrough = new int[size];
        for (int leaf : leaves) {
            for (int function = leaf; function != Chain.CELL; function = after[function]) {
                branchesThrough[function]++;
            }
        }
        fixedNanos = new long[size];
        apart = new boolean[size][size];
        for (int function = 0; function < size; function++) {
            long before = after[function] == Chain.CELL
                    ? network.ranRttNanos() + network.dataNetworkNanos()
                    : fixedNanos[after[function]];
            fixedNanos[function] =
                    before + roundTripNanos(network.roles().get(roles[function]).processingNanos());
            for (int other = 0; other < size; other++) {
                apart[function][other] = other != function
                        && Role.keptApart(
                                steps.get(function).role(), steps.get(other).role());
            }
        }
    }

    public String name() {
        return chain.name();
    }

    /** The number of functions. */
    public int size() {
        return roles.length;
    }

    public int role(int function) {
        return roles[function];
    }

    /** The function that feeds this one, always an earlier one, or {@link Chain#CELL}. */
    public int after(int function) {
        return after[function];
    }

    public int branches() {
        return leaves.length;
    }

    /** How many branches share the hop into this function. */
    public int branchesThrough(int function) {
        return branchesThrough[function];
    }

    /** Whether the two functions must be on different sites. */
    public boolean apart(int function, int other) {
        return apart[function][other];
    }

    /** The round trip of a branch that ended at this function, with its path delays left out. */
    public long fixedNanos(int function) {
        return fixedNanos[function];
    }

    /** What a one-way path delay or processing time adds to a latency: a packet meets it going out and coming back. */
    public static long roundTripNanos(long oneWayNanos) {
        return 2 * oneWayNanos;
    }

    /** The round trip of a branch that ended at this function, given the one-way path delay from the cell to it. */
    public long latencyNanos(int function, long travelNanos) {
        return fixedNanos[function] + roundTripNanos(travelNanos);
    }

    /** How much one-way delay the slowest branch can gain within the budget. It is negative when over budget. */
    public long slackNanos(long[] hopNanos, long budgetNanos) {
        return Math.floorDiv(budgetNanos - latencyNanos(hopNanos), roundTripNanos(1));
    }

    /** The round trip of the slowest branch, given the one-way delay of the hop into each function. */
    public long latencyNanos(long[] hopNanos) {
        long slowest = 0;
        for (int leaf : leaves) {
            long travel = 0;
            for (int function = leaf; function != Chain.CELL; function = after[function]) {
                travel += hopNanos[function];
            }
            slowest = Math.max(slowest, latencyNanos(leaf, travel));
        }
        return slowest;
    }

    /** The one-way path delay summed over the branches, which is what routing costs. */
    public long routingNanos(long[] hopNanos) {
        long sum = 0;
        for (int function = 0; function < size(); function++) {
            sum += branchesThrough[function] * hopNanos[function];
        }
        return sum;
    }
}

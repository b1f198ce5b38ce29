package io.reanchor.solver.search;

import java.util.Arrays;

/** For each pool, the batches that are on it, in no order. Adding or removing one takes constant time. */
final class PoolUsers {
    private final int longestChain;

    /** Each pool's functions, numbered {@code batch * longestChain + function}, and where each stands in its list. */
    private final int[][] members;

    private final int[] position;
    private final int[] sizes;

    PoolUsers(int pools, int batches, int longestChain) {
        this.longestChain = longestChain;
        members = new int[pools][];
        Arrays.fill(members, new int[0]);
        sizes = new int[pools];
        position = new int[batches * longestChain];
    }

    int count(int pool) {
        return sizes[pool];
    }

    int batch(int pool, int index) {
        return members[pool][index] / longestChain;
    }

    /** Adds one function of a batch, or with a sign of -1 removes it. */
    void change(int pool, int batch, int function, int sign) {
        int member = batch * longestChain + function;
        if (sign < 0) {
            int last = members[pool][--sizes[pool]];
            members[pool][position[member]] = last;
            position[last] = position[member];
            return;
        }
        if (sizes[pool] == members[pool].length) {
            members[pool] = Arrays.copyOf(members[pool], 8 + 2 * sizes[pool]);
        }
        position[member] = sizes[pool];
        members[pool][sizes[pool]++] = member;
    }
}

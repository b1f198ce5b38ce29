package io.reanchor.solver.core;

import java.util.Arrays;

/** A row of numbers that finds the first one at or above a size in logarithmic time: first fit. It grows as needed. */
final class RoomTree {
    static final long NONE = Long.MIN_VALUE;

    private long[] most = {NONE, NONE};
    private int leaves = 1;

    void set(int position, long room) {
        while (position >= leaves) {
            grow();
        }
        int node = leaves + position;
        most[node] = room;
        for (node /= 2; node > 0; node /= 2) {
            most[node] = Math.max(most[2 * node], most[2 * node + 1]);
        }
    }

    long get(int position) {
        return most[leaves + position];
    }

    long most() {
        return most[1];
    }

    /** The first position with this much room, or -1. */
    int first(long size) {
        if (most[1] < size) {
            return -1;
        }
        int node = 1;
        while (node < leaves) {
            node = most[2 * node] >= size ? 2 * node : 2 * node + 1;
        }
        return node - leaves;
    }

    private void grow() {
        long[] wider = new long[4 * leaves];
        Arrays.fill(wider, NONE);
        System.arraycopy(most, leaves, wider, 2 * leaves, leaves);
        most = wider;
        leaves *= 2;
        for (int node = leaves - 1; node > 0; node--) {
            most[node] = Math.max(most[2 * node], most[2 * node + 1]);
        }
    }
}

package io.reanchor.solver.core;

import java.util.Arrays;

/**
 * First fit, largest first, that gives items the bin they want where it can. Where the sizes divide one another and the
 * capacity, it packs whatever fits in sum.
 */
public final class BinPacking {
    private BinPacking() {}

    /**
     * Leaves no bin empty, given as many items as bins.
     *
     * @param sizes in falling order
     * @param wanted the bin that each item would like, or -1
     * @return each item's bin, or -1 where it fits none
     */
    public static int[] pack(long[] sizes, int[] wanted, int bins, long capacity) {
        RoomTree room = new RoomTree();
        RoomTree unreserved = new RoomTree();
        long[] reserved = new long[bins];
        for (int item = 0; item < sizes.length; item++) {
            if (wanted[item] >= 0) {
                reserved[wanted[item]] += sizes[item];
            }
        }
        for (int bin = 0; bin < bins; bin++) {
            room.set(bin, capacity);
            unreserved.set(bin, capacity - reserved[bin]);
        }
        int[] binOf = new int[sizes.length];
        Arrays.fill(binOf, -1);
        for (int from = 0, to = 0; from < sizes.length; from = to) {
            long size = sizes[from];
            for (; to < sizes.length && sizes[to] == size; to++) {
                int bin = wanted[to];
                if (bin >= 0) {
                    reserved[bin] -= size;
                    if (room.get(bin) >= size) {
                        binOf[to] = bin;
                        room.set(bin, room.get(bin) - size);
                    } else {
                        unreserved.set(bin, room.get(bin) - reserved[bin]);
                    }
                }
            }
            for (int item = from; item < to; item++) {
                if (binOf[item] < 0 && room.most() >= size) {
                    int bin = unreserved.most() >= size ? unreserved.first(size) : room.first(size);
                    binOf[item] = bin;
                    room.set(bin, room.get(bin) - size);
                    unreserved.set(bin, room.get(bin) - reserved[bin]);
                }
            }
        }
        fillEmpty(binOf, wanted, bins);
        return binOf;
    }

    private static void fillEmpty(int[] binOf, int[] wanted, int bins) {
        int[] items = new int[bins];
        Arrays.stream(binOf).filter(bin -> bin >= 0).forEach(bin -> items[bin]++);
        int empty = 0;
        for (boolean disappoint : new boolean[] {false, true}) {
            for (int item = 0; item < binOf.length; item++) {
                while (empty < bins && items[empty] > 0) {
                    empty++;
                }
                if (empty == bins) {
                    return;
                }
                int bin = binOf[item];
                if (bin >= 0 && items[bin] > 1 && (disappoint || bin != wanted[item])) {
                    items[bin]--;
                    items[empty]++;
                    binOf[item] = empty;
                }
            }
        }
    }
}

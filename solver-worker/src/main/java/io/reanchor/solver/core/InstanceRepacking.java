package io.reanchor.solver.core;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Repacks each pool so that sessions stay on the instance that serves them now, where they can. Moving inside a site
 * is free, so the solvers ignore it, but an operator would still have to carry it out. No pool's size changes.
 */
public final class InstanceRepacking {
    private final Allocation allocation;
    private final IndexedProblem indexed;
    private final int pool;

    /** The pool's sessions by falling CPU, and the position in the pool of each one's old slot, or -1. */
    private final int[] sessions;

    private final int[] home;

    private InstanceRepacking(Allocation allocation, int pool, int[] sessions) {
        this.allocation = allocation;
        this.pool = pool;
        this.sessions = sessions;
        indexed = allocation.indexed;
        home = new int[sessions.length];
        Arrays.setAll(home, i -> {
            int slot = indexed.slotBefore(sessions[i], pool);
            return slot < 0 ? -1 : allocation.slots.position(slot);
        });
    }

    public static void arrange(Allocation allocation) {
        IndexedProblem indexed = allocation.indexed;
        Map<Integer, IntArrayList> members = new TreeMap<>();
        BitSet astray = new BitSet();
        for (int session = 0; session < indexed.sessions; session++) {
            int size =
                    allocation.placed(session) ? indexed.profile(session).chain.size() : 0;
            for (int function = 0; function < size; function++) {
                int slot = allocation.slot(session, function);
                int own = indexed.slotBefore(session, allocation.slots.pool(slot));
                if (own >= 0 && own != slot) {
                    astray.set(allocation.slots.pool(slot));
                }
            }
        }
        @Nullable IntArrayList[] byPool = new IntArrayList[indexed.substrate.pools];
        astray.stream().forEach(pool -> byPool[pool] = members.computeIfAbsent(pool, key -> new IntArrayList()));
        for (int session : indexed.largestFirst) {
            int size =
                    allocation.placed(session) ? indexed.profile(session).chain.size() : 0;
            for (int function = 0; function < size; function++) {
                IntArrayList list = byPool[allocation.slots.pool(allocation.slot(session, function))];
                if (list != null) {
                    list.add(session);
                }
            }
        }
        members.forEach((pool, list) -> new InstanceRepacking(allocation, pool, list.toIntArray()).repack());
    }

    private void repack() {
        int[] positions = keptPositions();
        int[] binOf = new int[Math.max(positions.length, indexed.substrate.poolBefore[pool])];
        Arrays.fill(binOf, -1);
        for (int bin = 0; bin < positions.length; bin++) {
            binOf[positions[bin]] = bin;
        }
        int[] wanted = new int[sessions.length];
        Arrays.setAll(wanted, i -> home[i] < 0 ? -1 : binOf[home[i]]);
        long[] sizes = new long[sessions.length];
        Arrays.setAll(sizes, i -> indexed.microCpu[sessions[i]]);
        int[] bins = BinPacking.pack(
                sizes, wanted, positions.length, indexed.substrate.roleMicroCpu[indexed.substrate.role(pool)]);
        int gain = 0;
        for (int i = 0; i < sessions.length; i++) {
            if (bins[i] < 0) {
                return;
            }
            int now = allocation.slots.position(allocation.slot(sessions[i], function(sessions[i])));
            gain += (positions[bins[i]] == home[i] ? 1 : 0) - (now == home[i] ? 1 : 0);
        }
        for (int i = 0; gain > 0 && i < sessions.length; i++) {
            allocation.shift(sessions[i], function(sessions[i]), allocation.slots.nth(pool, positions[bins[i]]));
        }
    }

    /** The slots to run: the old ones to which most sessions would return, then new ones. */
    private int[] keptPositions() {
        int count = allocation.slots.poolCount[pool];
        int[] returning = new int[Math.max(count, indexed.substrate.poolBefore[pool])];
        Arrays.stream(home).filter(position -> position >= 0).forEach(position -> returning[position]++);
        int[] positions = IntStream.range(0, returning.length).toArray();
        IntArrays.mergeSort(positions, (a, b) -> Integer.compare(returning[b], returning[a]));
        return Arrays.copyOf(positions, count);
    }

    private int function(int session) {
        int function = 0;
        while (allocation.slots.pool(allocation.slot(session, function)) != pool) {
            function++;
        }
        return function;
    }
}

package io.reanchor.solver.dpc;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.InstanceSlots;
import io.reanchor.solver.core.Placer;
import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.core.Substrate;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Phase 1: takes over what is valid of the old placement, then releases the sessions that are to be remapped. */
final class SessionRelease {
    private static final double UNDERUSED = 0.2;

    private SessionRelease() {}

    /** Puts every session back where it is, but for those in violation and those whose place breaks another rule. */
    static void keepValid(Allocation allocation) {
        IndexedProblem indexed = allocation.indexed;
        BitSet allowed = slotsWithinLimits(indexed);
        Placer keeper = Placer.keeper(allocation);
        for (int session = 0; session < indexed.sessions; session++) {
            boolean onAllowed = true;
            for (int at = indexed.firstFunction[session]; at < indexed.firstFunction[session + 1]; at++) {
                onAllowed &= indexed.slotBefore[at] >= 0 && allowed.get(indexed.slotBefore[at]);
            }
            if (onAllowed) {
                keeper.keep(session);
            }
        }
    }

    /** The old instances that their sites and roles still have room for, the fullest having first claim. */
    private static BitSet slotsWithinLimits(IndexedProblem indexed) {
        Substrate substrate = indexed.substrate;
        long[] load = new long[indexed.poolOfSlot.length];
        for (int session = 0; session < indexed.sessions; session++) {
            for (int at = indexed.firstFunction[session]; at < indexed.firstFunction[session + 1]; at++) {
                if (indexed.slotBefore[at] >= 0) {
                    load[indexed.slotBefore[at]] += indexed.microCpu[session] + 1;
                }
            }
        }
        int[] slots = IntStream.range(0, load.length)
                .filter(slot -> indexed.poolOfSlot[slot] >= 0)
                .toArray();
        IntArrays.mergeSort(slots, (a, b) -> Long.compare(load[b], load[a]));
        long[] siteRoom = substrate.siteMicroCpu.clone();
        int[] roleRoom = substrate.instanceLimit.clone();
        BitSet allowed = new BitSet();
        for (int slot : slots) {
            int pool = indexed.poolOfSlot[slot];
            int role = substrate.role(pool);
            if (substrate.poolLimit[pool] > 0
                    && roleRoom[role] > 0
                    && siteRoom[substrate.site(pool)] >= substrate.roleMicroCpu[role]) {
                roleRoom[role]--;
                siteRoom[substrate.site(pool)] -= substrate.roleMicroCpu[role];
                allowed.set(slot);
            }
        }
        return allowed;
    }

    /** Releases a further share of all sessions, those with the least slack first. */
    static void tightest(Allocation allocation, int percent) {
        IndexedProblem indexed = allocation.indexed;
        int[] placed =
                IntStream.range(0, indexed.sessions).filter(allocation::placed).toArray();
        long[] slackNanos = new long[indexed.sessions];
        int[] sites = new int[indexed.longestChain];
        long[] hopNanos = new long[indexed.longestChain];
        for (int session : placed) {
            SessionProfile profile = indexed.profile(session);
            for (int function = 0; function < profile.chain.size(); function++) {
                sites[function] = indexed.siteBefore(session, function);
                hopNanos[function] = indexed.substrate.delayNanos(profile.source(function, sites), sites[function]);
            }
            slackNanos[session] = profile.budgetNanos - profile.chain.latencyNanos(hopNanos);
        }
        LongArrays.radixSortIndirect(placed, slackNanos, true);
        Arrays.stream(placed)
                .limit(Math.round(indexed.sessions * (percent / 100.0)))
                .forEach(allocation::release);
    }

    /** Releases the sessions of every instance that is under 20 % full. */
    static void underused(Allocation allocation) {
        InstanceSlots slots = allocation.slots;
        BitSet underused = new BitSet();
        IntStream.range(0, slots.size())
                .filter(slots::running)
                .filter(slot ->
                        slots.loadMicroCpu(slot) < UNDERUSED * (slots.loadMicroCpu(slot) + slots.roomMicroCpu(slot)))
                .forEach(underused::set);
        servedBy(allocation, underused);
    }

    static void servedBy(Allocation allocation, BitSet slots) {
        IndexedProblem indexed = allocation.indexed;
        for (int session = 0; session < indexed.sessions; session++) {
            int size = indexed.firstFunction[session + 1] - indexed.firstFunction[session];
            for (int function = 0; function < size && allocation.placed(session); function++) {
                if (slots.get(allocation.slot(session, function))) {
                    allocation.release(session);
                }
            }
        }
    }
}

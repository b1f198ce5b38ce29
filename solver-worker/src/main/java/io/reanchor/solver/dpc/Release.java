package io.reanchor.solver.dpc;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Estate;
import io.reanchor.solver.core.Placer;
import io.reanchor.solver.core.Profile;
import io.reanchor.solver.core.Slots;
import io.reanchor.solver.core.Workload;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Phase 1: takes over what is valid of the old placement, then releases the sessions that are to be remapped. */
final class Release {
    private static final double UNDERUSED = 0.2;

    private Release() {}

    /** Puts every session back where it is, but for those in violation and those whose place breaks another rule. */
    static void keepValid(Allocation allocation) {
        Workload workload = allocation.workload;
        BitSet allowed = slotsWithinLimits(workload);
        Placer keeper = Placer.keeper(allocation);
        for (int session = 0; session < workload.sessions; session++) {
            boolean onAllowed = true;
            for (int at = workload.firstFunction[session]; at < workload.firstFunction[session + 1]; at++) {
                onAllowed &= workload.slotBefore[at] >= 0 && allowed.get(workload.slotBefore[at]);
            }
            if (onAllowed) {
                keeper.keep(session);
            }
        }
    }

    /** The old instances that their sites and roles still have room for, the fullest having first claim. */
    private static BitSet slotsWithinLimits(Workload workload) {
        Estate estate = workload.estate;
        long[] load = new long[workload.poolOfSlot.length];
        for (int session = 0; session < workload.sessions; session++) {
            for (int at = workload.firstFunction[session]; at < workload.firstFunction[session + 1]; at++) {
                if (workload.slotBefore[at] >= 0) {
                    load[workload.slotBefore[at]] += workload.microCpu[session] + 1;
                }
            }
        }
        int[] slots = IntStream.range(0, load.length)
                .filter(slot -> workload.poolOfSlot[slot] >= 0)
                .toArray();
        IntArrays.mergeSort(slots, (a, b) -> Long.compare(load[b], load[a]));
        long[] siteRoom = estate.siteMicroCpu.clone();
        int[] roleRoom = estate.instanceLimit.clone();
        BitSet allowed = new BitSet();
        for (int slot : slots) {
            int pool = workload.poolOfSlot[slot];
            int role = estate.role(pool);
            if (estate.poolLimit[pool] > 0
                    && roleRoom[role] > 0
                    && siteRoom[estate.site(pool)] >= estate.roleMicroCpu[role]) {
                roleRoom[role]--;
                siteRoom[estate.site(pool)] -= estate.roleMicroCpu[role];
                allowed.set(slot);
            }
        }
        return allowed;
    }

    /** Releases a further share of all sessions, those with the least slack first. */
    static void tightest(Allocation allocation, int percent) {
        Workload workload = allocation.workload;
        int[] placed =
                IntStream.range(0, workload.sessions).filter(allocation::placed).toArray();
        long[] slackNanos = new long[workload.sessions];
        int[] sites = new int[workload.longestChain];
        long[] hopNanos = new long[workload.longestChain];
        for (int session : placed) {
            Profile profile = workload.profile(session);
            for (int function = 0; function < profile.chain.size(); function++) {
                sites[function] = workload.siteBefore(session, function);
                hopNanos[function] = workload.estate.delayNanos(profile.source(function, sites), sites[function]);
            }
            slackNanos[session] = profile.budgetNanos - profile.chain.latencyNanos(hopNanos);
        }
        LongArrays.radixSortIndirect(placed, slackNanos, true);
        Arrays.stream(placed)
                .limit(Math.round(workload.sessions * (percent / 100.0)))
                .forEach(allocation::release);
    }

    /** Releases the sessions of every instance that is under 20 % full. */
    static void underused(Allocation allocation) {
        Slots slots = allocation.slots;
        BitSet underused = new BitSet();
        IntStream.range(0, slots.size())
                .filter(slots::running)
                .filter(slot ->
                        slots.loadMicroCpu(slot) < UNDERUSED * (slots.loadMicroCpu(slot) + slots.roomMicroCpu(slot)))
                .forEach(underused::set);
        servedBy(allocation, underused);
    }

    static void servedBy(Allocation allocation, BitSet slots) {
        Workload workload = allocation.workload;
        for (int session = 0; session < workload.sessions; session++) {
            int size = workload.firstFunction[session + 1] - workload.firstFunction[session];
            for (int function = 0; function < size && allocation.placed(session); function++) {
                if (slots.get(allocation.slot(session, function))) {
                    allocation.release(session);
                }
            }
        }
    }
}

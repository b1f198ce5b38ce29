package io.reanchor.solver.pooled;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.BinPacking;
import io.reanchor.solver.core.Budget;
import io.reanchor.solver.core.Estate;
import io.reanchor.solver.core.Workload;
import io.reanchor.solver.dpc.Dpc;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A choice for each session and a size for each pool, on their way to becoming a valid allocation. */
public final class Layout {
    /** Names the instance of a pool, from 0, that should take the next session of a size; -1 for any. */
    public interface Seating {
        Seating ANY = (pool, microCpu) -> -1;

        int next(int pool, long microCpu);
    }

    private final Workload workload;
    private final @Nullable Choice[] choices;
    private final int[] counts;
    private final BitSet unpackedRoles = new BitSet();

    /** @param counts each pool's instances, within every site's CPU and every role's limit */
    public Layout(Workload workload, int[] counts) {
        this.workload = workload;
        this.counts = counts.clone();
        choices = new Choice[workload.sessions];
    }

    public void set(int session, Choice choice) {
        choices[session] = choice;
    }

    /** The roles whose sessions did not all fit their pools' instances in {@link #pack}. */
    public BitSet unpackedRoles() {
        return unpackedRoles;
    }

    /** Packs the sessions onto instances. DPC-UPCR places those that have no choice, or do not fit an instance or a link. */
    public Allocation pack(Seating seating, Budget budget) {
        Map<Integer, IntArrayList> members = membersByPool();
        keepSpareInstances(members);
        Allocation allocation = new Allocation(workload);
        int[] slotOf = new int[workload.slotBefore.length];
        members.forEach((pool, sessions) -> packPool(allocation, pool, sessions.toIntArray(), seating, slotOf));
        int[] sites = new int[workload.longestChain];
        int[] ranks = new int[workload.longestChain];
        int[] slots = new int[workload.longestChain];
        for (int session = 0; session < workload.sessions; session++) {
            Choice choice = choices[session];
            if (choice == null) {
                continue;
            }
            System.arraycopy(choice.sites, 0, sites, 0, choice.sites.length);
            System.arraycopy(choice.ranks, 0, ranks, 0, choice.sites.length);
            Twins.align(workload, session, sites, ranks);
            for (int function = 0; function < choice.sites.length; function++) {
                int pool = workload.estate.pool(workload.profile(session).chain.role(function), sites[function]);
                slots[function] = slotOf[workload.firstFunction[session] + functionIn(choice, pool)];
            }
            allocation.assign(session, slots, ranks);
            if (allocation.overloads(choice.arcs)) {
                allocation.release(session);
            }
        }
        return new Dpc(allocation, Dpc.Method.CAUTIOUS, budget).complete();
    }

    private Map<Integer, IntArrayList> membersByPool() {
        @Nullable IntArrayList[] byPool = new IntArrayList[counts.length];
        Map<Integer, IntArrayList> members = new TreeMap<>();
        for (int session : workload.largestFirst) {
            Choice choice = choices[session];
            for (int function = 0; choice != null && function < choice.pools.length; function++) {
                int pool = choice.pools[function];
                IntArrayList list = byPool[pool];
                if (list == null) {
                    list = new IntArrayList();
                    byPool[pool] = list;
                    members.put(pool, list);
                }
                list.add(session);
            }
        }
        return members;
    }

    /** Keeping an old instance turns another's migration into a deployment, which some weights make cheaper. */
    private void keepSpareInstances(Map<Integer, IntArrayList> members) {
        Estate estate = workload.estate;
        members.forEach((pool, sessions) -> {
            int role = estate.role(pool);
            while (estate.sparePays(pool) && counts[pool] < Math.min(estate.poolBefore[pool], sessions.size())) {
                double cost = estate.cost(counts);
                boolean fits = estate.roomFor(counts, role, estate.site(pool));
                counts[pool]++;
                if (!fits || estate.cost(counts) >= cost) {
                    counts[pool]--;
                    return;
                }
            }
        });
    }

    private void packPool(Allocation allocation, int pool, int[] sessions, Seating seating, int[] slotOf) {
        int role = workload.estate.role(pool);
        long[] sizes = new long[sessions.length];
        Arrays.setAll(sizes, i -> workload.microCpu[sessions[i]]);
        int[] wanted = new int[sessions.length];
        Arrays.setAll(wanted, i -> seating.next(pool, sizes[i]));
        int[] bins = BinPacking.pack(sizes, wanted, counts[pool], workload.estate.roleMicroCpu[role]);
        for (int i = 0; i < sessions.length; i++) {
            Choice choice = choices[sessions[i]];
            if (bins[i] < 0) {
                unpackedRoles.set(role);
                choices[sessions[i]] = null;
            } else if (choice != null) {
                slotOf[workload.firstFunction[sessions[i]] + functionIn(choice, pool)] =
                        allocation.slots.nth(pool, bins[i]);
            }
        }
    }

    private static int functionIn(Choice choice, int pool) {
        int function = 0;
        while (choice.pools[function] != pool) {
            function++;
        }
        return function;
    }
}

package io.reanchor.solver.pooled;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.BinPacking;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.core.WorkMeter;
import io.reanchor.solver.dpc.Dpc;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A choice for each session and a size for each pool, on their way to becoming a valid allocation. */
public final class PooledPlacement {
    /** Names the instance of a pool, from 0, that should take the next session of a size; -1 for any. */
    public interface InstanceChoice {
        InstanceChoice ANY = (pool, microCpu) -> -1;

        int next(int pool, long microCpu);
    }

    /** About what {@link #pack} takes on a meter. */
    public static final long STEPS_PER_SESSION = 80;

    private final IndexedProblem indexed;
    private final @Nullable ChainPlacement[] choices;
    private final int[] counts;
    private final BitSet unpackedRoles = new BitSet();

    /** @param counts each pool's instances, within every site's CPU and every role's limit */
    public PooledPlacement(IndexedProblem indexed, int[] counts) {
        this.indexed = indexed;
        this.counts = counts.clone();
        choices = new ChainPlacement[indexed.sessions];
    }

    public void set(int session, ChainPlacement choice) {
        choices[session] = choice;
    }

    public void set(SessionBatch batch, BatchPlacement placement) {
        ChainPlacement choice = new ChainPlacement(indexed, batch.profile, placement.sites, placement.ranks);
        for (int session : batch.sessions) {
            choices[session] = choice;
        }
    }

    /** The roles whose sessions did not all fit their pools' instances in {@link #pack}. */
    public BitSet unpackedRoles() {
        return unpackedRoles;
    }

    /** Packs the sessions onto instances. DPC-UPCR places those that have no choice, or do not fit an instance or a link. */
    public Allocation pack(InstanceChoice instanceChoice, WorkMeter meter) {
        meter.add(STEPS_PER_SESSION * indexed.sessions);
        Map<Integer, IntArrayList> members = membersByPool();
        keepSpareInstances(members);
        Allocation allocation = new Allocation(indexed);
        int[] slotOf = new int[indexed.slotBefore.length];
        members.forEach((pool, sessions) -> packPool(allocation, pool, sessions.toIntArray(), instanceChoice, slotOf));
        int[] sites = new int[indexed.longestChain];
        int[] ranks = new int[indexed.longestChain];
        int[] slots = new int[indexed.longestChain];
        for (int session = 0; session < indexed.sessions; session++) {
            ChainPlacement choice = choices[session];
            if (choice == null) {
                continue;
            }
            System.arraycopy(choice.sites, 0, sites, 0, choice.sites.length);
            System.arraycopy(choice.ranks, 0, ranks, 0, choice.sites.length);
            SymmetricFunctions.align(indexed, session, sites, ranks);
            for (int function = 0; function < choice.sites.length; function++) {
                int pool = indexed.substrate.pool(indexed.profile(session).chain.role(function), sites[function]);
                slots[function] = slotOf[indexed.firstFunction[session] + functionIn(choice, pool)];
            }
            allocation.assign(session, slots, ranks);
            if (allocation.overloads(choice.arcs)) {
                allocation.release(session);
            }
        }
        return allocation.unplaced() == 0
                ? allocation
                : new Dpc(allocation, Dpc.Method.CAUTIOUS, meter.limit).complete();
    }

    private Map<Integer, IntArrayList> membersByPool() {
        @Nullable IntArrayList[] byPool = new IntArrayList[counts.length];
        Map<Integer, IntArrayList> members = new TreeMap<>();
        for (int session : indexed.largestFirst) {
            ChainPlacement choice = choices[session];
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
        Substrate substrate = indexed.substrate;
        members.forEach((pool, sessions) -> {
            int role = substrate.role(pool);
            while (substrate.sparePays(pool) && counts[pool] < Math.min(substrate.poolBefore[pool], sessions.size())) {
                double cost = substrate.cost(counts);
                boolean fits = substrate.roomFor(counts, role, substrate.site(pool));
                counts[pool]++;
                if (!fits || substrate.cost(counts) >= cost) {
                    counts[pool]--;
                    return;
                }
            }
        });
    }

    private void packPool(
            Allocation allocation, int pool, int[] sessions, InstanceChoice instanceChoice, int[] slotOf) {
        int role = indexed.substrate.role(pool);
        long[] sizes = new long[sessions.length];
        Arrays.setAll(sizes, i -> indexed.microCpu[sessions[i]]);
        int[] wanted = new int[sessions.length];
        Arrays.setAll(wanted, i -> instanceChoice.next(pool, sizes[i]));
        int[] bins = BinPacking.pack(sizes, wanted, counts[pool], indexed.substrate.roleMicroCpu[role]);
        for (int i = 0; i < sessions.length; i++) {
            ChainPlacement choice = choices[sessions[i]];
            if (bins[i] < 0) {
                unpackedRoles.set(role);
                choices[sessions[i]] = null;
            } else if (choice != null) {
                slotOf[indexed.firstFunction[sessions[i]] + functionIn(choice, pool)] =
                        allocation.slots.nth(pool, bins[i]);
            }
        }
    }

    private static int functionIn(ChainPlacement choice, int pool) {
        int function = 0;
        while (choice.pools[function] != pool) {
            function++;
        }
        return function;
    }
}

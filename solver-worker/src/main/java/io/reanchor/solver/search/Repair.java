package io.reanchor.solver.search;

import static io.reanchor.solver.pooled.ChainSearch.BARRED;
import static java.util.Objects.requireNonNull;

import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.SessionBatch;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Brings a draft within all limits: by moving batches, then by adding instances, and last by rejecting batches. */
final class Repair {
    private final Draft draft;
    private final Substrate substrate;
    private final Loads loads;

    Repair(Draft draft) {
        this.draft = draft;
        substrate = draft.space.substrate;
        loads = draft.loads;
    }

    /** Leaves the draft under hard limits. */
    void run() {
        CapacityPrices limits = new HardLimits(draft.space, loads);
        draft.usePrices(limits);
        for (int each = 0; each < substrate.pools; each++) {
            int pool = each;
            if (limits.roomMicroCpu(pool) < 0 || (loads.counts[pool] == 0 && draft.users.count(pool) > 0)) {
                int[] users = IntStream.range(0, draft.users.count(pool))
                        .map(user -> draft.users.batch(pool, user))
                        .toArray();
                relieve(
                        users,
                        batch -> batch.microCpu,
                        () -> loads.counts[pool] == 0 ? Long.MAX_VALUE : -limits.roomMicroCpu(pool));
            }
        }
        for (int i = 0; i < loads.strainedArcs.size(); i++) {
            int arc = loads.strainedArcs.getInt(i);
            if (loads.arcRoomKbps[arc] < 0) {
                int[] users = IntStream.range(0, draft.batches.length)
                        .filter(batch -> draft.crosses(batch, used -> used == arc))
                        .toArray();
                relieve(users, batch -> batch.kbps, () -> -loads.arcRoomKbps[arc]);
            }
        }
        int[] rejected = IntStream.range(0, draft.batches.length)
                .filter(batch -> !draft.placed(batch))
                .toArray();
        IntArrays.mergeSort(rejected, (a, b) -> Double.compare(cpuEach(a), cpuEach(b)));
        IntStream.range(0, substrate.pools).forEach(this::trim);
        limits.allowGrowth(true);
        Arrays.stream(rejected).forEach(this::admit);
        limits.allowGrowth(false);
        IntStream.range(0, substrate.pools).forEach(this::trim);
    }

    /** Gives a rejected batch its cheapest placement and the instances that it lacks there, if the prices allow any. */
    void admit(int batch) {
        boolean linksWatched = draft.prices().onLinks();
        draft.reconsider(batch);
        if (!linksWatched && loads.overloadsLink()) {
            draft.reconsider(batch);
        }
        BatchPlacement placement = draft.placement(batch);
        for (int pool : placement == null ? IntArrays.EMPTY_ARRAY : placement.pools) {
            if (loads.counts[pool] == 0 || draft.prices().roomMicroCpu(pool) < 0) {
                draft.setCount(pool, loads.counts[pool] + 1);
            }
        }
    }

    /** Takes away the instances that a pool does not need, unless keeping them is cheaper. */
    void trim(int pool) {
        long usable = draft.space.usableMicroCpu[substrate.role(pool)];
        while (loads.counts[pool] > loads.poolSessions[pool]
                || (loads.counts[pool] > 1 && draft.prices().roomMicroCpu(pool) >= usable && !spareHelps(pool))) {
            draft.setCount(pool, loads.counts[pool] - 1);
        }
    }

    private boolean spareHelps(int pool) {
        int role = substrate.role(pool);
        return substrate.sparePays(pool)
                && loads.counts[pool] <= substrate.poolBefore[pool]
                && substrate.roleCount(loads.counts, role) > substrate.roleBefore[role];
    }

    /** Those leave first who lose least for the relief that they bring, and then the largest are rejected. */
    private void relieve(int[] users, ToLongFunction<SessionBatch> size, LongSupplier excess) {
        double[] relief = new double[users.length];
        double[] loss = new double[users.length];
        for (int i = 0; i < users.length; i++) {
            relief[i] = Math.max(0.5, (double) Math.min(excess.getAsLong(), size.applyAsLong(draft.batches[users[i]])));
            loss[i] = (draft.cheaperOffer(users[i]) - requireNonNull(draft.placement(users[i])).cost) / relief[i];
        }
        int[] order = IntStream.range(0, users.length).toArray();
        IntArrays.mergeSort(
                order,
                (a, b) -> loss[a] != loss[b] ? Double.compare(loss[a], loss[b]) : Double.compare(relief[b], relief[a]));
        for (int at = 0; at < order.length && loss[order[at]] < BARRED && excess.getAsLong() > 0; at++) {
            if (draft.cheaperOffer(users[order[at]]) < BARRED) {
                draft.reconsider(users[order[at]]);
            }
        }
        for (int at = 0; at < order.length && excess.getAsLong() > 0; at++) {
            draft.reconsider(users[order[at]]);
        }
    }

    private double cpuEach(int batch) {
        SessionBatch sessions = draft.batches[batch];
        return (double) sessions.microCpu * sessions.functions() / sessions.size();
    }
}

package io.reanchor.solver.search;

import static io.reanchor.solver.pooled.ChainSearch.BARRED;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.ChainSearch;
import io.reanchor.solver.pooled.SessionBatch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The placements of some batches and the size of every pool, with undo. Other batches may be in the loads, and stay
 * where they are. It keeps its cost up to date under the prices in use, and checks no limit: the prices do.
 */
final class Draft {
    /** A batch moves only for a gain of this share of its cost, so that rounding cannot send it to and fro. */
    private static final double NOISE = 1e-9;

    final SearchSpace space;
    final SessionBatch[] batches;
    final Loads loads;
    final PoolUsers users;

    private final Substrate substrate;
    private final @Nullable BatchPlacement[] placements;
    private CapacityPrices prices;
    private int rejected;
    private double placementsCost;
    private double @Nullable [] fines;
    private double finesDue;

    /** What the batch that was last priced pays where it is. */
    private double presentPrice;

    /** A trial's changes: each batch with its placement before, and each pool followed by its count before. */
    private final IntArrayList changedBatches = new IntArrayList();

    private final List<@Nullable BatchPlacement> placementsBefore = new ArrayList<>();
    private final IntArrayList countsBefore = new IntArrayList();
    private boolean inTrial;

    /** Starts with all of these batches rejected, and under hard limits. */
    Draft(SearchSpace space, List<SessionBatch> batches, Loads loads) {
        this.space = space;
        this.batches = batches.toArray(SessionBatch[]::new);
        this.loads = loads;
        substrate = space.substrate;
        placements = new BatchPlacement[batches.size()];
        users = new PoolUsers(substrate.pools, batches.size(), space.indexed.longestChain);
        prices = new HardLimits(space, loads);
        rejected = batches.stream().mapToInt(SessionBatch::size).sum();
    }

    CapacityPrices prices() {
        return prices;
    }

    /** @param newPrices made for this draft's loads as they are now */
    void usePrices(CapacityPrices newPrices) {
        prices = newPrices;
    }

    /** Null for a rejected batch. */
    @Nullable
    BatchPlacement placement(int batch) {
        return placements[batch];
    }

    boolean placed(int batch) {
        return placements[batch] != null;
    }

    @Nullable
    BatchPlacement[] placements() {
        return placements.clone();
    }

    /** Whether a batch uses an arc that passes the test. */
    boolean crosses(int batch, IntPredicate arcs) {
        BatchPlacement placement = placements[batch];
        space.meter.add(3);
        return placement != null && placement.crosses(arcs);
    }

    /** The sessions of the batches that have no placement. */
    int rejected() {
        return rejected;
    }

    /** Of these batches alone, but with all sites and instances. */
    Allocation.Standing standing() {
        return new Allocation.Standing(fines == null ? rejected : 0, placementsCost + finesDue + prices.cost());
    }

    /** From now on a batch with no placement costs its fine, and does not count in the standing. Null ends that. */
    void fine(double @Nullable [] newFines) {
        fines = newFines;
        finesDue = 0;
        for (int batch = 0; newFines != null && batch < batches.length; batch++) {
            finesDue += placed(batch) ? 0 : newFines[batch];
        }
    }

    boolean fining() {
        return fines != null;
    }

    double finesDue() {
        return finesDue;
    }

    void setCount(int pool, int count) {
        if (inTrial) {
            countsBefore.add(pool);
            countsBefore.add(loads.counts[pool]);
        }
        loads.counts[pool] = count;
        prices.changed(pool);
    }

    /** Null rejects the batch. */
    void assign(int batch, @Nullable BatchPlacement placement) {
        BatchPlacement before = placements[batch];
        if (inTrial) {
            changedBatches.add(batch);
            placementsBefore.add(before);
        }
        if (before != null) {
            load(batch, before, -1);
        }
        placements[batch] = placement;
        if (placement != null) {
            load(batch, placement, 1);
        }
    }

    /** Moves a batch to its cheapest placement at the present prices, and rejects it if all are barred. */
    void reconsider(int batch) {
        if (cheaperOffer(batch) < BARRED) {
            assign(
                    batch,
                    new BatchPlacement(space.indexed, batches[batch], space.search.bestSites, space.search.bestRanks));
        } else if (presentPrice == BARRED && placed(batch)) {
            assign(batch, null);
        }
    }

    /** The least that a batch could pay, if that is less than it pays now; barred otherwise. */
    double cheaperOffer(int batch) {
        SessionBatch sessions = batches[batch];
        BatchPlacement placement = placements[batch];
        if (placement == null) {
            presentPrice = BARRED;
            return space.search.cheapest(sessions, prices, BARRED);
        }
        boolean onLinks = prices.onLinks();
        lift(sessions, placement, -1, onLinks);
        presentPrice = placement.cost + ChainSearch.surcharge(sessions, placement, prices);
        double bound = presentPrice * (1 - NOISE);
        double offer = space.search.cheapest(sessions, prices, bound);
        lift(sessions, placement, 1, onLinks);
        return offer < bound ? offer : BARRED;
    }

    void beginTrial() {
        inTrial = true;
    }

    void commit() {
        inTrial = false;
        changedBatches.clear();
        placementsBefore.clear();
        countsBefore.clear();
    }

    void undo() {
        inTrial = false;
        for (int i = changedBatches.size() - 1; i >= 0; i--) {
            assign(changedBatches.getInt(i), placementsBefore.get(i));
        }
        for (int i = countsBefore.size() - 2; i >= 0; i -= 2) {
            setCount(countsBefore.getInt(i), countsBefore.getInt(i + 1));
        }
        commit();
    }

    /** Adds a batch's CPU and bandwidth to the loads, or with a sign of -1 takes them off. */
    private void lift(SessionBatch sessions, BatchPlacement placement, int sign, boolean withLinks) {
        for (int pool : placement.pools) {
            loads.poolMicroCpu[pool] += sign * sessions.microCpu;
            prices.changed(pool);
        }
        if (withLinks) {
            loads.carry(placement, sign * sessions.kbps);
        }
        space.meter.add((withLinks ? 6L : 4L) * placement.pools.length);
    }

    private void load(int batch, BatchPlacement placement, int sign) {
        SessionBatch sessions = batches[batch];
        lift(sessions, placement, sign, space.indexed.linksMatter);
        for (int function = 0; function < placement.pools.length; function++) {
            loads.poolSessions[placement.pools[function]] += sign * sessions.size();
            users.change(placement.pools[function], batch, function, sign);
        }
        placementsCost += sign * placement.cost;
        rejected -= sign * sessions.size();
        finesDue -= fines == null ? 0 : sign * fines[batch];
        space.meter.add(4L * placement.pools.length);
    }
}

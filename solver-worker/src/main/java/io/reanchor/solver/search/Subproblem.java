package io.reanchor.solver.search;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.SessionBatch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some neighbouring sites and the batches that use or enter at them, to be solved again while the rest of the plan
 * stands. The stages go from coarse to fine: which sites, how many instances, and last which batch goes where.
 */
final class Subproblem {
    /** The first temperature for the instances, as a share of one's cost. */
    private static final double HOT = 0.03;

    private static final int EPOCHS = 6;
    private static final double STIFFENING = 1.2;

    private final Draft whole;
    private final SearchSpace space;
    private final Substrate substrate;
    private final int[] sites;
    private final BitSet inside = new BitSet();

    /** The batches of the whole draft that may move. */
    private final int[] scope;

    private final List<SessionBatch> batches;
    private final Loads others;
    private final Draft part;
    private final Allocation.Standing before;

    Subproblem(Draft whole, int[] sites) {
        this.whole = whole;
        this.sites = sites;
        space = whole.space;
        substrate = space.substrate;
        Arrays.stream(sites).forEach(inside::set);
        scope = IntStream.range(0, whole.batches.length).filter(this::involved).toArray();
        batches = Arrays.stream(scope).mapToObj(batch -> whole.batches[batch]).toList();
        others = new Loads(whole.loads);
        for (int batch : scope) {
            BatchPlacement placement = whole.placement(batch);
            if (placement != null) {
                others.remove(whole.batches[batch], placement, space.indexed.linksMatter);
            }
        }
        part = new Draft(space, batches, new Loads(others));
        for (int i = 0; i < scope.length; i++) {
            part.assign(i, whole.placement(scope[i]));
        }
        before = part.standing();
        space.meter.add(3L * whole.batches.length + others.arcRoomKbps.length + 2_000);
    }

    boolean isEmpty() {
        return scope.length == 0;
    }

    /**
     * Chooses sites and pools, and a first number of instances for each.
     *
     * @param heat scales the first temperature
     */
    void chooseSites(int trialsPerSite, double heat) {
        SiteSearch search = new SiteSearch(space, batches, others, sites);
        search.run(trialsPerSite, heat);
        search.round(part.loads.counts);
    }

    /** Anneals the number of instances in each pool. Returns the stage that must follow, to remove the overloads. */
    Tightening chooseInstances(double trialsPerPool, double heat) {
        SoftLimits limits = new SoftLimits(space, part.loads, new int[0]);
        Rebalancing rebalancing = new Rebalancing(part, limits);
        rebalancing.settle();
        long open = Arrays.stream(substrate.poolsOn(sites))
                .filter(pool -> part.loads.counts[pool] > 0)
                .count();
        Edits edits = new Edits(part, sites);
        int[] fewest = edits.fewestInstances();
        for (int epoch = 1; epoch <= EPOCHS && !space.meter.spent(); epoch++) {
            double done = Math.max((double) epoch / EPOCHS, space.meter.stageGone());
            double temperature = heat * HOT * space.instanceCost * (1 - done);
            for (int trial = 0; trial < trialsPerPool * (double) open / EPOCHS && !space.meter.spent(); trial++) {
                rebalancing.attempt(() -> edits.ofInstances(fewest), temperature);
            }
            rebalancing.update(STIFFENING);
        }
        return new Tightening(part, limits, rebalancing);
    }

    void polish(double trialsPerBatch) {
        new RuinAndRecreate(part).run((int) (trialsPerBatch * scope.length));
    }

    /** Whether the part rejects fewer sessions than it did, or as many and has become less than this much dearer. */
    boolean within(double loss) {
        return part.standing().beats(new Allocation.Standing(before.unplaced(), before.cost() + loss));
    }

    /** Writes the part into the whole draft, and returns the batches that have moved. */
    int[] apply() {
        for (int pool = 0; pool < substrate.pools; pool++) {
            if (whole.loads.counts[pool] != part.loads.counts[pool]) {
                whole.setCount(pool, part.loads.counts[pool]);
            }
        }
        IntArrayList moved = new IntArrayList();
        for (int i = 0; i < scope.length; i++) {
            BatchPlacement was = whole.placement(scope[i]);
            BatchPlacement is = part.placement(i);
            if (was == null ? is != null : is == null || !is.sameAs(was)) {
                whole.assign(scope[i], is);
                moved.add(scope[i]);
            }
        }
        return moved.toIntArray();
    }

    private boolean involved(int batch) {
        BatchPlacement placement = whole.placement(batch);
        boolean involved = inside.get(space.nearestServer(whole.batches[batch]));
        for (int function = 0; placement != null && function < placement.sites.length; function++) {
            involved |= inside.get(placement.sites[function]);
        }
        return involved;
    }
}

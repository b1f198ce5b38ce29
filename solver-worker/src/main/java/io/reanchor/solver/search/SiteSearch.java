package io.reanchor.solver.search;

import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.SessionBatch;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.DoubleSupplier;

/**
 * Chooses which sites and pools are open, by annealing on coarse batches with instances taken as divisible.
 *
 * <p>Tight latency budgets make this a covering problem, in which few swaps keep every batch covered. So a batch may go
 * uncovered for a fine, and its fine grows for as long as it does.
 */
final class SiteSearch {
    /** Temperatures and fines, as shares of a site's cost. */
    private static final double HOT = 0.2;

    private static final double COLD = 0.02;
    private static final double FIRST_FINE = 0.25;
    private static final double FINE_STEP = 0.02;
    private static final double LAST_FINE_STEP = 0.1;

    /** The choice to beat is one found after these epochs, or the search would mostly end where it began. */
    private static final int WARMING_EPOCHS = 2;

    /** More instances than any pool could want. */
    private static final double FIRST_INSTANCE_FIRST = 1e9;

    private final SearchSpace space;
    private final Substrate substrate;
    private final int[] sites;
    private final Draft draft;
    private final SoftLimits limits;
    private final Rebalancing rebalancing;
    private final Edits edits;

    /** @param others the loads of the batches that stay where they are, and every pool's count */
    SiteSearch(SearchSpace space, List<SessionBatch> batches, Loads others, int[] sites) {
        this.space = space;
        this.sites = sites;
        substrate = space.substrate;
        Loads loads = new Loads(others);
        for (int pool : substrate.poolsOn(sites)) {
            loads.counts[pool] = Math.min(1, loads.counts[pool]);
        }
        draft = new Draft(space, space.coarse(batches), loads);
        limits = new SoftLimits(space, loads, sites);
        rebalancing = new Rebalancing(draft, limits);
        edits = new Edits(draft, sites);
        cover(space.random::nextDouble);
        rebalancing.settle();
    }

    /** Ends on the best choice found that covers all batches. Each epoch has one trial for each site. */
    void run(int epochs, double heat) {
        double[] fines = Arrays.stream(draft.batches)
                .mapToDouble(batch -> FIRST_FINE * space.siteCost + mostCost(batch))
                .toArray();
        int uncoverable = draft.rejected();
        int[] best = draft.loads.counts.clone();
        double bestCost = Double.POSITIVE_INFINITY;
        for (int epoch = 1; epoch <= epochs && !space.meter.spent(); epoch++) {
            double done = Math.max((double) epoch / epochs, space.meter.stageGone());
            double temperature = space.siteCost * heat * HOT * StrictMath.pow(COLD / (heat * HOT), done);
            draft.fine(fines);
            for (int trial = 0; trial < sites.length && !space.meter.spent(); trial++) {
                if (rebalancing.attempt(edits::ofSites, temperature)
                        && epoch > WARMING_EPOCHS
                        && draft.rejected() <= uncoverable
                        && draft.standing().cost() < bestCost) {
                    bestCost = draft.standing().cost();
                    best = draft.loads.counts.clone();
                }
            }
            draft.fine(null);
            for (int batch = 0; batch < fines.length; batch++) {
                fines[batch] += draft.placed(batch) ? 0 : space.siteCost * (FINE_STEP + done * LAST_FINE_STEP);
            }
            rebalancing.update(1);
        }
        cover(() -> 1);
        if (bestCost < draft.standing().cost()) {
            for (int pool : substrate.poolsOn(sites)) {
                draft.setCount(pool, best[pool]);
            }
            rebalancing.settle();
        }
    }

    /** Sets the sites' counts to whole instances, handed out one by one to the pool that is shortest of them. */
    void round(int[] counts) {
        int[] pools = substrate.poolsOn(sites);
        Arrays.stream(pools).forEach(pool -> counts[pool] = 0);
        double[] wanted = new double[substrate.roles];
        Arrays.setAll(wanted, role -> substrate.roleCount(counts, role));
        Arrays.stream(pools).forEach(pool -> wanted[substrate.role(pool)] += limits.size(pool));
        int[] fewest = edits.fewestInstances();
        Queue<Integer> queue = new PriorityQueue<>(Comparator.comparingDouble(
                (Integer pool) -> (counts[pool] == 0 ? -FIRST_INSTANCE_FIRST : counts[pool]) - limits.instances(pool)));
        Arrays.stream(pools).filter(pool -> draft.loads.counts[pool] > 0).forEach(queue::add);
        while (!queue.isEmpty()) {
            int pool = queue.remove();
            int role = substrate.role(pool);
            boolean wanting = counts[pool] == 0
                    || substrate.roleCount(counts, role) < Math.max(fewest[role], Math.round(wanted[role]));
            if (wanting && substrate.roomFor(counts, role, substrate.site(pool))) {
                counts[pool]++;
                queue.add(pool);
            }
        }
    }

    /** About the most that a batch costs when it is covered. */
    private double mostCost(SessionBatch batch) {
        double cost = batch.reassignmentCost
                + batch.size() * space.indexed.pricing.highestRiskCost()
                + batch.nanoCost * batch.profile.chain.branches() * (double) batch.profile.reachNanos[0];
        for (int function = 0; function < batch.functions(); function++) {
            cost += space.instanceCost
                    * (double) batch.microCpu
                    / (double) space.usableMicroCpu[batch.profile.chain.role(function)];
        }
        return cost;
    }

    /**
     * Places the batches that have no placement, and opens pools for them. No one batch earns back a site, so at the start
     * each pays a random share of its cost, as in Meyerson's online facility location.
     */
    private void cover(DoubleSupplier openingShare) {
        limits.allowGrowth(true);
        for (int batch = 0; batch < draft.batches.length; batch++) {
            if (!draft.placed(batch)) {
                limits.shareOpening(openingShare.getAsDouble());
                draft.reconsider(batch);
                BatchPlacement placement = draft.placement(batch);
                for (int pool : placement == null ? new int[0] : placement.pools) {
                    draft.setCount(pool, Math.max(1, draft.loads.counts[pool]));
                }
            }
        }
        limits.allowGrowth(false);
    }
}

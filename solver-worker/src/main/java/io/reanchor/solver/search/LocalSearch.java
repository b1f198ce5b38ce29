package io.reanchor.solver.search;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.PooledPlacement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Large neighbourhood search. It solves the whole network quickly once, and then one neighbourhood of sites after
 * another. After the first plan no choice depends on the limit, so a longer run only goes on where a shorter one ends.
 */
public final class LocalSearch {
    /** The effort for the first plan, and for a neighbourhood: trials for each site, open pool and batch. */
    private record Effort(int site, double pool, double batch) {}

    private static final Effort FIRST = new Effort(40, 1, 0.5);
    private static final Effort LATER = new Effort(50, 2, 2);

    /** The first plan's sites and instances are chosen by these shares of its time or work. */
    private static final double SITES_CHOSEN = 0.6;

    private static final double INSTANCES_CHOSEN = 0.75;

    private static final int CENTRE_DRAWS = 4;
    private static final int FEWEST_SITES = 8;
    private static final int MOST_SITES = 28;

    /** How often a neighbourhood is solved from its sites on, and how often from its instances on. */
    private static final double FROM_SITES = 0.55;

    private static final double FROM_INSTANCES = 0.25;

    /** Polishing seldom gains more than this share of an instance's cost. */
    private static final double WORTH_POLISHING = 0.5;

    /** Prices say little where not all sessions fit, so polishing then gets so many trials for each batch. */
    private static final double REJECTING_TRIALS = 8;

    /** The share of the work that may go into packing plans before the last. */
    private static final double PACKING_SHARE = 0.04;

    private final SearchSpace space;
    private final Substrate substrate;
    private final PlanLog log;
    private final Draft whole;

    /** How often each site has been in a neighbourhood. */
    private final int[] visits;

    private Allocation.@Nullable Standing bestStanding;
    private @Nullable BatchPlacement[] bestPlacements = new BatchPlacement[0];
    private int[] bestCounts = new int[0];
    private boolean packed;
    private long packedAtSteps;

    /** Call {@link #start} before all else. Each plan that is better than the last goes to the log. */
    public LocalSearch(SearchSpace space, PlanLog log) {
        this.space = space;
        this.log = log;
        substrate = space.substrate;
        visits = new int[substrate.sites];
        Loads loads = new Loads(substrate);
        Arrays.setAll(loads.counts, pool -> Math.min(substrate.poolBefore[pool], substrate.poolLimit[pool]));
        whole = new Draft(space, space.batches, loads);
    }

    /**
     * Finds the first plan.
     *
     * @param needed whether there must be one, however short the limit. Its stages then hurry to fit
     */
    public void start(boolean needed) {
        ObjDoubleConsumer<Runnable> stages =
                needed ? (stage, share) -> space.meter.runFirstPlanStage(share, stage) : (stage, share) -> stage.run();
        Subproblem all = new Subproblem(whole, space.servers);
        stages.accept(() -> all.chooseSites(FIRST.site(), 1), SITES_CHOSEN);
        restart(all, stages);
        packed = !needed && space.meter.spent();
        finish();
    }

    /** Keeps each neighbour that is better, until the limit. */
    public void descend() {
        while (propose(0) != null) {
            keep();
        }
        finish();
    }

    /**
     * Goes to a neighbour of the working plan, for the caller to {@link #keep} or {@link #discard}.
     *
     * @param tolerance how much dearer it may be, as a share of an instance's cost
     * @return the batches that have moved; null once the limit is reached
     */
    public int @Nullable [] propose(double tolerance) {
        SplittableRandom random = space.random;
        while (!space.meter.spent() && whole.batches.length > 0) {
            log.reached(space.meter.steps());
            double affordable = PACKING_SHARE * (double) (space.meter.steps() - packedAtSteps);
            if (!packed && (double) (PooledPlacement.STEPS_PER_SESSION * space.indexed.sessions) < affordable) {
                pack();
            }
            Subproblem part = new Subproblem(whole, neighbourhood());
            if (part.isEmpty()) {
                continue;
            }
            double depth = random.nextDouble();
            if (depth < FROM_SITES) {
                part.chooseSites(LATER.site(), random.nextDouble(0.3, 2));
                part.chooseInstances(LATER.pool(), 1).run();
            } else if (depth < FROM_SITES + FROM_INSTANCES) {
                part.chooseInstances(LATER.pool(), random.nextDouble(0.3, 4)).run();
            }
            if (whole.rejected() > 0) {
                part.polish(REJECTING_TRIALS);
            } else if (part.within(WORTH_POLISHING * space.instanceCost)) {
                part.polish(LATER.batch());
            }
            if (part.within(tolerance * space.instanceCost) && !space.meter.spent()) {
                whole.beginTrial();
                return part.apply();
            }
        }
        return null;
    }

    public void keep() {
        whole.commit();
        Allocation.Standing standing = whole.standing();
        if (bestStanding == null || standing.beats(bestStanding)) {
            bestStanding = standing;
            bestPlacements = whole.placements();
            bestCounts = whole.loads.counts.clone();
            packed = false;
        }
    }

    public void discard() {
        whole.undo();
    }

    /** Writes the best plan to the log, if it is not there yet. */
    public void finish() {
        if (!packed) {
            pack();
        }
    }

    /** In the working plan; null for a rejected batch. */
    public @Nullable BatchPlacement placement(int batch) {
        return whole.placement(batch);
    }

    public double cost() {
        return whole.standing().cost();
    }

    public int instances(int pool) {
        return whole.loads.counts[pool];
    }

    /** Makes the whole network's solution the working plan and the best, whatever those were. */
    private void restart(Subproblem all, ObjDoubleConsumer<Runnable> stages) {
        if (!all.isEmpty()) {
            List<Tightening> next = new ArrayList<>();
            stages.accept(() -> next.add(all.chooseInstances(FIRST.pool(), 1)), INSTANCES_CHOSEN);
            stages.accept(next.get(0)::run, 1);
            stages.accept(() -> all.polish(FIRST.batch()), 1);
        }
        all.apply();
        bestStanding = null;
        keep();
    }

    /** The sites around the least visited of a few. */
    private int[] neighbourhood() {
        int centre = -1;
        for (int draw = 0; draw < CENTRE_DRAWS; draw++) {
            int site = space.servers[space.random.nextInt(space.servers.length)];
            centre = centre < 0 || visits[site] < visits[centre] ? site : centre;
        }
        int size = space.random.nextInt(FEWEST_SITES, MOST_SITES + 1);
        int[] near = size >= space.servers.length ? space.servers : substrate.nearest(centre);
        int[] sites = Arrays.copyOf(near, Math.min(size, near.length));
        Arrays.stream(sites).forEach(site -> visits[site]++);
        return sites;
    }

    /** Puts the best plan's sessions on single instances. Where they do not fit, the search goes on with more room. */
    private void pack() {
        PooledPlacement pooled = new PooledPlacement(space.indexed, bestCounts);
        for (int batch = 0; batch < bestPlacements.length; batch++) {
            BatchPlacement placement = bestPlacements[batch];
            if (placement != null) {
                pooled.set(whole.batches[batch], placement);
            }
        }
        Allocation allocation = pooled.pack(PooledPlacement.InstanceChoice.ANY, space.meter);
        log.offer(allocation, space.meter.steps());
        packed = true;
        packedAtSteps = space.meter.steps();
        BitSet roles = pooled.unpackedRoles();
        if (!space.meter.spent()
                && roles.stream().filter(space::leaveRoomForPacking).toArray().length > 0) {
            restart(new Subproblem(whole, space.servers), (stage, share) -> stage.run());
            packed = space.meter.spent();
        }
    }
}

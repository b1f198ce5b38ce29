package io.reanchor.solver.search;

import static io.reanchor.solver.pooled.ChainSearch.BARRED;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.SessionBatch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Lets a draft's batches follow soft prices, in waves. Where a pool has become dearer its users look again, and where
 * one has become cheaper so do the batches nearby that could gain. So the work stays close to the change.
 */
final class Rebalancing {
    /** Batches overlook a change in price below this share of an instance's cost. */
    private static final double TOLERANCE = 0.05;

    /** A trial is given up once it has added fines of this many times a site's cost. */
    private static final double MOST_FINES = 1.5;

    /** A cheaper pool draws batches only from as far as so many open pools of its role, however loose their budgets. */
    private static final int RIVALS = 12;

    private static final int TRIAL_WAVES = 4;
    private static final int SETTLING_UPDATES = 3;

    private final Draft draft;
    private final SoftLimits limits;
    private final SearchSpace space;
    private final Substrate substrate;
    private final UniqueInts waiting;
    private final IntArrayList cheapened = new IntArrayList();

    /** Each pool's price when the batches last looked. */
    private final double[] seen;

    /** The batches by the server nearest to their entry. */
    private final int[][] entering;

    private final long longestReachNanos;

    /** Puts the draft under these limits, and each batch on its cheapest placement. */
    Rebalancing(Draft draft, SoftLimits limits) {
        this.draft = draft;
        this.limits = limits;
        space = draft.space;
        substrate = space.substrate;
        waiting = new UniqueInts(draft.batches.length);
        seen = new double[substrate.pools];
        IntArrayList[] lists = new IntArrayList[substrate.sites];
        Arrays.setAll(lists, site -> new IntArrayList());
        long reach = 0;
        for (int batch = 0; batch < draft.batches.length; batch++) {
            lists[space.nearestServer(draft.batches[batch])].add(batch);
            reach = Math.max(reach, draft.batches[batch].reachNanos());
        }
        entering = Arrays.stream(lists).map(IntArrayList::toIntArray).toArray(int[][]::new);
        longestReachNanos = reach;
        draft.usePrices(limits);
        sweep();
    }

    /** Brings the batches and the prices close to a balance. */
    void settle() {
        for (int update = 0; update < SETTLING_UPDATES && (update == 0 || !space.meter.spent()); update++) {
            update(1);
        }
    }

    /** Updates the prices, makes them so many times steeper, and lets the batches follow. */
    void update(double stiffening) {
        limits.update(stiffening);
        if (limits.onLinks()) {
            // Nothing records who uses a link.
            sweep();
        }
        follow(2);
    }

    /** Follows the changes in prices for up to so many waves. */
    void follow(int waves) {
        for (int wave = 0; wave < waves && gather(); wave++) {
            move(Integer.MAX_VALUE, BARRED);
        }
    }

    /**
     * One step of simulated annealing: makes an edit, lets the batches follow, and says whether the result was kept.
     *
     * @param edit changes some pools, or returns false
     * @param temperature the loss that is accepted about one time in three
     */
    boolean attempt(BooleanSupplier edit, double temperature) {
        Allocation.Standing now = draft.standing();
        double allowance = -temperature * StrictMath.log(1 - space.random.nextDouble());
        space.meter.add(100);
        draft.beginTrial();
        if (edit.getAsBoolean() && reaches(new Allocation.Standing(now.unplaced(), now.cost() + allowance))) {
            draft.commit();
            return true;
        }
        draft.undo();
        overlookChanges();
        return false;
    }

    /** Takes the present prices as seen. */
    void overlookChanges() {
        for (int i = 0; i < limits.repriced.size(); i++) {
            seen[limits.repriced.get(i)] = limits.price(limits.repriced.get(i));
        }
        limits.repriced.clear();
    }

    /** Has every batch look again, in a random order. */
    private void sweep() {
        overlookChanges();
        int[] order = IntStream.range(0, draft.batches.length).toArray();
        for (int left = order.length; left > 0; left--) {
            int at = space.random.nextInt(left);
            draft.reconsider(order[at]);
            order[at] = order[left - 1];
        }
    }

    /** Gives up once the last wave has gained less than is still missing. */
    private boolean reaches(Allocation.Standing target) {
        int mostRejected = draft.fining() || target.unplaced() > 0 ? Integer.MAX_VALUE : 0;
        double mostFines = draft.finesDue() + MOST_FINES * space.siteCost;
        double last = BARRED;
        for (int wave = 0; wave < TRIAL_WAVES && gather(); wave++) {
            if (!move(mostRejected, mostFines)) {
                return false;
            }
            Allocation.Standing now = draft.standing();
            if (now.unplaced() >= target.unplaced() && now.cost() - target.cost() > last - now.cost()) {
                return false;
            }
            last = now.cost();
        }
        return draft.standing().beats(target);
    }

    /** Runs one wave, unless it passes one of these marks. */
    private boolean move(int mostRejected, double mostFines) {
        boolean within = true;
        for (int i = 0; within && i < waiting.size(); i++) {
            draft.reconsider(waiting.get(i));
            within = draft.rejected() <= mostRejected && draft.finesDue() <= mostFines;
        }
        waiting.clear();
        for (int i = 0; i < limits.repriced.size(); i++) {
            dropEmptyInstances(limits.repriced.get(i));
        }
        for (int i = 0; i < cheapened.size(); i++) {
            dropEmptyInstances(cheapened.getInt(i));
        }
        return within;
    }

    private void dropEmptyInstances(int pool) {
        if (draft.loads.counts[pool] > draft.loads.poolSessions[pool]) {
            draft.setCount(pool, draft.loads.poolSessions[pool]);
        }
    }

    /** Lines up the next wave, those first who may have to leave. False if no price has changed. */
    private boolean gather() {
        cheapened.clear();
        for (int i = 0; i < limits.repriced.size(); i++) {
            int pool = limits.repriced.get(i);
            double price = limits.price(pool);
            double tolerance = TOLERANCE * space.instanceCost / (double) space.usableMicroCpu[substrate.role(pool)];
            if (price > seen[pool] + tolerance) {
                seen[pool] = price;
                for (int user = 0; user < draft.users.count(pool); user++) {
                    waiting.add(draft.users.batch(pool, user));
                }
            } else if (price < seen[pool] - tolerance) {
                seen[pool] = price;
                cheapened.add(pool);
            }
        }
        limits.repriced.clear();
        for (int i = 0; i < cheapened.size(); i++) {
            invite(cheapened.getInt(i));
        }
        return waiting.size() > 0 || !cheapened.isEmpty();
    }

    private void invite(int pool) {
        int site = substrate.site(pool);
        int[] nearest = substrate.nearest(site);
        long[] delays = substrate.nearestNanos(site);
        int rivals = 0;
        for (int at = 0; at < nearest.length && delays[at] <= longestReachNanos && rivals < RIVALS; at++) {
            int near = nearest[at];
            for (int batch : entering[near]) {
                if (delays[at] <= draft.batches[batch].reachNanos()
                        && !waiting.contains(batch)
                        && couldGain(batch, pool, delays[at])) {
                    waiting.add(batch);
                }
            }
            rivals += draft.loads.counts[substrate.pool(substrate.role(pool), near)] > 0 ? 1 : 0;
            space.meter.add(2L * entering[near].length);
        }
    }

    /** A hopeful guess: that the batch's longest branch could end on the pool, and nothing else would get dearer. */
    private boolean couldGain(int batch, int pool, long delayNanos) {
        SessionBatch sessions = draft.batches[batch];
        BatchPlacement now = draft.placement(batch);
        if (now == null) {
            return true;
        }
        int role = substrate.role(pool);
        double price = -1;
        boolean homeward = false;
        for (int function = 0; function < now.pools.length; function++) {
            if (now.pools[function] == pool) {
                return false;
            }
            if (sessions.profile.chain.role(function) == role) {
                price = Math.max(price, limits.price(now.pools[function]));
                homeward |= sessions.home != null && sessions.home[function] == substrate.site(pool);
            }
        }
        long travelNanos = sessions.reachNanos() - (sessions.profile.budgetNanos - now.latencyNanos) / 2;
        double gain = sessions.nanoCost * (double) (travelNanos - delayNanos)
                + now.riskCost
                + (now.atHome ? -1 : homeward ? 1 : 0) * sessions.reassignmentCost
                + (double) sessions.microCpu * (price - limits.price(pool));
        return price >= 0 && gain >= 0;
    }
}

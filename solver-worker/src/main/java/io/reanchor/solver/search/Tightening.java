package io.reanchor.solver.search;

import io.reanchor.solver.core.Substrate;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Squeezes out the overloads that soft limits leave. Prices grow steeper round by round, so an overload is handed from
 * pool to pool in ever smaller batches until it meets room. Where it meets none, the price rises until it pays for an
 * instance.
 */
final class Tightening {
    private static final int ROUNDS = 60;
    private static final double STIFFENING = 1.25;

    /** The most stiffness, in instances' costs. At this, the smallest batches are the first to move. */
    private static final double STEEPEST = 200;

    /** In the first rounds all batches follow the prices; later only those on overloads do. */
    private static final int OPEN_ROUNDS = 8;

    /** A pool grows once its price passes so many new instances, beyond what this excess would explain. */
    private static final double GROWTH_PRICE = 3;

    private static final double PASSING_EXCESS = 0.1;

    /** From this round on, the dearest overloaded pool grows every few rounds, whatever its price. */
    private static final int PATIENCE = 30;

    private static final int ROUNDS_PER_GROWTH = 4;

    private static final int NEIGHBOURS = 3;

    private final Draft draft;
    private final SoftLimits limits;
    private final Rebalancing rebalancing;
    private final SearchSpace space;
    private final Substrate substrate;

    Tightening(Draft draft, SoftLimits limits, Rebalancing rebalancing) {
        this.draft = draft;
        this.limits = limits;
        this.rebalancing = rebalancing;
        space = draft.space;
        substrate = space.substrate;
    }

    /** Leaves the draft within all limits, and under hard ones. */
    void run() {
        IntPredicate overloadedArc = arc -> draft.loads.arcRoomKbps[arc] < 0;
        for (int round = 0; round < ROUNDS && overloaded() && !space.meter.spent(); round++) {
            limits.update(limits.stiffness() < STEEPEST * space.instanceCost ? STIFFENING : 1);
            boolean linksOverloaded = draft.loads.overloadsLink();
            for (int left = draft.batches.length, at = space.random.nextInt(left);
                    linksOverloaded && left > 0;
                    left--) {
                at = (at + 1) % draft.batches.length;
                if (draft.crosses(at, overloadedArc)) {
                    draft.reconsider(at);
                }
            }
            if (round < OPEN_ROUNDS) {
                rebalancing.follow(2);
            }
            for (int pool = 0; pool < substrate.pools; pool++) {
                relieve(pool);
            }
            grow(round >= PATIENCE && round % ROUNDS_PER_GROWTH == 0);
        }
        new Repair(draft).run();
    }

    /** Adds instances while prices call for them and batches come to use them. */
    private void grow(boolean atLeastOne) {
        for (int pool = toGrow(atLeastOne); pool >= 0 && !space.meter.spent(); pool = toGrow(false)) {
            int count = draft.loads.counts[pool] + 1;
            rebalancing.overlookChanges();
            draft.setCount(pool, count);
            rebalancing.follow(3);
            if (draft.loads.counts[pool] < count
                    || limits.roomMicroCpu(pool) >= space.usableMicroCpu[substrate.role(pool)]) {
                return;
            }
        }
    }

    private boolean overloaded() {
        for (int pool = 0; pool < substrate.pools; pool++) {
            if (limits.roomMicroCpu(pool) < 0) {
                return true;
            }
        }
        return draft.loads.overloadsLink();
    }

    private void relieve(int pool) {
        if (limits.roomMicroCpu(pool) < 0 && draft.users.count(pool) > 0) {
            int at = space.random.nextInt(draft.users.count(pool));
            for (int left = draft.users.count(pool); left > 0 && limits.roomMicroCpu(pool) < 0; left--) {
                draft.reconsider(draft.users.batch(pool, at++ % draft.users.count(pool)));
            }
        }
    }

    /** The pool whose next instance would best relieve the dearest overload; or -1. */
    private int toGrow(boolean atAnyPrice) {
        int best = -1;
        double most = atAnyPrice ? Double.NEGATIVE_INFINITY : 0;
        for (int pool = 0; pool < substrate.pools; pool++) {
            if (limits.roomMicroCpu(pool) < 0 && draft.loads.counts[pool] > 0) {
                double worth = limits.price(pool) * (double) space.usableMicroCpu[substrate.role(pool)]
                        - PASSING_EXCESS * limits.stiffness();
                int near = worth > most ? nearestWithRoom(pool) : -1;
                if (near >= 0 && worth - GROWTH_PRICE * limits.additionCost(near) > most) {
                    best = near;
                    most = worth - GROWTH_PRICE * limits.additionCost(near);
                }
            }
        }
        space.meter.add(2L * substrate.pools);
        return best;
    }

    /** The pool itself, or on a full site the cheapest to grow of its role's next few; or -1. */
    private int nearestWithRoom(int pool) {
        int role = substrate.role(pool);
        if (substrate.roomFor(draft.loads.counts, role, substrate.site(pool))) {
            return pool;
        }
        return Arrays.stream(substrate.nearest(substrate.site(pool)))
                .filter(site -> substrate.roomFor(draft.loads.counts, role, site))
                .limit(NEIGHBOURS)
                .map(site -> substrate.pool(role, site))
                .reduce((a, b) -> limits.additionCost(b) < limits.additionCost(a) ? b : a)
                .orElse(-1);
    }
}

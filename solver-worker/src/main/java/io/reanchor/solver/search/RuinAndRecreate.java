package io.reanchor.solver.search;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.ChainSearch;
import io.reanchor.solver.pooled.LinearPrices;
import io.reanchor.solver.pooled.SessionBatch;
import java.util.SplittableRandom;

/**
 * Polishes a valid draft. Each trial takes a few batches off neighbouring pools and puts them back one by one, each
 * where it is cheapest, and is kept unless it makes things worse.
 */
final class RuinAndRecreate {
    /** Fewer than so many further batches are taken out: the larger number where links bind or the first is rejected. */
    private static final int FEW_MORE = 3;

    private static final int MANY_MORE = 8;

    private static final int DRAWS = 20;

    private final Draft draft;
    private final Substrate substrate;
    private final SplittableRandom random;
    private final Repair repair;
    private final UniqueInts ruined;
    private final LinearPrices openPools;

    RuinAndRecreate(Draft draft) {
        this.draft = draft;
        substrate = draft.space.substrate;
        random = draft.space.random;
        repair = new Repair(draft);
        ruined = new UniqueInts(draft.batches.length);
        openPools = new LinearPrices(substrate);
        for (int pool = 0; pool < substrate.pools; pool++) {
            openPools.set(pool, draft.loads.counts[pool] > 0 ? 0 : ChainSearch.BARRED);
        }
    }

    void run(int trials) {
        draft.prices().allowGrowth(draft.rejected() > 0);
        for (int batch = 0; batch < draft.batches.length && (batch % 64 > 0 || !draft.space.meter.spent()); batch++) {
            if (!atHome(batch)) {
                ruined.add(batch);
                recreate();
            }
        }
        for (int trial = 0; trial < trials && (trial % 16 > 0 || !draft.space.meter.spent()); trial++) {
            int seed = random.nextInt(draft.batches.length);
            if (draft.rejected() > 0 && random.nextBoolean()) {
                reshuffle(seed);
                continue;
            }
            for (int draw = 0; draft.rejected() > 0 && draw < DRAWS && draft.placed(seed); draw++) {
                seed = random.nextInt(draft.batches.length);
            }
            if (makeWayFor(seed)) {
                recreate();
            }
        }
    }

    /** Where not all can be served: empties a pool, and lets other batches have the first pick. */
    private void reshuffle(int seed) {
        for (int more = random.nextInt(2 * MANY_MORE); more >= 0; more--) {
            ruined.add(random.nextInt(draft.batches.length));
        }
        BatchPlacement own = draft.placement(seed);
        if (own != null) {
            takeFrom(own.pools[random.nextInt(own.pools.length)], Long.MAX_VALUE);
        }
        recreate();
    }

    /** Chooses batches that stand between one and the pools that it would like best. False if it has those already. */
    private boolean makeWayFor(int seed) {
        SessionBatch sessions = draft.batches[seed];
        ChainSearch search = draft.space.search;
        BatchPlacement own = draft.placement(seed);
        double now = own == null ? ChainSearch.BARRED : own.cost * (1 - 1e-9);
        boolean wanting = search.cheapest(sessions, openPools, now) < now;
        if (!wanting && draft.placed(seed)) {
            return false;
        }
        ruined.add(seed);
        for (int function = 0; wanting && function < sessions.functions(); function++) {
            int wanted = substrate.pool(sessions.profile.chain.role(function), search.bestSites[function]);
            if (own == null || !own.uses(wanted)) {
                takeFrom(wanted, sessions.microCpu - draft.prices().roomMicroCpu(wanted));
            }
        }
        for (int more = random.nextInt(draft.prices().onLinks() || !draft.placed(seed) ? MANY_MORE : FEW_MORE);
                more > 0;
                more--) {
            BatchPlacement other = draft.placement(ruined.get(random.nextInt(ruined.size())));
            if (other != null && random.nextBoolean()) {
                takeFrom(other.pools[random.nextInt(other.pools.length)], 1);
            } else {
                ruined.add(random.nextInt(draft.batches.length));
            }
        }
        return true;
    }

    /** Takes users off a pool until they free so much CPU, by preference those that have not stayed at home. */
    private void takeFrom(int pool, long microCpu) {
        int count = draft.users.count(pool);
        for (int draw = 0; microCpu > 0 && count > 0 && draw < DRAWS; draw++) {
            int user = draft.users.batch(pool, random.nextInt(count));
            if (!ruined.contains(user) && (!atHome(user) || random.nextInt(4) == 0)) {
                ruined.add(user);
                microCpu -= draft.batches[user].microCpu;
            }
        }
    }

    private boolean atHome(int batch) {
        BatchPlacement placement = draft.placement(batch);
        return placement != null && placement.atHome;
    }

    private void recreate() {
        Allocation.Standing before = draft.standing();
        draft.prices().repriced.clear();
        draft.beginTrial();
        for (int i = 0; i < ruined.size(); i++) {
            draft.assign(ruined.get(i), null);
        }
        for (int i = 0; i < ruined.size(); i++) {
            repair.admit(ruined.get(i));
        }
        ruined.clear();
        for (int i = 0; i < draft.prices().repriced.size(); i++) {
            repair.trim(draft.prices().repriced.get(i));
        }
        if (before.beats(draft.standing()) || draft.loads.overloadsLink()) {
            draft.undo();
        } else {
            draft.commit();
        }
    }
}

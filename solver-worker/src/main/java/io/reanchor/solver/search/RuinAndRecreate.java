package io.reanchor.solver.search;

import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.ResourcePrices;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Takes a few batches out and puts them back one by one, each where it is cheapest. One is a change, two a swap. */
final class RuinAndRecreate {
    private static final int MOST_RUINED = 12;
    private static final int DRAWS = 20;

    private RuinAndRecreate() {}

    static Reassignment attempt(Draft draft, SplittableRandom random) {
        chargeForNewInstances(draft);
        IntArrayList ruined = new IntArrayList();
        int wanted = 1 + random.nextInt(MOST_RUINED);
        int size = draft.batches.size();
        int seed = random.nextInt(size);
        for (int draw = 0; draft.rejected() > 0 && draw < DRAWS && draft.chosen(seed) != Draft.NONE; draw++) {
            seed = random.nextInt(size);
        }
        ruined.add(seed);
        while (ruined.size() < wanted) {
            ruined.add(random.nextInt(size));
        }
        ruined.forEach(batch -> draft.set(batch, Draft.NONE));
        ruined.forEach(batch -> {
            if (draft.chosen(batch) == Draft.NONE) {
                draft.set(batch, draft.cheapest(batch));
            }
        });
        return draft.take();
    }

    private static void chargeForNewInstances(Draft draft) {
        Substrate substrate = draft.substrate;
        ResourcePrices resources = draft.resources;
        int[] counts = draft.counts();
        Arrays.fill(resources.price, 0);
        Arrays.fill(resources.surcharge, ResourcePrices.BARRED);
        resources.onArcs = draft.scale.indexed.linksMatter;
        for (int pool = 0; pool < substrate.pools; pool++) {
            draft.resize(pool, counts[pool]);
            if (draft.rejected() > 0 && substrate.roomFor(counts, substrate.role(pool), substrate.site(pool))) {
                resources.surcharge[pool] = substrate.runningPrice[pool]
                        + substrate.deploymentPrice[substrate.role(pool)]
                        + (counts[pool] > 0 ? 0 : substrate.activationPrice[substrate.site(pool)]);
            }
        }
    }
}

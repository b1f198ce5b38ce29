package io.reanchor.solver.search;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.SearchLimit;
import io.reanchor.solver.pooled.ChainPlacement;
import io.reanchor.solver.pooled.RoleDemand;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Moves that change which instances run: move one with its sessions, empty one, add one, or open, close or swap a
 * site. Each makes up to three such edits, and refits the sessions around them.
 */
final class StructureMoves {
    /** A move whose bound is further than this above the working cost is not worked out. */
    private static final double WORTH_TRYING = 1.02;

    /** In a large region, a move refits only the sessions on this many open sites next to each site that it edits. */
    private static final int NEIGHBOURS = 6;

    private static final int MAX_REMEMBERED = 200_000;

    private final RoleDemand demand;
    private final SplittableRandom random;

    /** The cost that given counts have led to, or a bound on it. */
    private final Map<IntArrayList, Allocation.Standing> tried = new HashMap<>();

    private int lastScope;

    StructureMoves(RoleDemand demand, SplittableRandom random) {
        this.demand = demand;
        this.random = random;
    }

    /** How many batches the last attempt looked at. */
    int lastScope() {
        return lastScope;
    }

    /** Null if the edits that it drew cannot lead to anything better. */
    @Nullable
    Reassignment attempt(Draft draft, SearchLimit limit) {
        int[] counts = draft.counts();
        Allocation.Standing now = standing(draft, counts);
        Edits edits = draw(draft, counts, 1 + (random.nextBoolean() ? 0 : 1 + random.nextInt(4) / 3));
        IntArrayList key = key(edits.counts);
        Allocation.Standing known = tried.get(key);
        lastScope = 0;
        if (known != null && !known.beats(now)) {
            return null;
        }
        Auction auction = open(draft, edits, limit);
        boolean forced = !key.equals(key(edits.counts));
        Allocation.Standing outcome = standing(draft, edits.counts);
        boolean worthIt = outcome.beats(new Allocation.Standing(now.unplaced(), now.cost() * WORTH_TRYING));
        if (worthIt) {
            auction.settle();
            outcome = standing(draft, draft.counts());
        }
        // Which pools are forced open is a matter of chance, so the same edits may do better another time.
        if (!forced && tried.size() < MAX_REMEMBERED) {
            tried.put(key, outcome);
        }
        if (!worthIt) {
            draft.discard();
            return null;
        }
        return draft.take();
    }

    /** A larger change, to start again from somewhere else. Null if it would cost sessions their place. */
    @Nullable
    Reassignment kick(Draft draft, SearchLimit limit) {
        int rejected = draft.rejected();
        open(draft, draw(draft, draft.counts(), 2 + random.nextInt(5)), limit).settle();
        boolean harmless = draft.rejected() <= rejected;
        Reassignment move = draft.take();
        return harmless ? move : null;
    }

    private Edits draw(Draft draft, int[] counts, int howMany) {
        Edits edits = new Edits(draft.substrate, demand, counts, random);
        for (int edit = 0; edit < howMany; edit++) {
            edits.applyAny();
        }
        return edits;
    }

    private Auction open(Draft draft, Edits edits, SearchLimit limit) {
        BitSet sites = (BitSet) edits.touched.clone();
        edits.touched.stream()
                .forEach(site -> Arrays.stream(draft.substrate.nearest(site))
                        .filter(edits::open)
                        .limit(NEIGHBOURS)
                        .forEach(sites::set));
        int size = draft.batches.size();
        int first = random.nextInt(size);
        IntArrayList scope = new IntArrayList(size);
        for (int i = 0; i < size; i++) {
            int batch = (first + i) % size;
            if (sites.isEmpty() || draft.chosen(batch) == Draft.NONE || usesAny(draft.choice(batch), sites)) {
                scope.add(batch);
            }
        }
        lastScope = scope.size();
        Auction auction = new Auction(draft, edits, scope.toIntArray(), limit);
        auction.open();
        return auction;
    }

    private static boolean usesAny(ChainPlacement choice, BitSet sites) {
        for (int site : choice.sites) {
            if (sites.get(site)) {
                return true;
            }
        }
        return false;
    }

    private static Allocation.Standing standing(Draft draft, int[] counts) {
        return new Allocation.Standing(draft.rejected(), draft.substrate.cost(counts) + draft.sessionsCost());
    }

    private static IntArrayList key(int[] counts) {
        IntArrayList key = new IntArrayList();
        for (int pool = 0; pool < counts.length; pool++) {
            if (counts[pool] > 0) {
                key.add(pool);
                key.add(counts[pool]);
            }
        }
        return key;
    }
}

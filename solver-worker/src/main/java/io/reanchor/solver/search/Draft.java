package io.reanchor.solver.search;

import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.ChainPlacement;
import io.reanchor.solver.pooled.ChainSearch;
import io.reanchor.solver.pooled.ResourcePrices;
import io.reanchor.solver.pooled.SessionClass;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/** A scratch copy of the batches' choices, on which a move is worked out before Timefold scores it. */
final class Draft {
    static final int NONE = -1;

    final ScoreScale scale;
    final Substrate substrate;
    final List<SessionBatch> batches;
    final ResourcePrices resources;

    private final ChainSearch search;
    private final int[] chosen;
    private final int[] working;
    private final BitSet touched = new BitSet();
    private final long[] poolMicroCpu;
    private final int[] poolUsers;
    private double sessionsCost;
    private int rejected;
    private double lastPrice;

    Draft(ScoreScale scale, List<SessionBatch> batches) {
        this.scale = scale;
        this.batches = batches;
        substrate = scale.substrate;
        resources = new ResourcePrices(substrate);
        search = new ChainSearch(scale.indexed, resources);
        chosen = new int[batches.size()];
        Arrays.fill(chosen, NONE);
        working = chosen.clone();
        rejected = batches.stream().mapToInt(batch -> batch.size).sum();
        poolMicroCpu = new long[substrate.pools];
        poolUsers = new int[substrate.pools];
        for (int arc = 0; resources.pools + arc < resources.room.length; arc++) {
            resources.room[resources.pools + arc] = substrate.index.routes().capacityKbps(arc);
        }
    }

    /** Catches up with the solver's working batches. */
    void follow(List<SessionBatch> solvers) {
        for (int batch = 0; batch < chosen.length; batch++) {
            working[batch] = Objects.requireNonNullElse(solvers.get(batch).choiceNumber, NONE);
            set(batch, working[batch]);
        }
        touched.clear();
    }

    /** The changes since the last call, as a move. The draft goes back to the working batches. */
    Reassignment take() {
        IntArrayList positions = new IntArrayList();
        IntArrayList numbers = new IntArrayList();
        touched.stream().filter(batch -> chosen[batch] != working[batch]).forEach(batch -> {
            positions.add(batch);
            numbers.add(chosen[batch]);
        });
        discard();
        return new Reassignment(positions.toIntArray(), numbers.toIntArray());
    }

    void discard() {
        for (int batch = touched.nextSetBit(0); batch >= 0; batch = touched.nextSetBit(batch + 1)) {
            set(batch, working[batch]);
        }
        touched.clear();
    }

    int chosen(int batch) {
        return chosen[batch];
    }

    ChainPlacement choice(int batch) {
        return scale.catalog.get(chosen[batch]);
    }

    void set(int batch, int number) {
        if (chosen[batch] != number) {
            load(batch, -1);
            chosen[batch] = number;
            load(batch, 1);
            touched.set(batch);
        }
    }

    int rejected() {
        return rejected;
    }

    double sessionsCost() {
        return sessionsCost;
    }

    /** The instances that each pool's load needs. */
    int[] counts() {
        int[] counts = new int[substrate.pools];
        Arrays.setAll(counts, pool -> poolUsers[pool] == 0 ? 0 : scale.instances(pool, poolMicroCpu[pool]));
        return counts;
    }

    /** Gives a pool the room of so many instances. With none, not even a session of no size fits. */
    void resize(int pool, int count) {
        resources.room[pool] =
                (count == 0 ? -1 : count * scale.usableMicroCpu[substrate.role(pool)]) - poolMicroCpu[pool];
    }

    /** How much of a pool or an arc a batch takes now. */
    long use(int batch, int resource) {
        if (chosen[batch] == NONE) {
            return 0;
        }
        boolean pool = resource < resources.pools;
        long use = 0;
        for (int part : pool ? choice(batch).pools : choice(batch).arcs) {
            if (part == (pool ? resource : resource - resources.pools)) {
                use += pool ? batches.get(batch).microCpu : batches.get(batch).kbps;
            }
        }
        return use;
    }

    /** The cheapest choice, prices included, for a batch that has none now; or {@link #NONE}. */
    int cheapest(int position) {
        SessionBatch batch = batches.get(position);
        SessionClass sessionClass = batch.sessionClass;
        int best = NONE;
        lastPrice = ResourcePrices.BARRED;
        if (sessionClass.home != null) {
            lastPrice = search.cheapest(
                    sessionClass.profile,
                    batch.size,
                    batch.microCpu,
                    batch.kbps,
                    sessionClass.home.sites,
                    ResourcePrices.BARRED);
            best = lastPrice < ResourcePrices.BARRED ? found(sessionClass) : NONE;
        }
        double moving = batch.size * sessionClass.reassignmentPrice;
        double bound = lastPrice - moving;
        double elsewhere = search.cheapest(sessionClass.profile, batch.size, batch.microCpu, batch.kbps, null, bound);
        if (elsewhere < bound) {
            lastPrice = elsewhere + moving;
            best = found(sessionClass);
        }
        return best;
    }

    /** What the choice that {@link #cheapest} last returned costs. */
    double lastPrice() {
        return lastPrice;
    }

    /** What a batch's present choice costs, with the prices of its resources but no surcharge. */
    double price(int position) {
        SessionBatch batch = batches.get(position);
        ChainPlacement choice = choice(position);
        double price = batch.size * batch.sessionClass.cost(choice);
        for (int pool : choice.pools) {
            price += resources.price[pool] * batch.microCpu;
        }
        for (int at = 0; resources.onArcs && at < choice.arcs.length; at++) {
            price += resources.price[resources.pools + choice.arcs[at]] * batch.kbps;
        }
        return price;
    }

    private int found(SessionClass sessionClass) {
        return scale.catalog.number(sessionClass.profile, search.bestSites, search.bestRanks);
    }

    private void load(int position, int sign) {
        SessionBatch batch = batches.get(position);
        if (chosen[position] == NONE) {
            rejected += sign * batch.size;
            return;
        }
        ChainPlacement choice = choice(position);
        sessionsCost += sign * batch.size * batch.sessionClass.cost(choice);
        for (int pool : choice.pools) {
            poolMicroCpu[pool] += sign * batch.microCpu;
            poolUsers[pool] += sign;
            resources.room[pool] -= sign * batch.microCpu;
        }
        for (int arc : choice.arcs) {
            resources.room[resources.pools + arc] -= sign * batch.kbps;
        }
    }
}

package io.reanchor.solver.search;

import io.reanchor.solver.core.Estate;
import io.reanchor.solver.pooled.Choice;
import io.reanchor.solver.pooled.ChoiceSearch;
import io.reanchor.solver.pooled.Cohort;
import io.reanchor.solver.pooled.Tolls;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/** A scratch copy of the batches' choices, on which a move is worked out before Timefold scores it. */
final class Draft {
    static final int NONE = -1;

    final Tariff tariff;
    final Estate estate;
    final List<Batch> batches;
    final Tolls tolls;

    private final ChoiceSearch search;
    private final int[] chosen;
    private final int[] working;
    private final BitSet touched = new BitSet();
    private final long[] poolMicroCpu;
    private final int[] poolUsers;
    private double sessionsCost;
    private int rejected;
    private double lastPrice;

    Draft(Tariff tariff, List<Batch> batches) {
        this.tariff = tariff;
        this.batches = batches;
        estate = tariff.estate;
        tolls = new Tolls(estate);
        search = new ChoiceSearch(tariff.workload, tolls);
        chosen = new int[batches.size()];
        Arrays.fill(chosen, NONE);
        working = chosen.clone();
        rejected = batches.stream().mapToInt(batch -> batch.size).sum();
        poolMicroCpu = new long[estate.pools];
        poolUsers = new int[estate.pools];
        for (int arc = 0; tolls.pools + arc < tolls.room.length; arc++) {
            tolls.room[tolls.pools + arc] = estate.index.routes().capacityKbps(arc);
        }
    }

    /** Catches up with the solver's working batches. */
    void follow(List<Batch> solvers) {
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

    Choice choice(int batch) {
        return tariff.catalog.get(chosen[batch]);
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
        int[] counts = new int[estate.pools];
        Arrays.setAll(counts, pool -> poolUsers[pool] == 0 ? 0 : tariff.instances(pool, poolMicroCpu[pool]));
        return counts;
    }

    /** Gives a pool the room of so many instances. With none, not even a session of no size fits. */
    void resize(int pool, int count) {
        tolls.room[pool] = (count == 0 ? -1 : count * tariff.usableMicroCpu[estate.role(pool)]) - poolMicroCpu[pool];
    }

    /** How much of a pool or an arc a batch takes now. */
    long use(int batch, int resource) {
        if (chosen[batch] == NONE) {
            return 0;
        }
        boolean pool = resource < tolls.pools;
        long use = 0;
        for (int part : pool ? choice(batch).pools : choice(batch).arcs) {
            if (part == (pool ? resource : resource - tolls.pools)) {
                use += pool ? batches.get(batch).microCpu : batches.get(batch).kbps;
            }
        }
        return use;
    }

    /** The cheapest choice, tolls included, for a batch that has none now; or {@link #NONE}. */
    int cheapest(int position) {
        Batch batch = batches.get(position);
        Cohort cohort = batch.cohort;
        int best = NONE;
        lastPrice = Tolls.BARRED;
        if (cohort.home != null) {
            lastPrice = search.cheapest(
                    cohort.profile, batch.size, batch.microCpu, batch.kbps, cohort.home.sites, Tolls.BARRED);
            best = lastPrice < Tolls.BARRED ? found(cohort) : NONE;
        }
        double moving = batch.size * cohort.reassignmentPrice;
        double bound = lastPrice - moving;
        double elsewhere = search.cheapest(cohort.profile, batch.size, batch.microCpu, batch.kbps, null, bound);
        if (elsewhere < bound) {
            lastPrice = elsewhere + moving;
            best = found(cohort);
        }
        return best;
    }

    /** What the choice that {@link #cheapest} last returned costs. */
    double lastPrice() {
        return lastPrice;
    }

    /** What a batch's present choice costs, with the prices of its resources but no surcharge. */
    double price(int position) {
        Batch batch = batches.get(position);
        Choice choice = choice(position);
        double price = batch.size * batch.cohort.cost(choice);
        for (int pool : choice.pools) {
            price += tolls.price[pool] * batch.microCpu;
        }
        for (int at = 0; tolls.onArcs && at < choice.arcs.length; at++) {
            price += tolls.price[tolls.pools + choice.arcs[at]] * batch.kbps;
        }
        return price;
    }

    private int found(Cohort cohort) {
        return tariff.catalog.number(cohort.profile, search.bestSites, search.bestRanks);
    }

    private void load(int position, int sign) {
        Batch batch = batches.get(position);
        if (chosen[position] == NONE) {
            rejected += sign * batch.size;
            return;
        }
        Choice choice = choice(position);
        sessionsCost += sign * batch.size * batch.cohort.cost(choice);
        for (int pool : choice.pools) {
            poolMicroCpu[pool] += sign * batch.microCpu;
            poolUsers[pool] += sign;
            tolls.room[pool] -= sign * batch.microCpu;
        }
        for (int arc : choice.arcs) {
            tolls.room[tolls.pools + arc] -= sign * batch.kbps;
        }
    }
}

package io.reanchor.solver.search;

import io.reanchor.solver.core.Budget;
import io.reanchor.solver.core.Estate;
import io.reanchor.solver.pooled.Tolls;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Fits sessions to given numbers of instances. All first take their cheapest choice. Then each overloaded pool or link
 * raises its price until enough of them leave, those going first who lose least by it.
 */
final class Auction {
    private static final int ROUNDS = 4;

    /** Prices rise a little more than they must, or equal bidders would go to and fro. */
    private static final double OVERBID = 1.03;

    private static final long CLOSED = Long.MAX_VALUE / 2;

    private final Draft draft;
    private final Tolls tolls;
    private final Estate estate;
    private final Edits edits;
    private final int[] scope;
    private final int[] favourite;
    private final Budget budget;

    /** @param scope the batches that may move */
    Auction(Draft draft, Edits edits, int[] scope, Budget budget) {
        this.draft = draft;
        this.edits = edits;
        this.scope = scope;
        this.budget = budget;
        tolls = draft.tolls;
        estate = draft.estate;
        favourite = new int[scope.length];
    }

    /** Gives each batch its cheapest choice whatever the load, and opens pools for those that have none. */
    void open() {
        Arrays.fill(tolls.price, 0);
        tolls.onArcs = false;
        setRooms(0);
        boolean opened = false;
        for (int i = 0; i < scope.length; i++) {
            favourite[i] = draft.cheapest(scope[i]);
            if (favourite[i] == Draft.NONE) {
                opened |= openPoolsFor(scope[i]);
            }
        }
        for (int i = 0; opened && i < scope.length; i++) {
            favourite[i] = draft.cheapest(scope[i]);
        }
        for (int i = 0; i < scope.length; i++) {
            draft.set(scope[i], favourite[i]);
        }
    }

    /** Clears every overload: by price, then by moving batches to where there is room, and last by rejecting some. */
    void settle() {
        for (int round = 0; round < ROUNDS && !budget.expired(); round++) {
            overloaded().forEach(resource -> relieve(resource, true));
        }
        setRooms(Tolls.BARRED);
        tolls.onArcs = draft.tariff.workload.linksMatter;
        overloaded().forEach(resource -> relieve(resource, false));
        overloaded().forEach(this::growOrReject);
        Arrays.fill(tolls.price, 0);
        for (int i = 0; i < scope.length; i++) {
            int was = draft.chosen(scope[i]);
            if (was != favourite[i]) {
                draft.set(scope[i], Draft.NONE);
                int cheapest = draft.cheapest(scope[i]);
                draft.set(scope[i], cheapest == Draft.NONE ? was : cheapest);
            }
        }
    }

    private void setRooms(double overloadSurcharge) {
        Arrays.fill(tolls.surcharge, overloadSurcharge);
        for (int pool = 0; pool < estate.pools; pool++) {
            draft.resize(pool, edits.counts[pool]);
            if (edits.counts[pool] == 0) {
                tolls.surcharge[pool] = Tolls.BARRED;
            }
        }
    }

    /** Looks at each resource only when its turn comes, as relieving one loads others. */
    private IntStream overloaded() {
        return IntStream.range(0, tolls.room.length)
                .filter(resource ->
                        tolls.room[resource] < 0 && (resource >= tolls.pools || edits.counts[resource] > 0));
    }

    private boolean openPoolsFor(int batch) {
        for (int pool = 0; pool < estate.pools; pool++) {
            int site = estate.site(pool);
            int role = estate.role(pool);
            boolean justClosed = edits.touched.get(site) && !edits.open(site);
            if (edits.counts[pool] == 0
                    && !justClosed
                    && estate.poolLimit[pool] > 0
                    && estate.siteRoom(edits.counts, site) >= estate.roleMicroCpu[role]) {
                tolls.surcharge[pool] = estate.runningPrice[pool]
                        + (estate.poolBefore[pool] > 0 ? 0 : estate.migrationPrice[role])
                        + (edits.open(site) ? 0 : estate.activationPrice[site]);
            }
        }
        int number = draft.cheapest(batch);
        boolean opened = false;
        if (number != Draft.NONE) {
            for (int pool : draft.tariff.catalog.get(number).pools) {
                opened |= edits.counts[pool] == 0 && edits.force(pool);
            }
        }
        setRooms(0);
        return opened;
    }

    private void relieve(int resource, boolean bidding) {
        tolls.onArcs |= resource >= tolls.pools;
        int[] users = users(resource);
        double[] loss = new double[users.length];
        int[] exit = new int[users.length];
        double surcharge = tolls.surcharge[resource];
        tolls.surcharge[resource] = Tolls.BARRED;
        tolls.room[resource] -= CLOSED;
        for (int i = 0; i < users.length; i++) {
            exit[i] = exit(users[i], bidding);
            loss[i] = (draft.lastPrice() - draft.price(users[i])) / draft.use(users[i], resource);
        }
        int[] order = IntStream.range(0, users.length)
                .filter(i -> exit[i] != Draft.NONE)
                .toArray();
        IntArrays.unstableSort(order, (a, b) -> Double.compare(loss[a], loss[b]));
        double rise = 0;
        for (int at = 0; at < order.length && tolls.room[resource] + CLOSED < 0; at++) {
            int i = order[at];
            int number = bidding ? exit[i] : exit(users[i], false);
            if (number != Draft.NONE) {
                draft.set(users[i], number);
                rise = Math.max(rise, loss[i]);
            }
        }
        tolls.room[resource] += CLOSED;
        tolls.surcharge[resource] = surcharge;
        if (bidding) {
            tolls.price[resource] = (tolls.price[resource] + rise) * OVERBID;
        }
    }

    /** The batch's cheapest choice under the present tolls. Where room counts, its own load is not in its way. */
    private int exit(int batch, boolean bidding) {
        int was = draft.chosen(batch);
        if (!bidding) {
            draft.set(batch, Draft.NONE);
        }
        int number = draft.cheapest(batch);
        draft.set(batch, was);
        return number;
    }

    private int[] users(int resource) {
        return Arrays.stream(scope)
                .filter(batch -> draft.use(batch, resource) > 0)
                .toArray();
    }

    private void growOrReject(int resource) {
        while (resource < tolls.pools
                && tolls.room[resource] < 0
                && edits.add(estate.role(resource), estate.site(resource))) {
            draft.resize(resource, edits.counts[resource]);
        }
        int[] users = users(resource);
        IntArrays.stableSort(users, (a, b) -> Long.compare(draft.use(b, resource), draft.use(a, resource)));
        for (int at = 0; at < users.length && tolls.room[resource] < 0; at++) {
            draft.set(users[at], Draft.NONE);
        }
    }
}

package io.reanchor.solver.search;

import io.reanchor.solver.core.SearchLimit;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.ResourcePrices;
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
    private final ResourcePrices resources;
    private final Substrate substrate;
    private final Edits edits;
    private final int[] scope;
    private final int[] favourite;
    private final SearchLimit limit;

    /** @param scope the batches that may move */
    Auction(Draft draft, Edits edits, int[] scope, SearchLimit limit) {
        this.draft = draft;
        this.edits = edits;
        this.scope = scope;
        this.limit = limit;
        resources = draft.resources;
        substrate = draft.substrate;
        favourite = new int[scope.length];
    }

    /** Gives each batch its cheapest choice whatever the load, and opens pools for those that have none. */
    void open() {
        Arrays.fill(resources.price, 0);
        resources.onArcs = false;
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
        for (int round = 0; round < ROUNDS && !limit.expired(); round++) {
            overloaded().forEach(resource -> relieve(resource, true));
        }
        setRooms(ResourcePrices.BARRED);
        resources.onArcs = draft.scale.indexed.linksMatter;
        overloaded().forEach(resource -> relieve(resource, false));
        overloaded().forEach(this::growOrReject);
        Arrays.fill(resources.price, 0);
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
        Arrays.fill(resources.surcharge, overloadSurcharge);
        for (int pool = 0; pool < substrate.pools; pool++) {
            draft.resize(pool, edits.counts[pool]);
            if (edits.counts[pool] == 0) {
                resources.surcharge[pool] = ResourcePrices.BARRED;
            }
        }
    }

    /** Looks at each resource only when its turn comes, as relieving one loads others. */
    private IntStream overloaded() {
        return IntStream.range(0, resources.room.length)
                .filter(resource ->
                        resources.room[resource] < 0 && (resource >= resources.pools || edits.counts[resource] > 0));
    }

    private boolean openPoolsFor(int batch) {
        for (int pool = 0; pool < substrate.pools; pool++) {
            int site = substrate.site(pool);
            int role = substrate.role(pool);
            boolean justClosed = edits.touched.get(site) && !edits.open(site);
            if (edits.counts[pool] == 0
                    && !justClosed
                    && substrate.poolLimit[pool] > 0
                    && substrate.siteRoom(edits.counts, site) >= substrate.roleMicroCpu[role]) {
                resources.surcharge[pool] = substrate.runningPrice[pool]
                        + (substrate.poolBefore[pool] > 0 ? 0 : substrate.migrationPrice[role])
                        + (edits.open(site) ? 0 : substrate.activationPrice[site]);
            }
        }
        int number = draft.cheapest(batch);
        boolean opened = false;
        if (number != Draft.NONE) {
            for (int pool : draft.scale.catalog.get(number).pools) {
                opened |= edits.counts[pool] == 0 && edits.force(pool);
            }
        }
        setRooms(0);
        return opened;
    }

    private void relieve(int resource, boolean bidding) {
        resources.onArcs |= resource >= resources.pools;
        int[] users = users(resource);
        double[] loss = new double[users.length];
        int[] exit = new int[users.length];
        double surcharge = resources.surcharge[resource];
        resources.surcharge[resource] = ResourcePrices.BARRED;
        resources.room[resource] -= CLOSED;
        for (int i = 0; i < users.length; i++) {
            exit[i] = exit(users[i], bidding);
            loss[i] = (draft.lastPrice() - draft.price(users[i])) / draft.use(users[i], resource);
        }
        int[] order = IntStream.range(0, users.length)
                .filter(i -> exit[i] != Draft.NONE)
                .toArray();
        IntArrays.unstableSort(order, (a, b) -> Double.compare(loss[a], loss[b]));
        double rise = 0;
        for (int at = 0; at < order.length && resources.room[resource] + CLOSED < 0; at++) {
            int i = order[at];
            int number = bidding ? exit[i] : exit(users[i], false);
            if (number != Draft.NONE) {
                draft.set(users[i], number);
                rise = Math.max(rise, loss[i]);
            }
        }
        resources.room[resource] += CLOSED;
        resources.surcharge[resource] = surcharge;
        if (bidding) {
            resources.price[resource] = (resources.price[resource] + rise) * OVERBID;
        }
    }

    /** The batch's cheapest choice under the present prices. Where room counts, its own load is not in its way. */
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
        while (resource < resources.pools
                && resources.room[resource] < 0
                && edits.add(substrate.role(resource), substrate.site(resource))) {
            draft.resize(resource, edits.counts[resource]);
        }
        int[] users = users(resource);
        IntArrays.stableSort(users, (a, b) -> Long.compare(draft.use(b, resource), draft.use(a, resource)));
        for (int at = 0; at < users.length && resources.room[resource] < 0; at++) {
            draft.set(users[at], Draft.NONE);
        }
    }
}

package io.reanchor.solver.cover;

import io.reanchor.model.internal.UpfSelection;
import io.reanchor.model.route.ChainShape;
import io.reanchor.solver.cover.DemandPoints.Point;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Simulated annealing on the set of open pools. Its work grows with the number of sites, and not with the sessions. */
final class PoolSearch {
    private static final int STEPS_PER_SITE = 60;

    /** With nothing running, there is a whole layout to find, and it will last. */
    private static final int FIRST_PLACEMENT_FACTOR = 5;

    private static final int NEIGHBOURS = 6;

    /** The first and last temperature, in prices of a typical site with one instance. */
    private static final double HOT = 0.15;

    private static final double COLD = 0.005;

    private final CoverProblem cover;
    private final OpenPools pools;
    private final SplittableRandom random;
    private final int[] roles;

    private PoolSearch(CoverProblem cover, boolean keepPlaced, long seed) {
        this.cover = cover;
        pools = new OpenPools(cover, keepPlaced);
        random = new SplittableRandom(seed);
        roles = IntStream.range(0, cover.problem.network().roles().size()).toArray();
    }

    /** Which pools should be open. */
    static boolean[] run(CoverProblem cover, boolean keepPlaced, long seed, BooleanSupplier stop) {
        return new PoolSearch(cover, keepPlaced, seed).anneal(stop);
    }

    private boolean[] anneal(BooleanSupplier stop) {
        double typicalPrice = IntStream.range(0, cover.pools)
                .filter(cover::allowed)
                .mapToDouble(pool -> cover.activationPrice(cover.siteOf(pool)) + cover.runningPrice(pool))
                .average()
                .orElse(0);
        int steps = STEPS_PER_SITE * cover.sites * (cover.problem.instances().isEmpty() ? FIRST_PLACEMENT_FACTOR : 1);
        boolean[] best = pools.copy();
        double bestCost = pools.cost();
        for (int step = 0; step < steps && !stop.getAsBoolean(); step++) {
            double temperature = typicalPrice * HOT * StrictMath.pow(COLD / HOT, (double) step / steps);
            double tolerated = pools.cost() - temperature * StrictMath.log(1 - random.nextDouble());
            IntList move = move();
            pools.toggle(move);
            if (pools.cost() > tolerated) {
                pools.toggle(move);
            } else if (pools.cost() < bestCost - 1e-9) {
                best = pools.copy();
                bestCost = pools.cost();
            }
        }
        return best;
    }

    /** The pools to toggle. */
    private IntList move() {
        IntList move = new IntArrayList();
        int anyPool = random.nextInt(cover.pools);
        int openPool = openFrom(anyPool);
        int from = cover.siteOf(openPool);
        int[] near = cover.selection.sitesFrom(from);
        int to = near.length == 0 ? from : near[random.nextInt(Math.min(near.length, NEIGHBOURS + 1))];
        switch (random.nextInt(8)) {
            case 0 -> set(move, anyPool, !pools.isOpen(anyPool));
            case 1 -> {
                int sibling = cover.pool(random.nextInt(roles.length), from);
                set(move, sibling, !pools.isOpen(sibling));
            }
            case 2 -> shift(move, cover.roleOf(openPool), from, to);
            case 3, 4 -> Arrays.stream(roles).forEach(role -> shift(move, role, from, to));
            case 5 -> Arrays.stream(roles).forEach(role -> set(move, cover.pool(role, from), false));
            case 6 -> Arrays.stream(roles).forEach(role -> set(move, cover.pool(role, cover.siteOf(anyPool)), true));
            default -> serveAPoint(move);
        }
        return move;
    }

    private int openFrom(int first) {
        for (int tries = 0, pool = first; tries < cover.pools; tries++, pool = random.nextInt(cover.pools)) {
            if (pools.isOpen(pool)) {
                return pool;
            }
        }
        return first;
    }

    private void shift(IntList move, int role, int from, int to) {
        if (from != to && pools.isOpen(cover.pool(role, from))) {
            set(move, cover.pool(role, from), false);
            set(move, cover.pool(role, to), true);
        }
    }

    /** A chain may need two new sites at once, which no single step would open. */
    private void serveAPoint(IntList move) {
        List<ChainCover> chains = pools.chains();
        Point point = chains.isEmpty()
                ? null
                : chains.get(random.nextInt(chains.size())).drawUnserved(random);
        if (point == null) {
            return;
        }
        ChainShape chain = cover.chain(point.demand());
        UpfSelection.Choice choice = cover.selection.cheapest(
                cover.index.cellNode(point.cell()), chain, point.demand(), new UpfSelection.Supply() {
                    @Override
                    public boolean hasRoom(int function, int site) {
                        return cover.allowed(cover.pool(chain.role(function), site));
                    }

                    /** As few new pools as can be, and among such choices any. */
                    @Override
                    public long surchargeNanos(int[] sites, long[] hopNanos) {
                        long closed = IntStream.range(0, sites.length)
                                .filter(function -> !pools.isOpen(cover.pool(chain.role(function), sites[function])))
                                .count();
                        long unit = point.demand().budgetNanos();
                        return 2 * closed * unit + random.nextLong(unit);
                    }
                });
        for (int function = 0; choice != null && function < chain.size(); function++) {
            set(move, cover.pool(chain.role(function), choice.sites()[function]), true);
        }
    }

    private void set(IntList move, int pool, boolean open) {
        if (pools.isOpen(pool) != open && cover.allowed(pool)) {
            move.add(pool);
        }
    }
}

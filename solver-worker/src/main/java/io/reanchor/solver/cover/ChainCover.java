package io.reanchor.solver.cover;

import io.reanchor.model.Demand;
import io.reanchor.model.internal.UpfSelection;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.solver.cover.DemandPoints.Point;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the demand points of one chain cost under a set of open pools, kept up to date as pools open and close.
 *
 * <p>A path is its <em>entry</em>, the site of its first function, and the rest of the chain behind that. The best rest
 * does not depend on the cell, so it is found once for each entry, and a point then only chooses among the entries.
 */
final class ChainCover {
    /** Far above the cost of any plan. */
    private static final double REJECTION_PRICE = 1e3;

    private static final long CLOSED = -1;

    private final CoverProblem cover;
    private final ChainShape chain;
    private final boolean[] open;
    private final List<Point> points;
    private final Demand loosest;

    /** For each entry, the latency and the routing of the best rest; a latency of {@link #CLOSED} if there is none. */
    private final long[] restLatencyNanos;

    private final long[] restRoutingNanos;
    private final int[][] entriesOfPoint;
    private final int[][] pointsOfEntry;

    /** For each site, the entries whose rest could use it. */
    private final int[][] entriesNear;

    /** By point and site, the delay from its cell. Points of one cell share a row. */
    private final long[][] delayNanos;

    private final double[] unservedPrice;
    private final double routingPrice;
    private final double riskPrice;
    private final double[] price;
    private final int[] entryOfPoint;
    private double total;

    /** The array of open pools is the caller's, which calls {@link #changed} after each change to it. */
    ChainCover(CoverProblem cover, boolean[] open, List<Point> points) {
        this.cover = cover;
        this.open = open;
        this.points = points;
        loosest = points.stream()
                .map(Point::demand)
                .max(Comparator.comparingLong(Demand::budgetNanos))
                .orElseThrow();
        chain = cover.chain(loosest);
        restLatencyNanos = new long[cover.sites];
        restRoutingNanos = new long[cover.sites];
        entriesNear = IntStream.range(0, cover.sites)
                .mapToObj(site -> inReach(site, loosest))
                .toArray(int[][]::new);
        entriesOfPoint = points.stream()
                .map(point -> inReach(cover.index.cellNode(point.cell()), point.demand()))
                .toArray(int[][]::new);
        List<IntArrayList> byEntry =
                Stream.generate(IntArrayList::new).limit(cover.sites).toList();
        for (int point = 0; point < points.size(); point++) {
            for (int entry : entriesOfPoint[point]) {
                byEntry.get(entry).add(point);
            }
        }
        pointsOfEntry = byEntry.stream().map(IntArrayList::toIntArray).toArray(int[][]::new);
        Map<Integer, long[]> delays = new HashMap<>();
        delayNanos = points.stream()
                .map(point -> delays.computeIfAbsent(
                        cover.index.cellNode(point.cell()),
                        node -> IntStream.range(0, cover.sites)
                                .mapToLong(site -> cover.index.routes().delayNanos(node, site))
                                .toArray()))
                .toArray(long[][]::new);
        routingPrice = cover.routingPrice();
        riskPrice = cover.riskPrice();
        unservedPrice = points.stream().mapToDouble(this::unservedPrice).toArray();
        price = new double[points.size()];
        entryOfPoint = new int[points.size()];
        IntStream.range(0, cover.sites).forEach(this::findRest);
        IntStream.range(0, points.size()).forEach(this::chooseEntry);
    }

    private int[] inReach(int node, Demand demand) {
        long[] direct = new long[chain.size()];
        long slack = chain.slackNanos(direct, demand.budgetNanos());
        return Arrays.stream(cover.selection.sitesFrom(node))
                .takeWhile(site -> cover.index.routes().delayNanos(node, site) <= slack)
                .toArray();
    }

    double total() {
        return total;
    }

    /** Whether any of the chain's functions has this role. */
    boolean uses(int role) {
        return IntStream.range(0, chain.size()).anyMatch(function -> chain.role(function) == role);
    }

    /** Pools have opened or closed on these sites. */
    void changed(BitSet sites) {
        BitSet entries = (BitSet) sites.clone();
        for (int site = sites.nextSetBit(0); chain.size() > 1 && site >= 0; site = sites.nextSetBit(site + 1)) {
            for (int entry : entriesNear[site]) {
                entries.set(entry);
            }
        }
        for (int entry = entries.nextSetBit(0); entry >= 0; entry = entries.nextSetBit(entry + 1)) {
            if (!findRest(entry)) {
                entries.clear(entry);
            }
        }
        for (int entry = entries.nextSetBit(0); entry >= 0; entry = entries.nextSetBit(entry + 1)) {
            for (int point : pointsOfEntry[entry]) {
                if (entryOfPoint[point] == entry) {
                    chooseEntry(point);
                } else {
                    offer(point, entry);
                }
            }
        }
    }

    /** Returns whether the entry's rest is other than it was. */
    private boolean findRest(int entry) {
        UpfSelection.Choice rest = !open[cover.pool(chain.role(0), entry)]
                ? null
                : cover.selection.cheapest(
                        entry,
                        chain,
                        loosest,
                        (function, site) ->
                                function == 0 ? site == entry : open[cover.pool(chain.role(function), site)]);
        long latency = rest == null ? CLOSED : chain.latencyNanos(rest.hopNanos());
        long routing = rest == null ? 0 : chain.routingNanos(rest.hopNanos());
        boolean changed = latency != restLatencyNanos[entry] || routing != restRoutingNanos[entry];
        restLatencyNanos[entry] = latency;
        restRoutingNanos[entry] = routing;
        return changed;
    }

    /** A session that finds no place is over budget, on a path that is longer than any valid one. */
    private double unservedPrice(Point point) {
        long longestNanos = chain.branches()
                * chain.slackNanos(new long[chain.size()], point.demand().budgetNanos());
        return point.occupied()
                ? REJECTION_PRICE
                : point.sessions()
                        * (cover.cover.weight() / cover.scales.sessions() + riskPrice + routingPrice * longestNanos);
    }

    private void chooseEntry(int point) {
        setPrice(point, unservedPrice[point], NetworkIndex.NONE);

        for (int entry : entriesOfPoint[point]) {
            offer(point, entry);
        }
    }

    private void offer(int point, int entry) {
        if (restLatencyNanos[entry] == CLOSED) {
            return;
        }
        Point at = points.get(point);
        long delay = delayNanos[point][entry];
        long allowance =
                Math.floorDiv(at.demand().budgetNanos() - restLatencyNanos[entry], ChainShape.roundTripNanos(1));
        double offered = at.sessions() * routingPrice * (chain.branches() * delay + restRoutingNanos[entry]);
        if (delay <= allowance && offered < price[point]) {
            offered += at.sessions() * riskPrice * cover.risk.of(at.cell(), entry, allowance);
            if (offered < price[point]) {
                setPrice(point, offered, entry);
            }
        }
    }

    private void setPrice(int point, double newPrice, int entry) {
        total += newPrice - price[point];
        price[point] = newPrice;
        entryOfPoint[point] = entry;
    }

    /** A point that no open pools serve, drawn by what that costs; null if all are served. */
    @Nullable
    Point drawUnserved(SplittableRandom random) {
        Point drawn = null;
        double sum = 0;
        for (int point = 0; point < price.length; point++) {
            if (entryOfPoint[point] == NetworkIndex.NONE) {
                sum += price[point];
                drawn = random.nextDouble() * sum <= price[point] ? points.get(point) : drawn;
            }
        }
        return drawn;
    }
}

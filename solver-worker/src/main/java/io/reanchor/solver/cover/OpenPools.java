package io.reanchor.solver.cover;

import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.route.ChainShape;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A set of open pools and its cost, kept up to date as pools open and close. The cost is what would last: sites,
 * instances, routing, risk and lack of cover, plus the deployments and moves that it takes to get there.
 */
final class OpenPools {
    /** The sessions need their CPU wherever they are. Beyond that, a pool leaves about this much of an instance unused. */
    private static final double UNUSED_INSTANCES = 0.9;

    /** A deployment is paid once, and its instance then runs for many plans. */
    private static final double ONCE = 0.3;

    /** Moves that are only expected are priced high, as risk. A certain move of a healthy session must not look cheaper. */
    private static final double MOVE_FACTOR = 4;

    private static final double OVER_LIMIT_PRICE = 0.1;
    private static final double FORBIDDEN_PRICE = 1e6;

    /** The healthy sessions on one combination of pools, which must move if any of these closes. */
    private static final class Residents {
        double movePrice;
        int closedPools;
    }

    private final CoverProblem cover;
    private final boolean[] open;
    private final int[] openOnSite;
    private final long[] microCpuOnSite;
    private final int[] openOfRole;
    private final int[] mostOfRole;
    private final List<List<Residents>> residentsOfPool;
    private final List<ChainCover> chains;
    private double fixedCost;

    /** Starts from the pools that run. */
    OpenPools(CoverProblem cover, boolean keepPlaced) {
        this.cover = cover;
        open = new boolean[cover.pools];
        openOnSite = new int[cover.sites];
        microCpuOnSite = new long[cover.sites];
        openOfRole = new int[cover.pools / Math.max(1, cover.sites)];
        mostOfRole = mostPools(cover);
        residentsOfPool = Stream.<List<Residents>>generate(ArrayList::new)
                .limit(cover.pools)
                .toList();
        IntStream.range(0, cover.pools).filter(pool -> cover.running[pool] > 0).forEach(this::flip);
        findResidents(keepPlaced);
        chains = DemandPoints.of(cover).stream()
                .collect(Collectors.groupingBy(point -> point.demand().chain(), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(points -> new ChainCover(cover, open, points))
                .toList();
    }

    /** Each pool wastes half an instance on average, so a role's spare instances allow twice as many pools. */
    private static int[] mostPools(CoverProblem cover) {
        List<Role> roles = cover.problem.network().roles();
        double[] needed = new double[roles.size()];
        for (Session session : cover.problem.sessions()) {
            ChainShape chain = cover.chain(session.demand());
            for (int function = 0; function < chain.size(); function++) {
                needed[chain.role(function)] += (double) session.demand().microCpu()
                        / roles.get(chain.role(function)).microCpu();
            }
        }
        return IntStream.range(0, roles.size())
                .map(role -> {
                    int limit = cover.scales.instanceLimits().get(role);
                    return (int) Math.min(limit, 1 + 2 * Math.max(0, limit - needed[role]));
                })
                .toArray();
    }

    private void findResidents(boolean keepPlaced) {
        Map<List<Integer>, Residents> byPools = new HashMap<>();
        for (Session session : cover.problem.sessions()) {
            if (cover.healthySites(session) != null) {
                Residents residents = byPools.computeIfAbsent(
                        session.instances().stream().map(cover::poolOf).toList(), pools -> {
                            Residents added = new Residents();
                            pools.forEach(pool -> residentsOfPool.get(pool).add(added));
                            return added;
                        });
                residents.movePrice = keepPlaced
                        ? FORBIDDEN_PRICE
                        : residents.movePrice + MOVE_FACTOR * cover.movePrice(session.demand());
            }
        }
    }

    boolean isOpen(int pool) {
        return open[pool];
    }

    boolean[] copy() {
        return open.clone();
    }

    List<ChainCover> chains() {
        return chains;
    }

    double cost() {
        double cost = fixedCost;
        for (ChainCover chain : chains) {
            cost += chain.total();
        }
        return cost;
    }

    /** Opens those of the pools that are closed, and closes the others. Doing it again undoes it. */
    void toggle(IntList pools) {
        pools.forEach(this::flip);
        for (ChainCover chain : chains) {
            BitSet sites = new BitSet();
            pools.intStream()
                    .filter(pool -> chain.uses(cover.roleOf(pool)))
                    .forEach(pool -> sites.set(cover.siteOf(pool)));
            chain.changed(sites);
        }
    }

    private void flip(int pool) {
        int site = cover.siteOf(pool);
        int role = cover.roleOf(pool);
        int sign = open[pool] ? -1 : 1;
        fixedCost -= siteCost(site) + roleCost(role);
        open[pool] = !open[pool];
        openOnSite[site] += sign;
        microCpuOnSite[site] += sign * cover.role(pool).microCpu();
        openOfRole[role] += sign;
        fixedCost += siteCost(site) + roleCost(role);
        fixedCost += sign
                * (UNUSED_INSTANCES * cover.runningPrice(pool)
                        + (cover.running[pool] > 0 ? 0 : ONCE * cover.deploymentPrice(pool)));
        for (Residents residents : residentsOfPool.get(pool)) {
            fixedCost -= residents.closedPools > 0 ? residents.movePrice : 0;
            residents.closedPools -= sign;
            fixedCost += residents.closedPools > 0 ? residents.movePrice : 0;
        }
    }

    private double siteCost(int site) {
        if (microCpuOnSite[site] > cover.site(site).microCpu()) {
            return FORBIDDEN_PRICE;
        }
        return openOnSite[site] > 0 ? cover.activationPrice(site) : 0;
    }

    private double roleCost(int role) {
        return OVER_LIMIT_PRICE * Math.max(0, openOfRole[role] - mostOfRole[role]);
    }
}

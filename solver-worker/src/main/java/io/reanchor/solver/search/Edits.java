package io.reanchor.solver.search;

import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.RoleDemand;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/** Random changes to how many instances each pool has. Each keeps within the sites' CPU and the roles' limits. */
final class Edits {
    /** The sites that the edits have touched. */
    final BitSet touched = new BitSet();

    final int[] counts;

    private final Substrate substrate;
    private final RoleDemand demand;
    private final SplittableRandom random;

    Edits(Substrate substrate, RoleDemand demand, int[] counts, SplittableRandom random) {
        this.substrate = substrate;
        this.demand = demand;
        this.counts = counts.clone();
        this.random = random;
    }

    void applyAny() {
        int pool = pick(substrate.pools, candidate -> counts[candidate] > 0);
        if (pool < 0) {
            return;
        }
        int role = substrate.role(pool);
        int site = substrate.site(pool);
        switch (random.nextInt(12)) {
            case 0, 1 -> move(pool, nearby(site, this::open), 1);
            case 2 -> move(pool, nearby(site, this::open), 1 + random.nextInt(counts[pool]));
            case 3 -> move(pool, nearby(site, other -> true), 1);
            case 4 -> moveBack(role);
            case 5 -> empty(pool);
            case 6 -> add(role, nearby(site, this::open));
            case 7 -> closeSite(site);
            case 8, 9 -> swapSite(site);
            case 10 -> openSite(site);
            default -> trade(pool);
        }
    }

    /** Gives a closed pool an instance, from elsewhere if the role has enough already. False if the site is full. */
    boolean force(int pool) {
        int role = substrate.role(pool);
        if (substrate.siteRoom(counts, substrate.site(pool)) < substrate.roleMicroCpu[role]) {
            return false;
        }
        boolean atLimit = substrate.roleCount(counts, role) >= substrate.instanceLimit[role];
        if (atLimit || random.nextInt(4) > 0) {
            int donor = donor(role, 2);
            if (donor >= 0) {
                change(donor, -1);
            }
        }
        return add(role, substrate.site(pool));
    }

    boolean add(int role, int site) {
        boolean fits = site >= 0 && substrate.roomFor(counts, role, site);
        if (fits) {
            change(substrate.pool(role, site), 1);
        }
        return fits;
    }

    boolean open(int site) {
        return substrate.siteRoom(counts, site) < substrate.siteMicroCpu[site];
    }

    private void move(int pool, int site, int instances) {
        for (int moved = 0; pool >= 0 && moved < instances; moved++) {
            counts[pool]--;
            if (!add(substrate.role(pool), site)) {
                counts[pool]++;
                return;
            }
            touched.set(substrate.site(pool));
        }
    }

    /** Undoes a migration. */
    private void moveBack(int role) {
        int site = pick(
                substrate.sites,
                other -> counts[substrate.pool(role, other)] < substrate.poolBefore[substrate.pool(role, other)]);
        move(donor(role, 1), site, 1);
    }

    private boolean empty(int pool) {
        int role = substrate.role(pool);
        boolean spare = substrate.roleCount(counts, role) > demand.fewest[role];
        if (spare) {
            change(pool, -1);
        }
        return spare;
    }

    private void closeSite(int site) {
        for (int role = 0; role < substrate.roles; role++) {
            int pool = substrate.pool(role, site);
            int ofRole = role;
            for (int left = counts[pool]; left > 0; left--) {
                if (random.nextInt(4) == 0 || !empty(pool)) {
                    move(
                            pool,
                            nearby(
                                    site,
                                    other -> open(other)
                                            && substrate.siteRoom(counts, other) >= substrate.roleMicroCpu[ofRole]),
                            1);
                }
            }
        }
    }

    private void swapSite(int site) {
        int other = nearby(site, candidate -> !open(candidate));
        for (int role = 0; role < substrate.roles; role++) {
            move(substrate.pool(role, site), other, counts[substrate.pool(role, site)]);
        }
    }

    private void openSite(int near) {
        int site = nearby(near, candidate -> !open(candidate));
        for (int role = 0; role < substrate.roles; role++) {
            for (int instances = random.nextInt(3); instances > 0; instances--) {
                move(donor(role, 1), site, 1);
            }
        }
    }

    /** Swaps two instances of different roles, which full sites allow where no single move does. */
    private void trade(int pool) {
        int site = nearby(substrate.site(pool), this::open);
        int role = site < 0
                ? -1
                : pick(
                        substrate.roles,
                        other -> other != substrate.role(pool) && counts[substrate.pool(other, site)] > 0);
        if (role >= 0) {
            int[] before = counts.clone();
            change(pool, -1);
            change(substrate.pool(role, site), -1);
            if (!add(substrate.role(pool), site) || !add(role, substrate.site(pool))) {
                System.arraycopy(before, 0, counts, 0, counts.length);
            }
        }
    }

    /** A pool of the role with at least so many instances, by preference one whose instances have only just arrived. */
    private int donor(int role, int atLeast) {
        int first = substrate.pool(role, 0);
        int site = pick(
                substrate.sites,
                other -> counts[first + other] >= Math.max(atLeast, substrate.poolBefore[first + other] + 1));
        if (site < 0 || random.nextInt(3) == 0) {
            site = pick(substrate.sites, other -> counts[first + other] >= atLeast);
        }
        return site < 0 ? -1 : first + site;
    }

    /** Another site that passes the test, the nearer the likelier; or -1. */
    private int nearby(int site, IntPredicate test) {
        int[] sites = Arrays.stream(substrate.nearest(site))
                .filter(other -> other != site && test.test(other))
                .toArray();
        if (sites.length == 0) {
            return pick(substrate.sites, other -> other != site && test.test(other));
        }
        int rank = (int) (-6 * Math.log(1 - random.nextDouble()));
        return sites[rank % sites.length];
    }

    private int pick(int count, IntPredicate test) {
        int picked = -1;
        for (int candidate = 0, passed = 0; candidate < count; candidate++) {
            if (test.test(candidate) && random.nextInt(++passed) == 0) {
                picked = candidate;
            }
        }
        return picked;
    }

    private void change(int pool, int by) {
        counts[pool] += by;
        touched.set(substrate.site(pool));
    }
}

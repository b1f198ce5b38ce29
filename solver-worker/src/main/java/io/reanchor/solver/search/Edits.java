package io.reanchor.solver.search;

import io.reanchor.solver.core.Estate;
import io.reanchor.solver.pooled.Needs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/** Random changes to how many instances each pool has. Each keeps within the sites' CPU and the roles' limits. */
final class Edits {
    /** The sites that the edits have touched. */
    final BitSet touched = new BitSet();

    final int[] counts;

    private final Estate estate;
    private final Needs needs;
    private final SplittableRandom random;

    Edits(Estate estate, Needs needs, int[] counts, SplittableRandom random) {
        this.estate = estate;
        this.needs = needs;
        this.counts = counts.clone();
        this.random = random;
    }

    void applyAny() {
        int pool = pick(estate.pools, candidate -> counts[candidate] > 0);
        if (pool < 0) {
            return;
        }
        int role = estate.role(pool);
        int site = estate.site(pool);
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
        int role = estate.role(pool);
        if (estate.siteRoom(counts, estate.site(pool)) < estate.roleMicroCpu[role]) {
            return false;
        }
        boolean atLimit = estate.roleCount(counts, role) >= estate.instanceLimit[role];
        if (atLimit || random.nextInt(4) > 0) {
            int donor = donor(role, 2);
            if (donor >= 0) {
                change(donor, -1);
            }
        }
        return add(role, estate.site(pool));
    }

    boolean add(int role, int site) {
        boolean fits = site >= 0 && estate.roomFor(counts, role, site);
        if (fits) {
            change(estate.pool(role, site), 1);
        }
        return fits;
    }

    boolean open(int site) {
        return estate.siteRoom(counts, site) < estate.siteMicroCpu[site];
    }

    private void move(int pool, int site, int instances) {
        for (int moved = 0; pool >= 0 && moved < instances; moved++) {
            counts[pool]--;
            if (!add(estate.role(pool), site)) {
                counts[pool]++;
                return;
            }
            touched.set(estate.site(pool));
        }
    }

    /** Undoes a migration. */
    private void moveBack(int role) {
        int site = pick(
                estate.sites, other -> counts[estate.pool(role, other)] < estate.poolBefore[estate.pool(role, other)]);
        move(donor(role, 1), site, 1);
    }

    private boolean empty(int pool) {
        int role = estate.role(pool);
        boolean spare = estate.roleCount(counts, role) > needs.fewest[role];
        if (spare) {
            change(pool, -1);
        }
        return spare;
    }

    private void closeSite(int site) {
        for (int role = 0; role < estate.roles; role++) {
            int pool = estate.pool(role, site);
            int ofRole = role;
            for (int left = counts[pool]; left > 0; left--) {
                if (random.nextInt(4) == 0 || !empty(pool)) {
                    move(
                            pool,
                            nearby(
                                    site,
                                    other -> open(other)
                                            && estate.siteRoom(counts, other) >= estate.roleMicroCpu[ofRole]),
                            1);
                }
            }
        }
    }

    private void swapSite(int site) {
        int other = nearby(site, candidate -> !open(candidate));
        for (int role = 0; role < estate.roles; role++) {
            move(estate.pool(role, site), other, counts[estate.pool(role, site)]);
        }
    }

    private void openSite(int near) {
        int site = nearby(near, candidate -> !open(candidate));
        for (int role = 0; role < estate.roles; role++) {
            for (int instances = random.nextInt(3); instances > 0; instances--) {
                move(donor(role, 1), site, 1);
            }
        }
    }

    /** Swaps two instances of different roles, which full sites allow where no single move does. */
    private void trade(int pool) {
        int site = nearby(estate.site(pool), this::open);
        int role = site < 0
                ? -1
                : pick(estate.roles, other -> other != estate.role(pool) && counts[estate.pool(other, site)] > 0);
        if (role >= 0) {
            int[] before = counts.clone();
            change(pool, -1);
            change(estate.pool(role, site), -1);
            if (!add(estate.role(pool), site) || !add(role, estate.site(pool))) {
                System.arraycopy(before, 0, counts, 0, counts.length);
            }
        }
    }

    /** A pool of the role with at least so many instances, by preference one whose instances have only just arrived. */
    private int donor(int role, int atLeast) {
        int first = estate.pool(role, 0);
        int site = pick(
                estate.sites,
                other -> counts[first + other] >= Math.max(atLeast, estate.poolBefore[first + other] + 1));
        if (site < 0 || random.nextInt(3) == 0) {
            site = pick(estate.sites, other -> counts[first + other] >= atLeast);
        }
        return site < 0 ? -1 : first + site;
    }

    /** Another site that passes the test, the nearer the likelier; or -1. */
    private int nearby(int site, IntPredicate test) {
        int[] sites = Arrays.stream(estate.nearest(site))
                .filter(other -> other != site && test.test(other))
                .toArray();
        if (sites.length == 0) {
            return pick(estate.sites, other -> other != site && test.test(other));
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
        touched.set(estate.site(pool));
    }
}

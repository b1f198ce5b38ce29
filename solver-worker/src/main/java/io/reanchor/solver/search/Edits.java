package io.reanchor.solver.search;

import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.RoleDemand;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/** Random changes to the pools of some sites. Each returns false if what it drew cannot be done. */
final class Edits {
    private static final int DRAWS = 30;

    /** A pool is the best of 1, 2, 4 and so on random ones: one of this many sizes. */
    private static final int CONTEST_SIZES = 5;

    private final Draft draft;
    private final Substrate substrate;
    private final SplittableRandom random;
    private final int[] counts;
    private final int[] sites;
    private final boolean[] editable;

    Edits(Draft draft, int[] sites) {
        this.draft = draft;
        this.sites = sites;
        substrate = draft.space.substrate;
        random = draft.space.random;
        counts = draft.loads.counts;
        editable = new boolean[substrate.sites];
        Arrays.stream(sites).forEach(site -> editable[site] = true);
    }

    /** Adds, drops or swaps a site or a pool, where a pool's count only says whether it is open. */
    boolean ofSites() {
        int site = any(this::open);
        int role = random.nextInt(substrate.roles);
        if (site < 0) {
            return false;
        }
        int pool = substrate.pool(role, site);
        return switch (random.nextInt(16)) {
            case 0, 1, 2, 3, 4, 5 -> swapSite(site);
            case 6 -> swapSite(site) && swapSite(nearby(site, this::open));
            case 7, 8 -> close(site);
            case 9 -> close(nearby(site, this::open)) && swapSite(site);
            case 10, 11 -> openLike(any(other -> !open(other)), site);
            case 12 -> set(substrate.pool(role, sites[random.nextInt(sites.length)]), 1);
            case 13, 14 -> set(pool, counts[pool] > 0 ? 0 : 1);
            default -> {
                int other = nearby(site, near -> open(near) && counts[substrate.pool(role, near)] == 0);
                yield other >= 0 && set(pool, 0) && set(substrate.pool(role, other), 1);
            }
        };
    }

    /**
     * Adds, removes or moves whole instances, within the sites' CPU and the roles' limits.
     *
     * @param fewest for each role, the instances below which its sessions could not fit
     */
    boolean ofInstances(int[] fewest) {
        int role = random.nextInt(substrate.roles);
        int donor = extreme(role, -1);
        if (donor < 0) {
            return false;
        }
        int site = substrate.site(donor);
        return switch (random.nextInt(16)) {
            case 0, 1, 2, 3 -> substrate.roleCount(counts, role) > fewest[role] && set(donor, counts[donor] - 1);
            case 4, 5 -> addAtOrNear(extreme(role, 1));
            case 6, 7, 8 -> move(donor, extreme(role, 1));
            case 9, 10, 11, 12 -> move(donor, poolAt(role, nearby(site, this::open)));
            case 13 -> move(donor, poolAt(role, nearby(site, near -> true)));
            case 14 -> swapSite(site);
            default -> moveAll(donor, poolAt(role, nearby(site, this::open)));
        };
    }

    /** The fewest instances of each role, given the room on the pools elsewhere that the draft's batches use. */
    int[] fewestInstances() {
        int[] fewest = new int[substrate.roles];
        long[] microCpu = new long[substrate.roles];
        for (int pool = 0; pool < substrate.pools; pool++) {
            if (editable[substrate.site(pool)] || draft.users.count(pool) > 0) {
                microCpu[substrate.role(pool)] += draft.loads.poolMicroCpu[pool];
            } else {
                fewest[substrate.role(pool)] += counts[pool];
            }
        }
        Arrays.setAll(
                fewest, role -> fewest[role] + RoleDemand.instances(microCpu[role], draft.space.usableMicroCpu[role]));
        return fewest;
    }

    /** The best of a few random pools of the role: with a sign of 1 to gain an instance, with -1 to lose one. */
    private int extreme(int role, int sign) {
        int best = -1;
        double most = Double.NEGATIVE_INFINITY;
        for (int draw = (1 << random.nextInt(CONTEST_SIZES)) - 1; draw >= 0; draw--) {
            int pool = poolAt(role, any(site -> counts[substrate.pool(role, site)] > 0));
            if (pool >= 0) {
                double usable = (double) draft.space.usableMicroCpu[role];
                double idle = sign < 0 ? (double) draft.prices().roomMicroCpu(pool) / usable : 0;
                double gain = sign * draft.prices().price(pool) * usable
                        + idle * draft.space.instanceCost
                        + substrate.poolCost(pool, counts[pool])
                        - substrate.poolCost(pool, counts[pool] + sign);
                best = gain > most ? pool : best;
                most = Math.max(most, gain);
            }
        }
        return best;
    }

    private boolean moveAll(int from, int to) {
        boolean moved = true;
        while (moved && counts[from] > 0) {
            moved = move(from, to);
        }
        return moved;
    }

    /** On a full site, an instance of another role makes room by going the other way. */
    private boolean move(int from, int to) {
        if (to < 0 || to == from || !set(from, counts[from] - 1)) {
            return false;
        }
        if (add(to)) {
            return true;
        }
        int role = random.nextInt(substrate.roles);
        int other = substrate.pool(role, substrate.site(to));
        return other != to
                && counts[other] > 0
                && set(other, counts[other] - 1)
                && add(to)
                && add(substrate.pool(role, substrate.site(from)));
    }

    private boolean addAtOrNear(int pool) {
        if (pool < 0 || add(pool)) {
            return pool >= 0;
        }
        int role = substrate.role(pool);
        IntPredicate hasRoom = site -> substrate.siteRoom(counts, site) >= substrate.roleMicroCpu[role];
        return add(poolAt(role, nearby(substrate.site(pool), hasRoom)));
    }

    private boolean add(int pool) {
        return pool >= 0
                && substrate.roomFor(counts, substrate.role(pool), substrate.site(pool))
                && set(pool, counts[pool] + 1);
    }

    private boolean swapSite(int site) {
        int other = site < 0 ? -1 : nearby(site, near -> !open(near));
        return openLike(other, site) && close(site) && substrate.siteRoom(counts, other) >= 0;
    }

    private boolean openLike(int site, int model) {
        boolean opened = false;
        for (int role = 0; site >= 0 && role < substrate.roles; role++) {
            opened |= set(substrate.pool(role, site), counts[substrate.pool(role, model)]);
        }
        return opened;
    }

    private boolean close(int site) {
        for (int role = 0; site >= 0 && role < substrate.roles; role++) {
            set(substrate.pool(role, site), 0);
        }
        return site >= 0;
    }

    private boolean set(int pool, int count) {
        boolean possible = count != counts[pool] && count <= substrate.poolLimit[pool];
        if (possible) {
            draft.setCount(pool, count);
        }
        return possible;
    }

    private int poolAt(int role, int site) {
        return site < 0 ? -1 : substrate.pool(role, site);
    }

    private boolean open(int site) {
        return substrate.siteRoom(counts, site) < substrate.siteMicroCpu[site];
    }

    /** A site that passes the test, or -1. */
    private int any(IntPredicate test) {
        for (int draw = 0; draw < DRAWS; draw++) {
            int site = sites[random.nextInt(sites.length)];
            if (test.test(site)) {
                return site;
            }
        }
        return -1;
    }

    /** Another site that passes the test, the nearer the likelier; or -1. */
    private int nearby(int site, IntPredicate test) {
        for (int other : substrate.nearest(site)) {
            if (other != site && editable[other] && test.test(other) && random.nextInt(4) == 0) {
                return other;
            }
        }
        return any(other -> other != site && test.test(other));
    }
}

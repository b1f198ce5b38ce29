package io.reanchor.solver.search;

import static io.reanchor.solver.pooled.ChainSearch.BARRED;

import io.reanchor.model.route.Route;
import io.reanchor.solver.pooled.RoleDemand;
import java.util.Arrays;

/**
 * Prices under which a limit may be passed: an augmented Lagrangian. Each pool, site and link has a price that rises
 * with its excess load, so batches that each take their cheapest placement spread out much as an optimal flow would.
 * {@link #update} moves the prices towards those at which no excess is left.
 *
 * <p>On the <em>divisible</em> sites, a pool's count only says whether it is open. It is charged for the fraction of
 * instances that its load needs, one at least, and the site's CPU is the limit.
 */
final class SoftLimits extends CapacityPrices {
    /** An excess of one instance raises the price of an instance's CPU by this many times an instance's cost. */
    private static final double STIFFNESS = 2;

    /** What counts like an excess of one instance: so many instances on a site, and this share of a link. */
    private static final double SITE_UNIT = 2;

    private static final double LINK_UNIT = 0.25;

    private final boolean[] divisible;
    private final double[] instancesPerMicroCpu;
    private final double[] siteUnitsPerInstance;
    private final double[] siteUnits;
    private final double[] siteExcess;

    /** The Lagrange multipliers: each price at an excess of 0. */
    private final double[] poolBase;

    private final double[] siteBase;
    private final double[] arcBase;
    private double stiffness;
    private double openingShare = 1;
    private boolean linksPriced;

    SoftLimits(SearchSpace space, Loads loads, int[] divisibleSites) {
        super(space, loads);
        divisible = new boolean[substrate.sites];
        Arrays.stream(divisibleSites).forEach(site -> divisible[site] = true);
        instancesPerMicroCpu = Arrays.stream(space.usableMicroCpu)
                .mapToDouble(usable -> 1.0 / usable)
                .toArray();
        double unit =
                SITE_UNIT * Arrays.stream(substrate.roleMicroCpu).average().orElse(1);
        long grain = Arrays.stream(substrate.roleMicroCpu).reduce(0, RoleDemand::commonGrain);
        siteUnitsPerInstance = Arrays.stream(substrate.roleMicroCpu)
                .mapToDouble(size -> size / unit)
                .toArray();
        siteUnits = Arrays.stream(substrate.siteMicroCpu)
                .mapToDouble(cpu -> (double) (cpu - cpu % grain) / unit)
                .toArray();
        siteExcess = new double[substrate.sites];
        poolBase = new double[substrate.pools];
        siteBase = new double[substrate.sites];
        arcBase = new double[loads.arcRoomKbps.length];
        stiffness = STIFFNESS * space.instanceCost;
        repriceAll();
    }

    /** Makes each present price the price at no excess, and multiplies how steeply prices rise. */
    void update(double stiffening) {
        for (int pool = 0; pool < substrate.pools; pool++) {
            poolBase[pool] = loads.counts[pool] == 0 ? 0 : priceAt(poolBase[pool], poolExcess(pool));
        }
        for (int site = 0; site < substrate.sites; site++) {
            siteBase[site] = priceAt(siteBase[site], siteExcess[site]);
        }
        linksPriced = false;
        for (int i = 0; i < loads.strainedArcs.size(); i++) {
            int arc = loads.strainedArcs.getInt(i);
            arcBase[arc] = priceAt(arcBase[arc], -loads.arcRoomKbps[arc] * linkUnits(arc));
            linksPriced |= arcBase[arc] > 0;
        }
        stiffness *= stiffening;
        repriceAll();
    }

    /** Sets the share of a closed pool's cost that the batch which opens it pays. */
    void shareOpening(double share) {
        openingShare = share;
    }

    double stiffness() {
        return stiffness;
    }

    @Override
    double size(int pool) {
        return loads.counts[pool] > 0 && divisible[substrate.site(pool)]
                ? atLeastOne(instances(pool))
                : loads.counts[pool];
    }

    @Override
    void changed(int pool) {
        int site = substrate.site(pool);
        if (divisible[site]) {
            double before = siteExcess[site];
            double excess = -siteUnits[site];
            for (int role = 0; role < substrate.roles; role++) {
                excess += size(substrate.pool(role, site)) * siteUnitsPerInstance[role];
            }
            siteExcess[site] = excess;
            boolean priced = priceAt(siteBase[site], before) + priceAt(siteBase[site], excess) > 0;
            for (int role = 0; priced && role < substrate.roles; role++) {
                super.changed(substrate.pool(role, site));
            }
        }
        super.changed(pool);
    }

    @Override
    double marginal(int pool) {
        int site = substrate.site(pool);
        int role = substrate.role(pool);
        if (loads.counts[pool] == 0) {
            return growing && divisible[site] && substrate.poolLimit[pool] > 0 ? 0 : BARRED;
        }
        if (!divisible[site]) {
            return priceAt(poolBase[pool], poolExcess(pool)) * instancesPerMicroCpu[role];
        }
        double instances = instances(pool);
        if (instances < 1) {
            return 0;
        }
        return instancesPerMicroCpu[role]
                * (substrate.runningPrice[pool]
                        + (instances < substrate.poolBefore[pool] ? 0 : substrate.migrationPrice[role])
                        + siteUnitsPerInstance[role] * priceAt(siteBase[site], siteExcess[site]));
    }

    @Override
    protected double ofPool(int pool, long microCpu) {
        if (loads.counts[pool] == 0) {
            return least[pool] + openingShare * additionCost(pool);
        }
        int site = substrate.site(pool);
        int role = substrate.role(pool);
        double added = microCpu * instancesPerMicroCpu[role];
        if (!divisible[site]) {
            return added * priceAt(poolBase[pool], poolExcess(pool) + added / 2);
        }
        double from = atLeastOne(instances(pool));
        double to = atLeastOne(instances(pool) + added);
        double units = (to - from) * siteUnitsPerInstance[role];
        return substrate.poolCost(pool, to)
                - substrate.poolCost(pool, from)
                + units * priceAt(siteBase[site], siteExcess[site] + units / 2);
    }

    @Override
    protected boolean onLinks() {
        return linksPriced;
    }

    @Override
    protected double ofRoute(Route route, long kbps) {
        double cost = 0;
        for (int hop = 0; hop < route.hops(); hop++) {
            int arc = route.arc(hop);
            long room = loads.arcRoomKbps[arc];
            if (room < kbps || arcBase[arc] > 0) {
                double units = linkUnits(arc);
                cost += penaltyAt(arcBase[arc], (kbps - room) * units) - penaltyAt(arcBase[arc], -room * units);
            }
        }
        return cost;
    }

    @Override
    double penalty(int site) {
        if (divisible[site]) {
            return penaltyAt(siteBase[site], siteExcess[site]);
        }
        double penalty = 0;
        for (int role = 0; role < substrate.roles; role++) {
            int pool = substrate.pool(role, site);
            penalty += loads.counts[pool] == 0 ? 0 : penaltyAt(poolBase[pool], poolExcess(pool));
        }
        return penalty;
    }

    @Override
    double cost() {
        double cost = super.cost();
        for (int i = 0; i < loads.strainedArcs.size(); i++) {
            int arc = loads.strainedArcs.getInt(i);
            cost += penaltyAt(arcBase[arc], -loads.arcRoomKbps[arc] * linkUnits(arc));
        }
        return cost;
    }

    /** A pool's load, in instances. */
    double instances(int pool) {
        return loads.poolMicroCpu[pool] * instancesPerMicroCpu[substrate.role(pool)];
    }

    private double poolExcess(int pool) {
        return instances(pool) - loads.counts[pool];
    }

    private double linkUnits(int arc) {
        return 1 / (LINK_UNIT * Math.max(1, substrate.index.routes().capacityKbps(arc)));
    }

    private double priceAt(double base, double excess) {
        double price = base + stiffness * excess;
        return price > 0 ? price : 0;
    }

    /** The integral of the price, from an excess of 0. */
    private double penaltyAt(double base, double excess) {
        double price = priceAt(base, excess);
        return (price * price - base * base) / (2 * stiffness);
    }

    private static double atLeastOne(double instances) {
        return instances > 1 ? instances : 1;
    }
}

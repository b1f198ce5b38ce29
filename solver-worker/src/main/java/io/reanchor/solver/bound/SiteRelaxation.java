package io.reanchor.solver.bound;

import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.RoleDemand;

/** The sites' half of the relaxation: given what each would earn, every site decides alone what to run. */
final class SiteRelaxation {
    /** What being open earns, for each pool and then for each site. The caller fills it. */
    final double[] openingIncome;

    /** What each instance of a pool earns. The caller fills it. */
    final double[] instanceIncome;

    /** How far each pool, and then each site, has chosen to be open: from 0 to 1. */
    final double[] open;

    /** The instances that each pool has chosen. The last one to fit a site may be a fraction. */
    final double[] instances;

    private final Substrate substrate;
    private final RoleDemand demand;

    SiteRelaxation(Substrate substrate, RoleDemand demand) {
        this.substrate = substrate;
        this.demand = demand;
        openingIncome = new double[substrate.pools + substrate.sites];
        instanceIncome = new double[substrate.pools];
        open = new double[openingIncome.length];
        instances = new double[substrate.pools];
    }

    /** The least that a site can cost, less its income: 0 or below. It fills its CPU with what earns most for it. */
    double solve(int site) {
        close(site);
        double cost = substrate.activationPrice[site] - openingIncome[substrate.pools + site];
        double room = (double) substrate.siteMicroCpu[site];
        for (int pool = mostProfitable(site); pool >= 0 && room > 0; pool = mostProfitable(site)) {
            long size = substrate.roleMicroCpu[substrate.role(pool)];
            double offered = nextBreak(pool) - instances[pool];
            double taken = Math.min(offered, room / size);
            cost += taken * nextCost(pool);
            instances[pool] += taken;
            open[pool] = Math.min(1, instances[pool]);
            room = taken < offered ? 0 : room - taken * size;
        }
        if (cost >= 0) {
            close(site);
            return 0;
        }
        open[substrate.pools + site] = 1;
        return cost;
    }

    private void close(int site) {
        open[substrate.pools + site] = 0;
        for (int role = 0; role < substrate.roles; role++) {
            instances[substrate.pool(role, site)] = 0;
            open[substrate.pool(role, site)] = 0;
        }
    }

    private int mostProfitable(int site) {
        int best = -1;
        double least = 0;
        for (int role = 0; role < substrate.roles; role++) {
            int pool = substrate.pool(role, site);
            double perCpu = nextBreak(pool) > instances[pool] ? nextCost(pool) / substrate.roleMicroCpu[role] : 0;
            if (perCpu < least) {
                least = perCpu;
                best = pool;
            }
        }
        return best;
    }

    /** What one more instance costs, less its income. It only rises: after the first, and after those that ran before. */
    private double nextCost(int pool) {
        double size = Math.floor(instances[pool]);
        return substrate.poolCost(pool, size + 1)
                - substrate.poolCost(pool, size)
                - instanceIncome[pool]
                - (size == 0 ? openingIncome[pool] : 0);
    }

    /** The size up to which {@link #nextCost} holds. */
    private int nextBreak(int pool) {
        int limit = Math.min(substrate.poolLimit[pool], demand.most[substrate.role(pool)]);
        int before = substrate.poolBefore[pool];
        return Math.min(limit, instances[pool] < 1 ? 1 : instances[pool] < before ? before : limit);
    }
}

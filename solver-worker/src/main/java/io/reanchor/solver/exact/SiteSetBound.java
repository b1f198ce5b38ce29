package io.reanchor.solver.exact;

import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.ChainPlacement;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * The Lagrangian bound for one set of open sites. Prices stand in for the limits that tie sessions to instances, and a
 * subgradient ascent raises them. It comes close to the linear relaxation in a small part of its time.
 */
final class SiteSetBound {
    private static final int MAX_ROUNDS = 400;
    private static final int PATIENCE = 12;
    private static final double SMALLEST_STEP = 0.004;
    private static final double MOMENTUM = 0.7;

    /** Puts a link's overload on the scale of a pool's, which is counted in instances. */
    private static final double INSTANCES_PER_LINK = 4;

    private final Incumbent incumbent;
    private final Substrate substrate;
    private final Grouping grouping;

    /** The limits are numbered: pools, watched arcs, then for each site its CPU and its need to host something. */
    private final int[] limitOfPool;

    private final int[] arcs;
    private final int firstOfSites;
    private final double[] prices;
    private final double[] excess;

    /** For each group and choice, the limits that it uses, and how much of each limit one session of the group takes. */
    private final int[][][] uses;

    private final double[] perUnit;

    SiteSetBound(Incumbent incumbent, Grouping grouping) {
        this.incumbent = incumbent;
        this.grouping = grouping;
        substrate = incumbent.substrate;
        int pools = grouping.pools.length;
        arcs = incumbent.watchedArcs.stream().toArray();
        firstOfSites = pools + arcs.length;
        prices = new double[firstOfSites + 2 * grouping.sites.length];
        excess = new double[prices.length];
        perUnit = new double[firstOfSites];
        limitOfPool = new int[substrate.pools];
        for (int limit = 0; limit < pools; limit++) {
            limitOfPool[grouping.pools[limit]] = limit;
            perUnit[limit] = 1.0 / incumbent.demand.usableMicroCpu[substrate.role(grouping.pools[limit])];
        }
        for (int i = 0; i < arcs.length; i++) {
            perUnit[pools + i] =
                    INSTANCES_PER_LINK / Math.max(1, substrate.index.routes().capacityKbps(arcs[i]));
        }
        IdentityHashMap<List<ChainPlacement>, int[][]> byMenu = new IdentityHashMap<>();
        uses = grouping.groups.stream()
                .map(group -> byMenu.computeIfAbsent(
                        group.menu, menu -> menu.stream().map(this::limitsOf).toArray(int[][]::new)))
                .toArray(int[][][]::new);
    }

    private int[] limitsOf(ChainPlacement choice) {
        int[] limits = new int[choice.pools.length + choice.arcs.length];
        int count = 0;
        for (int pool : choice.pools) {
            limits[count++] = limitOfPool[pool];
        }
        for (int arc : choice.arcs) {
            if (incumbent.watchedArcs.get(arc)) {
                limits[count++] = grouping.pools.length + Arrays.binarySearch(arcs, arc);
            }
        }
        return Arrays.copyOf(limits, count);
    }

    /** Stops early once the bound reaches the incumbent's cutoff. */
    double raise() {
        long columns =
                Arrays.stream(uses).mapToLong(choices -> 4 + choices.length).sum();
        double best = Double.NEGATIVE_INFINITY;
        double target = incumbent.value() + 0.01 * incumbent.cost();
        double[] direction = new double[prices.length];
        double step = 1;
        for (int round = 0, stalled = 0;
                round < MAX_ROUNDS && step > SMALLEST_STEP && !incumbent.meter.spent();
                round++) {
            incumbent.meter.add(columns + 20L * prices.length);
            Arrays.fill(excess, 0);
            double value = grouping.constant + sessions() + sitesAndLinks();
            for (int role = 0; role < substrate.roles; role++) {
                value += instances(role);
            }
            if (value > best) {
                best = value;
                stalled = 0;
            } else if (++stalled == PATIENCE) {
                step /= 2;
                stalled = 0;
            }
            double norm = 0;
            for (int limit = 0; limit < prices.length; limit++) {
                double slope = MOMENTUM * direction[limit] + excess[limit];
                direction[limit] = prices[limit] == 0 ? Math.max(0, slope) : slope;
                norm += direction[limit] * direction[limit];
            }
            if (best >= incumbent.cutoff() || norm < 1e-18) {
                break;
            }
            for (int limit = 0; limit < prices.length; limit++) {
                prices[limit] = Math.max(0, prices[limit] + step * (target - best) / norm * direction[limit]);
            }
        }
        return best;
    }

    /** Each session takes its cheapest choice at these prices. */
    private double sessions() {
        double value = 0;
        for (int g = 0; g < uses.length; g++) {
            SessionGroup group = grouping.groups.get(g);
            double least = incumbent.rejections() > 0 ? incumbent.rejectionPrice : ResourcePrices.BARRED;
            int cheapest = -1;
            for (int choice = 0; choice < uses[g].length; choice++) {
                double cost = group.cost(choice) + toll(group, uses[g][choice]);
                if (cost < least) {
                    least = cost;
                    cheapest = choice;
                }
            }
            int moving = group.sessions;
            for (SessionGroup.Home home : group.homes) {
                double staying = least;
                int route = -1;
                for (int choice : home.choices) {
                    double cost = group.menu.get(choice).cost + toll(group, uses[g][choice]);
                    if (cost < staying) {
                        staying = cost;
                        route = choice;
                    }
                }
                if (route >= 0) {
                    value += home.sessions * staying;
                    moving -= home.sessions;
                    use(group, uses[g][route], home.sessions);
                }
            }
            value += moving == 0 ? 0 : moving * least;
            if (cheapest >= 0) {
                use(group, uses[g][cheapest], moving);
            }
        }
        return value;
    }

    private double toll(SessionGroup group, int[] limits) {
        double toll = 0;
        for (int limit : limits) {
            toll += prices[limit] * perUnit[limit] * (limit < grouping.pools.length ? group.microCpu : group.kbps);
        }
        return toll;
    }

    private void use(SessionGroup group, int[] limits, int sessions) {
        for (int limit : limits) {
            excess[limit] += sessions * perUnit[limit] * (limit < grouping.pools.length ? group.microCpu : group.kbps);
        }
    }

    private double sitesAndLinks() {
        double value = 0;
        for (int i = 0; i < arcs.length; i++) {
            int limit = grouping.pools.length + i;
            excess[limit] -= perUnit[limit] * substrate.index.routes().capacityKbps(arcs[i]);
            value -= prices[limit] * perUnit[limit] * substrate.index.routes().capacityKbps(arcs[i]);
        }
        for (int i = 0; i < grouping.sites.length; i++) {
            int cpu = firstOfSites + 2 * i;
            double room = (double) substrate.siteMicroCpu[grouping.sites[i]] / substrate.roleMicroCpu[0];
            excess[cpu] -= room;
            excess[cpu + 1] += 1;
            value += substrate.activationPrice[grouping.sites[i]] - prices[cpu] * room + prices[cpu + 1];
        }
        return value;
    }

    /** The role's cheapest instances at these prices. Each pool offers a batch that stays and a batch that arrives. */
    private double instances(int role) {
        int batches = 2 * grouping.sites.length;
        double size = (double) substrate.roleMicroCpu[role] / substrate.roleMicroCpu[0];
        double[] price = new double[batches];
        int[] supply = new int[batches];
        for (int batch = 0; batch < batches; batch += 2) {
            int pool = substrate.pool(role, grouping.sites[batch / 2]);
            if (incumbent.poolLimit(pool) > 0) {
                price[batch] = substrate.runningPrice[pool]
                        - prices[limitOfPool[pool]]
                        + prices[firstOfSites + batch] * size
                        - prices[firstOfSites + batch + 1];
                price[batch + 1] = price[batch] + substrate.migrationPrice[role];
                supply[batch] = Math.min(substrate.poolBefore[pool], incumbent.poolLimit(pool));
                supply[batch + 1] = incumbent.poolLimit(pool) - supply[batch];
            }
        }
        int[] order = new int[batches];
        Arrays.setAll(order, batch -> batch);
        IntArrays.stableSort(order, (a, b) -> Double.compare(price[a], price[b]));
        double surcharge = substrate.deploymentPrice[role] - substrate.migrationPrice[role];
        double best = incumbent.fewest(role) == 0 ? 0 : ResourcePrices.BARRED;
        int bestTotal = 0;
        double cost = 0;
        int total = 0;
        for (int batch : order) {
            for (int taken = 0; taken < supply[batch] && total < incumbent.demand.most[role]; taken++) {
                cost += price[batch] + (++total > substrate.roleBefore[role] ? surcharge : 0);
                if (total >= incumbent.fewest(role) && cost < best) {
                    best = cost;
                    bestTotal = total;
                }
            }
        }
        for (int batch : order) {
            int taken = Math.min(supply[batch], bestTotal);
            bestTotal -= taken;
            if (taken > 0) {
                int ofSite = firstOfSites + batch - batch % 2;
                excess[limitOfPool[substrate.pool(role, grouping.sites[batch / 2])]] -= taken;
                excess[ofSite] += taken * size;
                excess[ofSite + 1] -= taken;
            }
        }
        return best;
    }
}

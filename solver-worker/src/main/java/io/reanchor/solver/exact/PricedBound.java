package io.reanchor.solver.exact;

import io.reanchor.solver.core.Budget;
import io.reanchor.solver.core.Estate;
import io.reanchor.solver.pooled.Choice;
import io.reanchor.solver.pooled.Tolls;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * The Lagrangian bound for one set of open sites. Prices stand in for the limits that tie sessions to instances, and a
 * subgradient ascent raises them. It comes close to the linear relaxation in a small part of its time.
 */
final class PricedBound {
    private static final int MAX_ROUNDS = 400;
    private static final int PATIENCE = 12;
    private static final double SMALLEST_STEP = 0.004;
    private static final double MOMENTUM = 0.7;

    /** Puts a link's overload on the scale of a pool's, which is counted in instances. */
    private static final double INSTANCES_PER_LINK = 4;

    private final Goal goal;
    private final Estate estate;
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

    PricedBound(Goal goal, Grouping grouping) {
        this.goal = goal;
        this.grouping = grouping;
        estate = goal.estate;
        int pools = grouping.pools.length;
        arcs = goal.watchedArcs.stream().toArray();
        firstOfSites = pools + arcs.length;
        prices = new double[firstOfSites + 2 * grouping.sites.length];
        excess = new double[prices.length];
        perUnit = new double[firstOfSites];
        limitOfPool = new int[estate.pools];
        for (int limit = 0; limit < pools; limit++) {
            limitOfPool[grouping.pools[limit]] = limit;
            perUnit[limit] = 1.0 / goal.needs.usableMicroCpu[estate.role(grouping.pools[limit])];
        }
        for (int i = 0; i < arcs.length; i++) {
            perUnit[pools + i] =
                    INSTANCES_PER_LINK / Math.max(1, estate.index.routes().capacityKbps(arcs[i]));
        }
        IdentityHashMap<List<Choice>, int[][]> byMenu = new IdentityHashMap<>();
        uses = grouping.groups.stream()
                .map(group -> byMenu.computeIfAbsent(
                        group.menu, menu -> menu.stream().map(this::limitsOf).toArray(int[][]::new)))
                .toArray(int[][][]::new);
    }

    private int[] limitsOf(Choice choice) {
        int[] limits = new int[choice.pools.length + choice.arcs.length];
        int count = 0;
        for (int pool : choice.pools) {
            limits[count++] = limitOfPool[pool];
        }
        for (int arc : choice.arcs) {
            if (goal.watchedArcs.get(arc)) {
                limits[count++] = grouping.pools.length + Arrays.binarySearch(arcs, arc);
            }
        }
        return Arrays.copyOf(limits, count);
    }

    /** Stops early once the bound reaches the goal's cutoff. */
    double raise(Budget budget) {
        double best = Double.NEGATIVE_INFINITY;
        double target = goal.value() + 0.01 * goal.cost();
        double[] direction = new double[prices.length];
        double step = 1;
        for (int round = 0, stalled = 0; round < MAX_ROUNDS && step > SMALLEST_STEP && !budget.expired(); round++) {
            Arrays.fill(excess, 0);
            double value = grouping.constant + sessions() + sitesAndLinks();
            for (int role = 0; role < estate.roles; role++) {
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
            if (best >= goal.cutoff() || norm < 1e-18) {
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
            Group group = grouping.groups.get(g);
            double least = goal.rejections() > 0 ? goal.rejectionPrice : Tolls.BARRED;
            int cheapest = -1;
            for (int choice = 0; choice < uses[g].length; choice++) {
                double cost = group.cost(choice) + toll(group, uses[g][choice]);
                if (cost < least) {
                    least = cost;
                    cheapest = choice;
                }
            }
            int moving = group.sessions;
            for (Group.Home home : group.homes) {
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

    private double toll(Group group, int[] limits) {
        double toll = 0;
        for (int limit : limits) {
            toll += prices[limit] * perUnit[limit] * (limit < grouping.pools.length ? group.microCpu : group.kbps);
        }
        return toll;
    }

    private void use(Group group, int[] limits, int sessions) {
        for (int limit : limits) {
            excess[limit] += sessions * perUnit[limit] * (limit < grouping.pools.length ? group.microCpu : group.kbps);
        }
    }

    private double sitesAndLinks() {
        double value = 0;
        for (int i = 0; i < arcs.length; i++) {
            int limit = grouping.pools.length + i;
            excess[limit] -= perUnit[limit] * estate.index.routes().capacityKbps(arcs[i]);
            value -= prices[limit] * perUnit[limit] * estate.index.routes().capacityKbps(arcs[i]);
        }
        for (int i = 0; i < grouping.sites.length; i++) {
            int cpu = firstOfSites + 2 * i;
            double room = (double) estate.siteMicroCpu[grouping.sites[i]] / estate.roleMicroCpu[0];
            excess[cpu] -= room;
            excess[cpu + 1] += 1;
            value += estate.activationPrice[grouping.sites[i]] - prices[cpu] * room + prices[cpu + 1];
        }
        return value;
    }

    /** The role's cheapest instances at these prices. Each pool offers a batch that stays and a batch that arrives. */
    private double instances(int role) {
        int batches = 2 * grouping.sites.length;
        double size = (double) estate.roleMicroCpu[role] / estate.roleMicroCpu[0];
        double[] price = new double[batches];
        int[] supply = new int[batches];
        for (int batch = 0; batch < batches; batch += 2) {
            int pool = estate.pool(role, grouping.sites[batch / 2]);
            if (goal.poolLimit(pool) > 0) {
                price[batch] = estate.runningPrice[pool]
                        - prices[limitOfPool[pool]]
                        + prices[firstOfSites + batch] * size
                        - prices[firstOfSites + batch + 1];
                price[batch + 1] = price[batch] + estate.migrationPrice[role];
                supply[batch] = Math.min(estate.poolBefore[pool], goal.poolLimit(pool));
                supply[batch + 1] = goal.poolLimit(pool) - supply[batch];
            }
        }
        int[] order = new int[batches];
        Arrays.setAll(order, batch -> batch);
        IntArrays.stableSort(order, (a, b) -> Double.compare(price[a], price[b]));
        double surcharge = estate.deploymentPrice[role] - estate.migrationPrice[role];
        double best = goal.fewest(role) == 0 ? 0 : Tolls.BARRED;
        int bestTotal = 0;
        double cost = 0;
        int total = 0;
        for (int batch : order) {
            for (int taken = 0; taken < supply[batch] && total < goal.needs.most[role]; taken++) {
                cost += price[batch] + (++total > estate.roleBefore[role] ? surcharge : 0);
                if (total >= goal.fewest(role) && cost < best) {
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
                excess[limitOfPool[estate.pool(role, grouping.sites[batch / 2])]] -= taken;
                excess[ofSite] += taken * size;
                excess[ofSite + 1] -= taken;
            }
        }
        return best;
    }
}

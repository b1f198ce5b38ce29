package io.reanchor.solver.core;

import io.reanchor.model.Instance;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import io.reanchor.model.check.Scales;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Route;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sites and roles of one problem, with what each thing adds to the objective. A <em>pool</em> is the instances of
 * one role on one site.
 */
public final class Substrate {
    public final NetworkIndex index;
    public final int sites;
    public final int roles;
    public final int pools;
    public final long[] siteMicroCpu;
    public final long[] roleMicroCpu;
    public final int[] instanceLimit;

    /** The most instances that each pool could have on an empty site; 0 where its role may not run. */
    public final int[] poolLimit;

    public final int[] poolBefore;
    public final int[] roleBefore;
    public final double[] activationPrice;
    public final double[] runningPrice;
    public final double[] deploymentPrice;
    public final double[] migrationPrice;

    private final int[] roleOfPool;
    private final @Nullable Surroundings[] surroundings;

    /** What lies around one node. Its fields are final, so threads that race to make it each see a whole one. */
    private static final class Surroundings {
        final long[] delaysNanos;
        final int[] nearest;
        final long[] nearestNanos;

        Surroundings(Substrate substrate, int node) {
            delaysNanos = new long[substrate.sites];
            for (int site = 0; site < delaysNanos.length; site++) {
                delaysNanos[site] = substrate.delayNanos(node, site);
            }
            int[] sites = substrate.index.routes().nearestSites(node);
            int servers = 0;
            for (int site : sites) {
                if (substrate.siteMicroCpu[site] > 0) {
                    sites[servers++] = site;
                }
            }
            nearest = Arrays.copyOf(sites, servers);
            nearestNanos = new long[servers];
            for (int at = 0; at < servers; at++) {
                nearestNanos[at] = delaysNanos[sites[at]];
            }
        }
    }

    Substrate(Problem problem, NetworkIndex index, Scales scales) {
        this.index = index;
        List<Site> siteList = problem.network().sites();
        List<Role> roleList = problem.network().roles();
        Weights weights = problem.weights();
        sites = siteList.size();
        roles = roleList.size();
        pools = sites * roles;
        roleOfPool = IntStream.range(0, pools).map(pool -> pool / sites).toArray();
        siteMicroCpu = siteList.stream().mapToLong(Site::microCpu).toArray();
        roleMicroCpu = roleList.stream().mapToLong(Role::microCpu).toArray();
        instanceLimit =
                scales.instanceLimits().stream().mapToInt(Integer::intValue).toArray();
        activationPrice = siteList.stream()
                .mapToDouble(site -> weights.activation() * site.activationCost() / scales.activation())
                .toArray();
        deploymentPrice = roleList.stream()
                .mapToDouble(role -> weights.deployment() * role.deploymentCost() / scales.deployment())
                .toArray();
        migrationPrice = roleList.stream()
                .mapToDouble(role -> weights.migration() * role.migrationCost() / scales.migration())
                .toArray();
        poolLimit = new int[pools];
        runningPrice = new double[pools];
        for (int pool = 0; pool < pools; pool++) {
            Site site = siteList.get(site(pool));
            Role role = roleList.get(role(pool));
            poolLimit[pool] = site.canHost(role)
                    ? (int) Math.min(instanceLimit[role(pool)], site.microCpu() / role.microCpu())
                    : 0;
            runningPrice[pool] = weights.running() * role.runningCost() * site.runningCostFactor() / scales.running();
        }
        poolBefore = new int[pools];
        roleBefore = new int[roles];
        for (Instance instance : problem.instances()) {
            if (index.role(instance.role()) != NetworkIndex.NONE) {
                roleBefore[index.role(instance.role())]++;
            }
            if (pool(instance) >= 0) {
                poolBefore[pool(instance)]++;
            }
        }
        surroundings = new Surroundings[sites + index.cellCount()];
    }

    public int pool(int role, int site) {
        return role * sites + site;
    }

    /** -1 for an instance whose role or site the network no longer has. */
    int pool(Instance instance) {
        int role = index.role(instance.role());
        int site = index.site(instance.site());
        return role == NetworkIndex.NONE || site == NetworkIndex.NONE ? -1 : pool(role, site);
    }

    public int role(int pool) {
        return roleOfPool[pool];
    }

    public int site(int pool) {
        return pool - roleOfPool[pool] * sites;
    }

    public long delayNanos(int node, int site) {
        return index.routes().delayNanos(node, site);
    }

    /** The shortest one-way delay from a node to each site. */
    public long[] delaysNanos(int node) {
        return around(node).delaysNanos;
    }

    /** One of the routes that a hop may take, the shortest being rank 0. Null if there are not so many. */
    public @Nullable Route route(int node, int site, int rank) {
        if (rank == 0) {
            return index.routes().shortest(node, site);
        }
        if (rank >= index.network().pathsPerPair()) {
            return null;
        }
        List<Route> allowed = index.routes().allowed(node, site);
        return rank < allowed.size() ? allowed.get(rank) : null;
    }

    /** The servers that a node can reach, nearest first. The cells behind one site share its list. */
    public int[] nearest(int node) {
        return around(index.routes().gateway(node)).nearest;
    }

    /** The delay to each of {@link #nearest}. A search that reads these in order stays in the cache on any network. */
    public long[] nearestNanos(int node) {
        return around(node).nearestNanos;
    }

    private Surroundings around(int node) {
        Surroundings known = surroundings[node];
        if (known == null) {
            known = new Surroundings(this, node);
            surroundings[node] = known;
        }
        return known;
    }

    public int[] poolsOn(int[] someSites) {
        return IntStream.range(0, roles)
                .flatMap(role -> Arrays.stream(someSites).map(site -> pool(role, site)))
                .toArray();
    }

    /** The sites that could host something. */
    public int[] servers() {
        return IntStream.range(0, sites)
                .filter(site -> IntStream.range(0, roles).anyMatch(role -> poolLimit[pool(role, site)] > 0))
                .toArray();
    }

    /** The CPU that these counts of instances leave free on a site. */
    public long siteRoom(int[] counts, int site) {
        long room = siteMicroCpu[site];
        for (int role = 0; role < roles; role++) {
            room -= counts[pool(role, site)] * roleMicroCpu[role];
        }
        return room;
    }

    public int roleCount(int[] counts, int role) {
        int count = 0;
        for (int site = 0; site < sites; site++) {
            count += counts[pool(role, site)];
        }
        return count;
    }

    /** Whether these counts leave room for one more instance of the role on the site. */
    public boolean roomFor(int[] counts, int role, int site) {
        return poolLimit[pool(role, site)] > 0
                && siteRoom(counts, site) >= roleMicroCpu[role]
                && roleCount(counts, role) < instanceLimit[role];
    }

    /** Whether a needless old instance here could pay for itself, by turning another's migration into a deployment. */
    public boolean sparePays(int pool) {
        return poolBefore[pool] > 0 && runningPrice[pool] + deploymentPrice[role(pool)] < migrationPrice[role(pool)];
    }

    /** What a pool of this size costs to run, with each instance beyond those it had charged as a migration. */
    public double poolCost(int pool, double size) {
        double arrived = size - poolBefore[pool];
        return size * runningPrice[pool] + (arrived > 0 ? arrived * migrationPrice[role(pool)] : 0);
    }

    /** Corrects {@link #poolCost} for a role that grows: so many of its arrivals are deployments, not migrations. */
    public double growthCost(int role, double total) {
        double deployed = total - roleBefore[role];
        return deployed > 0 ? deployed * (deploymentPrice[role] - migrationPrice[role]) : 0;
    }

    /** Deployment and migration for a role that ends with {@code total} instances, {@code arrived} of them new to their site. */
    private double arrivalCost(int role, int arrived, int total) {
        int deployed = Math.max(0, total - roleBefore[role]);
        return deployed * deploymentPrice[role] + (arrived - deployed) * migrationPrice[role];
    }

    /** Activation, deployment, running and migration, given each pool's number of instances. */
    public double cost(int[] counts) {
        double cost = 0;
        BitSet open = new BitSet();
        for (int role = 0; role < roles; role++) {
            int arrived = 0;
            int total = 0;
            for (int site = 0; site < sites; site++) {
                int pool = pool(role, site);
                arrived += Math.max(0, counts[pool] - poolBefore[pool]);
                total += counts[pool];
                cost += counts[pool] * runningPrice[pool];
                if (counts[pool] > 0 && !open.get(site)) {
                    open.set(site);
                    cost += activationPrice[site];
                }
            }
            cost += arrivalCost(role, arrived, total);
        }
        return cost;
    }
}

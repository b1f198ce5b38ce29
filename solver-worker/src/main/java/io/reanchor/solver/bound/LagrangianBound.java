package io.reanchor.solver.bound;

import static io.reanchor.solver.pooled.ChainSearch.BARRED;

import io.reanchor.model.route.ChainShape;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.core.WorkMeter;
import io.reanchor.solver.pooled.Batching;
import io.reanchor.solver.pooled.ChainSearch;
import io.reanchor.solver.pooled.LinearPrices;
import io.reanchor.solver.pooled.RoleDemand;
import io.reanchor.solver.pooled.SessionBatch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A bound on every plan that places all sessions that could have a place. Payments replace the rules that tie sessions
 * to sites, and then each batch and each site can decide alone. The rows that are relaxed in this way are:
 *
 * <ul>
 *   <li>a role's instances add up to a total that holds its load and keeps to its limit;
 *   <li>a pool's load fits its instances;
 *   <li>a batch uses a pool only if that is open;
 *   <li>a batch puts one function at most of two roles that are kept apart on a site, and only if that is open.
 * </ul>
 *
 * The last two kinds are added as they are broken. Links are taken to have no limit.
 */
public final class LagrangianBound {
    /** With more sessions than this, those whose reach differs by at most this share are merged. */
    private static final int EXACT_SESSIONS = 3_000;

    private static final double REACH_SPREAD = 0.1;

    /** How far the multipliers of a pool's and a role's row move for one instance, where a batch's move by 1. */
    private static final double POOL_WEIGHT = 2;

    private static final double ROLE_WEIGHT = 0.05;

    /** The share that is taken off, so that rounding cannot lift the bound above a plan. */
    private static final double ROUNDING = 1e-9;

    private final Substrate substrate;
    private final WorkMeter meter;
    private final List<SessionBatch> batches;
    private final RoleDemand demand;
    private final ChainSearch search;
    private final LinearPrices prices;
    private final SiteRelaxation sites;
    private final VolumeAscent ascent = new VolumeAscent();

    /** Each batch's rows, and for each row what it asks to be open: a pool, or a site after all pools. */
    private final IntArrayList[] rowsOf;

    private final IntArrayList asked = new IntArrayList();

    /** For each batch, two roles of its chain that are kept apart; empty if it has none. */
    private final int[][] apartRoles;

    private final GrowthCases cases;
    private double proven;
    private double leastOfCases = BARRED;
    private boolean failed;

    /** The problem must have a session. */
    public LagrangianBound(IndexedProblem indexed, WorkMeter meter) {
        this.meter = meter;
        substrate = indexed.substrate;
        Batching batching = new Batching(indexed);
        List<SessionBatch> singles = batching.singles(meter);
        batches = batching.relaxed(singles, singles.size() <= EXACT_SESSIONS ? 0 : REACH_SPREAD);
        demand = RoleDemand.of(indexed, singles);
        search = new ChainSearch(indexed, meter);
        prices = new LinearPrices(substrate);
        cases = new GrowthCases(substrate, demand);
        sites = new SiteRelaxation(substrate, demand);
        rowsOf = batches.stream().map(batch -> new IntArrayList()).toArray(IntArrayList[]::new);
        apartRoles =
                batches.stream().map(batch -> apartRoles(batch.profile.chain)).toArray(int[][]::new);
        for (int role = 0; role < substrate.roles; role++) {
            ascent.addRow(0, ROLE_WEIGHT, true);
        }
        for (int pool = 0; pool < substrate.pools; pool++) {
            ascent.addRow(substrate.runningPrice[pool], POOL_WEIGHT, false);
        }
        asked.size(ascent.rows());
    }

    /** The best bound so far. It never falls. */
    public double value() {
        return proven * (1 - ROUNDING);
    }

    /** The sessions that a plan must place for the bound to hold. */
    public int sessions() {
        return demand.sessions;
    }

    /** Whether further rounds would hardly raise the bound. */
    public boolean finished() {
        return failed || cases.done();
    }

    /** Runs one round. The objective of a good plan scales its step. */
    public void raise(double planCost) {
        double value = sites() + roles();
        for (int batch = 0; batch < batches.size() && !failed; batch++) {
            value += place(batch);
            if (batch % 256 == 255 && meter.spent()) {
                return;
            }
        }
        meter.add(2L * ascent.rows() + 20L * substrate.pools);
        if (failed) {
            return;
        }
        ascent.advance(value, planCost);
        if (cases.undivided()) {
            proven = Math.max(proven, ascent.best());
        }
        if (ascent.converged() || ascent.best() >= Math.min(leastOfCases, planCost)) {
            leastOfCases = cases.undivided() ? BARRED : Math.min(leastOfCases, ascent.best());
            cases.next();
            ascent.restart();
            proven = cases.done() && leastOfCases < BARRED ? Math.max(proven, leastOfCases) : proven;
        }
    }

    private double sites() {
        int firstOfBatches = substrate.roles + substrate.pools;
        Arrays.fill(sites.openingIncome, 0);
        for (int row = firstOfBatches; row < ascent.rows(); row++) {
            sites.openingIncome[asked.getInt(row)] += ascent.multipliers[row];
        }
        Arrays.setAll(sites.instanceIncome, pool -> poolPrice(pool) + ascent.multipliers[substrate.role(pool)]);
        double value = 0;
        for (int site = 0; site < substrate.sites; site++) {
            value += sites.solve(site);
        }
        for (int pool = 0; pool < substrate.pools; pool++) {
            ascent.violations[substrate.roles + pool] = -sites.instances[pool];
        }
        return value;
    }

    /** Each role takes its cheapest total. The cost is linear but for a bend at the number of instances before. */
    private double roles() {
        double value = 0;
        for (int role = 0; role < substrate.roles; role++) {
            int fewest = cases.fewest(role);
            int most = cases.most(role);
            double least = BARRED;
            for (int total : new int[] {fewest, Math.max(fewest, Math.min(most, substrate.roleBefore[role])), most}) {
                double cost = substrate.growthCost(role, total) + ascent.multipliers[role] * total;
                if (cost < least) {
                    least = cost;
                    ascent.violations[role] = total;
                }
            }
            value += least;
            for (int site = 0; site < substrate.sites; site++) {
                ascent.violations[role] -= sites.instances[substrate.pool(role, site)];
            }
        }
        return value;
    }

    private double poolPrice(int pool) {
        return ascent.multipliers[substrate.roles + pool];
    }

    /** Gives a batch its cheapest placement at the present payments, and notes the rows that this breaks. */
    private double place(int number) {
        SessionBatch batch = batches.get(number);
        IntArrayList rows = rowsOf[number];
        setPrices(batch, rows, apartRoles[number]);
        double cost = search.cheapest(batch, prices, BARRED);
        failed |= search.cutShort() || cost == BARRED;
        if (failed) {
            return 0;
        }
        for (int i = 0; i < rows.size(); i++) {
            ascent.violations[rows.getInt(i)] = -sites.open[asked.getInt(rows.getInt(i))];
        }
        for (int function = 0; function < batch.functions(); function++) {
            int role = batch.profile.chain.role(function);
            int pool = substrate.pool(role, search.bestSites[function]);
            ascent.violations[substrate.roles + pool] += (double) batch.microCpu / demand.usableMicroCpu[role];
            use(number, pool);
            if (apartRoles[number].length > 0 && (apartRoles[number][0] == role || apartRoles[number][1] == role)) {
                use(number, substrate.pools + search.bestSites[function]);
            }
        }
        meter.add(3L * rows.size());
        return cost;
    }

    private void setPrices(SessionBatch batch, IntArrayList rows, int[] apart) {
        long[] delays = substrate.delaysNanos(batch.entry);
        for (int function = 0; function < batch.functions(); function++) {
            int role = batch.profile.chain.role(function);
            if (batch.profile.twinBefore[function] >= 0) {
                continue;
            }
            double instances = (double) batch.microCpu / demand.usableMicroCpu[role];
            int priced = 0;
            for (int site : substrate.nearest(batch.entry)) {
                if (delays[site] > batch.profile.reachNanos[function] - batch.uplinkNanos) {
                    break;
                }
                int pool = substrate.pool(role, site);
                prices.set(pool, substrate.poolLimit[pool] > 0 ? instances * poolPrice(pool) : BARRED);
                priced++;
            }
            meter.add(priced / 2);
        }
        for (int i = 0; i < rows.size(); i++) {
            int open = asked.getInt(rows.getInt(i));
            double payment = ascent.multipliers[rows.getInt(i)];
            if (open < substrate.pools) {
                prices.raise(open, payment);
            } else {
                prices.raise(substrate.pool(apart[0], open - substrate.pools), payment);
                prices.raise(substrate.pool(apart[1], open - substrate.pools), payment);
            }
        }
    }

    private void use(int batch, int open) {
        IntArrayList rows = rowsOf[batch];
        for (int i = 0; i < rows.size(); i++) {
            if (asked.getInt(rows.getInt(i)) == open) {
                ascent.violations[rows.getInt(i)]++;
                return;
            }
        }
        if (sites.open[open] < 1) {
            int row = ascent.addRow(0, 1, false);
            rows.add(row);
            asked.add(open);
            ascent.violations[row] = 1 - sites.open[open];
        }
    }

    /** Functions of one role are always kept apart, so no two functions of these roles share a site. */
    private static int[] apartRoles(ChainShape chain) {
        for (int function = 0; function < chain.size(); function++) {
            for (int other = 0; other < function; other++) {
                if (chain.role(function) != chain.role(other) && chain.apart(function, other)) {
                    return new int[] {chain.role(function), chain.role(other)};
                }
            }
        }
        return new int[0];
    }
}

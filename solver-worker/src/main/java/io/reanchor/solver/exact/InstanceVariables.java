package io.reanchor.solver.exact;

import static java.util.Objects.requireNonNull;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.RoleDemand;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/** The part of a program that counts each pool's instances, with their limits and their costs. */
final class InstanceVariables {
    private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

    private final Incumbent incumbent;
    private final Substrate substrate;
    private final MPSolver solver;
    private final ObjDoubleConsumer<MPVariable> charge;
    private final Map<Integer, MPVariable> counts = new TreeMap<>();

    /** @param charge puts a variable in the objective */
    InstanceVariables(Incumbent incumbent, Grouping grouping, MPSolver solver, ObjDoubleConsumer<MPVariable> charge) {
        this.incumbent = incumbent;
        this.solver = solver;
        this.charge = charge;
        substrate = incumbent.substrate;
        for (int pool : grouping.pools) {
            counts.put(pool, solver.makeIntVar(0, incumbent.poolLimit(pool), ""));
            charge.accept(count(pool), substrate.runningPrice[pool]);
        }
        Arrays.stream(grouping.sites).forEach(this::limitSite);
        IntStream.range(0, substrate.roles).forEach(this::limitAndChargeRole);
    }

    MPVariable count(int pool) {
        return requireNonNull(counts.get(pool));
    }

    void fix(int[] values) {
        counts.forEach((pool, count) -> count.setBounds(values[pool], values[pool]));
    }

    int[] values() {
        int[] values = new int[substrate.pools];
        counts.forEach((pool, count) -> values[pool] = (int) Math.round(count.solutionValue()));
        return values;
    }

    private void limitSite(int site) {
        long grain = Arrays.stream(substrate.roleMicroCpu).reduce(0, RoleDemand::commonGrain);
        MPConstraint cpu = solver.makeConstraint(0, Scip.grains(substrate.siteMicroCpu[site], grain));
        MPConstraint hosts = solver.makeConstraint(1, NO_LIMIT);
        counts.forEach((pool, count) -> {
            if (substrate.site(pool) == site) {
                cpu.setCoefficient(count, Scip.grains(substrate.roleMicroCpu[substrate.role(pool)], grain));
                hosts.setCoefficient(count, 1);
            }
        });
    }

    /** Every arrival is charged as a migration, and each instance beyond the old number the difference to a deployment. */
    private void limitAndChargeRole(int role) {
        int most = incumbent.demand.most[role];
        int before = substrate.roleBefore[role];
        MPVariable total = solver.makeIntVar(0, most, "");
        solver.makeConstraint(incumbent.fewest(role), NO_LIMIT).setCoefficient(total, 1);
        MPConstraint sum = solver.makeConstraint(0, 0);
        sum.setCoefficient(total, -1);
        counts.forEach((pool, count) -> {
            if (substrate.role(pool) == role) {
                sum.setCoefficient(count, 1);
                charge.accept(excess(count, substrate.poolBefore[pool]), substrate.migrationPrice[role]);
            }
        });
        if (most <= before) {
            return;
        }
        MPVariable deployed = excess(total, before);
        double surcharge = substrate.deploymentPrice[role] - substrate.migrationPrice[role];
        charge.accept(deployed, surcharge);
        if (surcharge < 0) {
            // A rebate would be claimed without end, so a switch holds it to what has been deployed.
            MPVariable grows = solver.makeBoolVar("");
            MPConstraint onlyIfGrown = solver.makeConstraint(-NO_LIMIT, 0);
            onlyIfGrown.setCoefficient(deployed, 1);
            onlyIfGrown.setCoefficient(grows, before - most);
            MPConstraint byGrowth = solver.makeConstraint(-NO_LIMIT, 0);
            byGrowth.setCoefficient(deployed, 1);
            byGrowth.setCoefficient(total, -1);
            byGrowth.setCoefficient(grows, before);
        }
    }

    /** A variable that is at least 0 and at least {@code count - level}. */
    private MPVariable excess(MPVariable count, int level) {
        MPVariable excess = solver.makeNumVar(0, NO_LIMIT, "");
        MPConstraint atLeast = solver.makeConstraint(-level, NO_LIMIT);
        atLeast.setCoefficient(excess, 1);
        atLeast.setCoefficient(count, -1);
        return excess;
    }
}

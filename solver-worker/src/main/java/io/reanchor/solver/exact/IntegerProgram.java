package io.reanchor.solver.exact;

import static java.util.Objects.requireNonNull;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import io.reanchor.solver.core.WorkMeter;
import io.reanchor.solver.pooled.ChainPlacement;
import io.reanchor.solver.pooled.PooledPlacement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The integer program for one set of open sites: a count of instances for each pool, and a flow of sessions from each
 * group to each of its choices, with a flow of its own for those that stay where they are.
 */
final class IntegerProgram implements AutoCloseable {
    private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

    /** The best plan's cost in the program's units, which keeps one session's cost well above SCIP's tolerances. */
    private static final double SCALED_COST = 1e4;

    /** Lets a plan as good as the best through the cutoff, whatever SCIP's tolerances. */
    private static final double CUTOFF_MARGIN = 1e-5;

    /** What a solve takes on the meter: to start, and for each row and column at the root and at each node. */
    private static final long START_STEPS = 300_000;

    private static final long ROOT_STEPS = 2_500;
    private static final long NODE_STEPS = 300;

    private final Incumbent incumbent;
    private final Grouping grouping;
    private final boolean wholeSessions;
    private final boolean bySize;
    private final Scip scip = new Scip();
    private final MPSolver solver = scip.solver;
    private final double scale;
    private final double constant;
    private final MPConstraint cutoff;
    private final InstanceVariables instances;
    private final Map<Integer, PoolRows> pools = new HashMap<>();
    private final Map<Integer, CapacityRow> links = new HashMap<>();
    private final List<Flow> flows = new ArrayList<>();
    private MPSolver.ResultStatus status = MPSolver.ResultStatus.NOT_SOLVED;

    /** Sessions of a group that take a choice: those of one home that stay, or with no home, any. */
    private record Flow(SessionGroup group, int choice, SessionGroup.@Nullable Home home, MPVariable sessions) {}

    /** A pool's rows. Those that are null cannot bind. */
    private record PoolRows(
            CapacityRow cpu,
            @Nullable MPConstraint noneEmpty,
            @Nullable MPConstraint runs,
            @Nullable PackingVariables packing) {}

    /** What must be a whole number. */
    enum Whole {
        INSTANCES,
        /** How many sessions of each size are on each pool and link. The flows then mostly come out whole too. */
        LOADS,
        SESSIONS,
        /** Whole sessions without the counts by size: slower to a proof, but quicker to a first plan. */
        FLOWS
    }

    IntegerProgram(Incumbent incumbent, Grouping grouping, Whole whole) {
        this.incumbent = incumbent;
        this.grouping = grouping;
        wholeSessions = whole == Whole.SESSIONS || whole == Whole.FLOWS;
        bySize = whole == Whole.LOADS || whole == Whole.SESSIONS;
        scale = SCALED_COST / Math.max(incumbent.rejections() > 0 ? incumbent.rejectionPrice : incumbent.cost(), 1e-9);
        constant = grouping.constant
                + Arrays.stream(grouping.sites)
                        .mapToDouble(site -> incumbent.substrate.activationPrice[site])
                        .sum();
        cutoff = solver.makeConstraint(-NO_LIMIT, scale * (incumbent.value() * (1 + CUTOFF_MARGIN) - constant));
        instances = new InstanceVariables(incumbent, grouping, solver, this::charge);
        Arrays.stream(grouping.pools).forEach(pool -> pools.put(pool, newPool(pool)));
        grouping.groups.forEach(this::addGroup);
    }

    void fixCounts(int[] counts) {
        instances.fix(counts);
    }

    /** Returns whether it found a solution about as good as the best plan, or better. */
    boolean solve(double relativeGap, long nodes) {
        WorkMeter meter = incumbent.meter;
        long size = (long) solver.numVariables() + solver.numConstraints();
        meter.add(START_STEPS + size * ROOT_STEPS);
        if (meter.spent()) {
            return false;
        }
        status = scip.solve(
                !wholeSessions, bySize, relativeGap, Math.min(nodes, nodesIn(meter.stepsLeft())), meter.limit);
        meter.add(Math.max(0, solver.nodes()) * size * NODE_STEPS);
        return status == MPSolver.ResultStatus.OPTIMAL || status == MPSolver.ResultStatus.FEASIBLE;
    }

    /** About how many nodes of the branching take so many steps. */
    long nodesIn(long steps) {
        return steps / (NODE_STEPS * ((long) solver.numVariables() + solver.numConstraints()));
    }

    /** Whether the solve ran to its end. */
    boolean finished() {
        return status == MPSolver.ResultStatus.OPTIMAL || status == MPSolver.ResultStatus.INFEASIBLE;
    }

    /** What the solve proved of these sites. */
    double bound() {
        return switch (status) {
            case OPTIMAL, FEASIBLE -> solver.objective().bestBound() / scale + constant;
            case INFEASIBLE -> ResourcePrices.BARRED;
            default -> 0;
        };
    }

    int[] counts() {
        return instances.values();
    }

    /** The solution, session by session. With fractional flows it is rounded, and may overfill a pool. */
    Assignments assignments() {
        Assignments assignments = new Assignments(incumbent, grouping, counts());
        flows.forEach(flow -> assignments.add(
                flow.group(), flow.choice(), flow.home(), flow.sessions().solutionValue()));
        return assignments;
    }

    PooledPlacement.InstanceChoice instanceChoice() {
        return (pool, microCpu) -> {
            PackingVariables packing = requireNonNull(pools.get(pool)).packing();
            return packing == null ? -1 : packing.next(microCpu);
        };
    }

    @Override
    public void close() {
        scip.close();
    }

    private void charge(MPVariable variable, double price) {
        solver.objective().setCoefficient(variable, scale * price);
        cutoff.setCoefficient(variable, scale * price);
    }

    private PoolRows newPool(int pool) {
        int role = incumbent.substrate.role(pool);
        long usable = incumbent.demand.usableMicroCpu[role];
        long grain = incumbent.demand.grainMicroCpu[role];
        MPVariable count = instances.count(pool);
        return new PoolRows(
                new CapacityRow(solver, atMost(count, Scip.grains(usable, grain)), bySize),
                incumbent.substrate.sparePays(pool) ? atLeast(count) : null,
                incumbent.demand.weightless ? atMost(count, incumbent.demand.sessions) : null,
                wholeSessions && incumbent.packedRoles.get(role)
                        ? new PackingVariables(solver, count, incumbent.poolLimit(pool), usable, grain)
                        : null);
    }

    private CapacityRow newLink(int arc) {
        long kbps = incumbent.substrate.index.routes().capacityKbps(arc);
        return new CapacityRow(solver, solver.makeConstraint(-NO_LIMIT, (double) kbps), bySize);
    }

    /** A row whose sum may not pass a multiple of the count. */
    private MPConstraint atMost(MPVariable count, double multiple) {
        MPConstraint row = solver.makeConstraint(-NO_LIMIT, 0);
        row.setCoefficient(count, -multiple);
        return row;
    }

    private MPConstraint atLeast(MPVariable count) {
        MPConstraint row = solver.makeConstraint(0, NO_LIMIT);
        row.setCoefficient(count, -1);
        return row;
    }

    private void addGroup(SessionGroup group) {
        MPConstraint all = solver.makeConstraint(group.sessions, group.sessions);
        boolean[] onlyStayers = new boolean[group.menu.size()];
        for (SessionGroup.Home home : group.homes) {
            MPConstraint atHome = home.choices.length > 1 ? solver.makeConstraint(0, home.sessions) : null;
            for (int choice : home.choices) {
                MPVariable staying = addFlow(group, choice, home, all);
                onlyStayers[choice] = home.sessions == group.sessions;
                if (atHome != null) {
                    atHome.setCoefficient(staying, 1);
                }
            }
        }
        for (int choice = 0; choice < group.menu.size(); choice++) {
            if (!onlyStayers[choice]) {
                addFlow(group, choice, null, all);
            }
        }
        if (incumbent.rejections() > 0) {
            MPVariable rejected = solver.makeVar(0, group.sessions, wholeSessions, "");
            all.setCoefficient(rejected, 1);
            charge(rejected, incumbent.rejectionPrice);
        }
    }

    private MPVariable addFlow(SessionGroup group, int index, SessionGroup.@Nullable Home home, MPConstraint all) {
        ChainPlacement choice = group.menu.get(index);
        MPVariable flow = solver.makeVar(0, home == null ? group.sessions : home.sessions, wholeSessions, "");
        flows.add(new Flow(group, index, home, flow));
        all.setCoefficient(flow, 1);
        charge(flow, home == null ? group.cost(index) : choice.cost);
        for (int number : choice.pools) {
            PoolRows pool = requireNonNull(pools.get(number));
            pool.cpu()
                    .add(
                            flow,
                            Scip.grains(
                                    group.microCpu, incumbent.demand.grainMicroCpu[incumbent.substrate.role(number)]));
            if (pool.noneEmpty() != null) {
                pool.noneEmpty().setCoefficient(flow, 1);
            }
            if (pool.runs() != null) {
                pool.runs().setCoefficient(flow, 1);
            }
            if (pool.packing() != null) {
                pool.packing().add(flow, group.microCpu);
            }
        }
        for (int arc : choice.arcs) {
            if (incumbent.watchedArcs.get(arc)) {
                links.computeIfAbsent(arc, this::newLink).add(flow, (double) group.kbps);
            }
        }
        return flow;
    }
}

package io.reanchor.solver.exact;

import io.reanchor.model.Link;
import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.core.WorkMeter;
import io.reanchor.solver.pooled.RoleDemand;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * What the exact search minimises: the objective, plus a penalty for each rejection that outweighs any plan's cost.
 * Sessions that no plan could place are left out of it.
 */
final class Incumbent {
    /** A plan counts as optimal once no other can be cheaper by this share of its cost. */
    private static final double TOLERANCE = 1e-7;

    final IndexedProblem indexed;
    final Substrate substrate;
    final List<SessionClass> classes;
    final RoleDemand demand;
    final WorkMeter meter;
    final double rejectionPrice;

    /** The arcs that some solution has overloaded. Only these have their limits in the programs. */
    final BitSet watchedArcs = new BitSet();

    /** The roles whose sessions once failed to pack. Only these have single instances in the programs. */
    final BitSet packedRoles = new BitSet();

    private Allocation best;
    private Allocation.Standing standing;

    Incumbent(Allocation start, List<SessionClass> classes, WorkMeter meter) {
        this.meter = meter;
        this.classes = classes;
        indexed = start.indexed;
        substrate = indexed.substrate;
        demand = new RoleDemand(
                indexed,
                classes.stream().flatMapToInt(each -> each.sessions.intStream()).toArray());
        best = start;
        standing = start.standing();
        rejectionPrice = 1e-3 + 1.01 * dearestPlan();
    }

    Allocation best() {
        return best;
    }

    void offer(Allocation allocation) {
        if (allocation.standing().beats(standing)) {
            best = allocation;
            standing = allocation.standing();
        }
    }

    int rejections() {
        return standing.unplaced() - (indexed.sessions - demand.sessions);
    }

    double cost() {
        return standing.cost();
    }

    double value() {
        return cost() + rejections() * rejectionPrice;
    }

    /** A bound at or above this shows that there is nothing better to find. */
    double cutoff() {
        return value() - TOLERANCE * cost() - 1e-12 * rejections() * rejectionPrice;
    }

    /** The fewest instances of a role in any plan that could beat the best. */
    int fewest(int role) {
        return rejections() > 0 ? 0 : demand.fewest[role];
    }

    int poolLimit(int pool) {
        return Math.min(substrate.poolLimit[pool], demand.most[substrate.role(pool)]);
    }

    private double dearestPlan() {
        double cost = Arrays.stream(substrate.activationPrice).sum();
        for (int role = 0; role < substrate.roles; role++) {
            double running = Arrays.stream(substrate.runningPrice, substrate.pool(role, 0), substrate.pool(role + 1, 0))
                    .max()
                    .orElse(0);
            cost += demand.most[role] * (running + substrate.deploymentPrice[role])
                    + substrate.roleBefore[role] * substrate.migrationPrice[role];
        }
        long allLinksNanos = indexed.problem.network().links().stream()
                .mapToLong(Link::delayNanos)
                .sum();
        for (SessionClass sessionClass : classes) {
            SessionProfile profile = sessionClass.profile;
            double travel = Math.min(
                    (double) allLinksNanos * profile.chain.size(),
                    Arrays.stream(profile.reachNanos).asDoubleStream().max().orElse(0));
            cost += sessionClass.sessions.size()
                    * (profile.routingPrice * profile.chain.branches() * travel
                            + sessionClass.reassignmentPrice
                            + indexed.pricing.highestRiskCost());
        }
        return cost;
    }
}

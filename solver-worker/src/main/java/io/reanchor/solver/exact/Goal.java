package io.reanchor.solver.exact;

import io.reanchor.model.Link;
import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Estate;
import io.reanchor.solver.core.Profile;
import io.reanchor.solver.core.Workload;
import io.reanchor.solver.pooled.Cohort;
import io.reanchor.solver.pooled.Needs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * What the exact search minimises: the objective, plus a penalty for each rejection that outweighs any plan's cost.
 * Sessions that no plan could place are left out of it.
 */
final class Goal {
    /** A plan counts as optimal once no other can be cheaper by this share of its cost. */
    private static final double TOLERANCE = 1e-7;

    final Workload workload;
    final Estate estate;
    final List<Cohort> cohorts;
    final Needs needs;
    final double rejectionPrice;

    /** The arcs that some solution has overloaded. Only these have their limits in the programs. */
    final BitSet watchedArcs = new BitSet();

    /** The roles whose sessions once failed to pack. Only these have single instances in the programs. */
    final BitSet packedRoles = new BitSet();

    private Allocation best;
    private Allocation.Standing standing;

    Goal(Allocation start, List<Cohort> cohorts) {
        this.cohorts = cohorts;
        workload = start.workload;
        estate = workload.estate;
        needs = new Needs(estate, cohorts);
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
        return standing.unplaced() - (workload.sessions - needs.sessions);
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
        return rejections() > 0 ? 0 : needs.fewest[role];
    }

    int poolLimit(int pool) {
        return Math.min(estate.poolLimit[pool], needs.most[estate.role(pool)]);
    }

    private double dearestPlan() {
        double cost = Arrays.stream(estate.activationPrice).sum();
        for (int role = 0; role < estate.roles; role++) {
            double running = Arrays.stream(estate.runningPrice, estate.pool(role, 0), estate.pool(role + 1, 0))
                    .max()
                    .orElse(0);
            cost += needs.most[role] * (running + estate.deploymentPrice[role])
                    + estate.roleBefore[role] * estate.migrationPrice[role];
        }
        long allLinksNanos = workload.problem.network().links().stream()
                .mapToLong(Link::delayNanos)
                .sum();
        for (Cohort cohort : cohorts) {
            Profile profile = cohort.profile;
            double travel = Math.min(
                    (double) allLinksNanos * profile.chain.size(),
                    Arrays.stream(profile.reachNanos).asDoubleStream().max().orElse(0));
            cost += cohort.sessions.size()
                    * (profile.routingPrice * profile.chain.branches() * travel
                            + cohort.reassignmentPrice
                            + workload.riskPrice);
        }
        return cost;
    }
}

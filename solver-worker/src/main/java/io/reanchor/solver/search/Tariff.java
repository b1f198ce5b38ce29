package io.reanchor.solver.search;

import io.reanchor.solver.core.Estate;
import io.reanchor.solver.core.Workload;
import io.reanchor.solver.pooled.Needs;

/** Turns costs into whole points, since a score must add up to the same in any order, and loads into instances. */
final class Tariff {
    /** The points of the plan that the search starts from. */
    private static final double START_POINTS = 1e12;

    /** Far above any price worth paying, and low enough that sums fit a long. */
    private static final double MOST_POINTS = 1e13;

    final Workload workload;
    final Estate estate;
    final Catalog catalog;

    /** How much CPU one instance of each role is taken to hold. */
    final long[] usableMicroCpu;

    private final double pointsPerCost;

    Tariff(Workload workload, long[] usableMicroCpu, double startCost) {
        this.workload = workload;
        this.usableMicroCpu = usableMicroCpu.clone();
        estate = workload.estate;
        catalog = new Catalog(workload);
        pointsPerCost = START_POINTS / Math.max(startCost, 1e-6);
    }

    long points(double cost) {
        return Math.round(Math.min(MOST_POINTS, cost * pointsPerCost));
    }

    /** The instances of a pool that is in use. */
    int instances(int pool, long loadMicroCpu) {
        return Math.max(1, Needs.instances(loadMicroCpu, usableMicroCpu[estate.role(pool)]));
    }
}

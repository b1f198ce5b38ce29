package io.reanchor.solver.search;

import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.RoleDemand;

/** Turns costs into whole points, since a score must add up to the same in any order, and loads into instances. */
final class ScoreScale {
    /** The points of the plan that the search starts from. */
    private static final double START_POINTS = 1e12;

    /** Far above any price worth paying, and low enough that sums fit a long. */
    private static final double MOST_POINTS = 1e13;

    final IndexedProblem indexed;
    final Substrate substrate;
    final Catalog catalog;

    /** How much CPU one instance of each role is taken to hold. */
    final long[] usableMicroCpu;

    private final double pointsPerCost;

    ScoreScale(IndexedProblem indexed, long[] usableMicroCpu, double startCost) {
        this.indexed = indexed;
        this.usableMicroCpu = usableMicroCpu.clone();
        substrate = indexed.substrate;
        catalog = new Catalog(indexed);
        pointsPerCost = START_POINTS / Math.max(startCost, 1e-6);
    }

    long points(double cost) {
        return Math.round(Math.min(MOST_POINTS, cost * pointsPerCost));
    }

    /** The instances of a pool that is in use. */
    int instances(int pool, long loadMicroCpu) {
        return Math.max(1, RoleDemand.instances(loadMicroCpu, usableMicroCpu[substrate.role(pool)]));
    }
}

package io.reanchor.solver.timefold;

import io.reanchor.solver.core.Substrate;

/** What the constraints need to know besides the entities. A score must add up exactly, so costs become whole points. */
record ProblemFacts(Substrate substrate, double pointsPerCost) {
    /** Far above any price worth paying, and low enough that sums fit a long. */
    private static final double MOST_POINTS = 1e13;

    /** With a scale on which this cost is a million million points. */
    static ProblemFacts around(Substrate substrate, double cost) {
        return new ProblemFacts(substrate, 1e12 / Math.max(cost, 1e-6));
    }

    long points(double cost) {
        return Math.round(Math.min(MOST_POINTS, cost * pointsPerCost));
    }
}

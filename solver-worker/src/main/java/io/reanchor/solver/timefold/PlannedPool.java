package io.reanchor.solver.timefold;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.variable.PlanningVariable;

/** The instances of one role on one site, and how many there are. */
@PlanningEntity
public final class PlannedPool {
    static final String VARIABLE = "instances";

    final ProblemFacts facts;
    final int number;

    @PlanningVariable
    Integer instances;

    PlannedPool(ProblemFacts facts, int number, int instances) {
        this.facts = facts;
        this.number = number;
        this.instances = instances;
    }

    PlannedPool copy() {
        return new PlannedPool(facts, number, instances);
    }

    int role() {
        return facts.substrate().role(number);
    }

    int site() {
        return facts.substrate().site(number);
    }

    /** The instances beyond those that ran here before. */
    int arrived() {
        return Math.max(0, instances - facts.substrate().poolBefore[number]);
    }
}

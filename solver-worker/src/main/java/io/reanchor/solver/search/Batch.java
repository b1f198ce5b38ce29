package io.reanchor.solver.search;

import static java.util.Objects.requireNonNull;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.variable.PlanningVariable;
import io.reanchor.solver.pooled.Choice;
import io.reanchor.solver.pooled.Cohort;
import it.unimi.dsi.fastutil.ints.IntList;
import org.jspecify.annotations.Nullable;

/** Sessions of one cohort that are planned as one. In a small problem, each session is a batch. */
@PlanningEntity
public final class Batch {
    final Tariff tariff;
    final Cohort cohort;
    final IntList sessions;
    final int size;
    final long microCpu;
    final long kbps;

    /** Its number in the {@link Catalog}; null while the sessions are rejected. */
    @PlanningVariable(allowsUnassigned = true)
    @Nullable
    Integer choiceNumber;

    Batch(Tariff tariff, Cohort cohort, IntList sessions, @Nullable Integer choiceNumber) {
        this.tariff = tariff;
        this.cohort = cohort;
        this.sessions = sessions;
        this.choiceNumber = choiceNumber;
        size = sessions.size();
        microCpu = size * cohort.microCpu;
        kbps = size * cohort.kbps;
    }

    Batch copy() {
        return new Batch(tariff, cohort, sessions, choiceNumber);
    }

    Choice choice() {
        return tariff.catalog.get(requireNonNull(choiceNumber));
    }

    long nanosOverBudget() {
        return Math.max(0, choice().latencyNanos - cohort.profile.budgetNanos);
    }

    int clashes() {
        return choice().clashes(cohort.profile);
    }

    long routingPoints() {
        return tariff.points(size * cohort.profile.routingPrice * choice().routingNanos);
    }

    long reassignmentPoints() {
        return cohort.moves(choice()) ? tariff.points(size * cohort.reassignmentPrice) : 0;
    }

    long anticipationPoints() {
        return tariff.points(size * tariff.workload.riskPrice * choice().risk);
    }
}

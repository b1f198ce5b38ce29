package io.reanchor.solver.timefold;

import static java.util.Objects.requireNonNull;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.variable.PlanningVariable;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.SessionBatch;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A batch of sessions, and which of its placements it has. In a small problem, each session is a batch. */
@PlanningEntity
public final class PlannedBatch {
    static final String VARIABLE = "placementNumber";

    /** Past so many, a new placement takes the number of an old one. */
    static final int MOST_PLACEMENTS = 500;

    final ProblemFacts facts;
    final SessionBatch sessions;

    /** Its position among the placements met so far; null while the sessions are rejected. */
    @PlanningVariable(allowsUnassigned = true)
    @Nullable
    Integer placementNumber;

    /** There are far too many placements to list beforehand, so this grows. Copies share it. */
    private final List<BatchPlacement> placements;

    PlannedBatch(ProblemFacts facts, SessionBatch sessions, List<BatchPlacement> placements) {
        this.facts = facts;
        this.sessions = sessions;
        this.placements = placements;
    }

    PlannedBatch copy() {
        PlannedBatch copy = new PlannedBatch(facts, sessions, placements);
        copy.placementNumber = placementNumber;
        return copy;
    }

    @Nullable
    Integer numberOf(@Nullable BatchPlacement placement) {
        if (placement == null) {
            return null;
        }
        for (int number = 0; number < placements.size(); number++) {
            if (placements.get(number).sameAs(placement)) {
                return number;
            }
        }
        if (placements.size() == MOST_PLACEMENTS) {
            int reused = placementNumber == null ? 0 : (placementNumber + 1) % MOST_PLACEMENTS;
            placements.set(reused, placement);
            return reused;
        }
        placements.add(placement);
        return placements.size() - 1;
    }

    BatchPlacement placement() {
        return placements.get(requireNonNull(placementNumber));
    }

    long nanosOverBudget() {
        return Math.max(0, placement().latencyNanos - sessions.profile.budgetNanos);
    }

    /** How many functions share a site with an earlier one though they must not. */
    long clashes() {
        int[] sites = placement().sites;
        return IntStream.range(0, sites.length)
                .filter(function -> sessions.profile.clashes(function, sites[function], sites))
                .count();
    }
}

package io.reanchor.solver.search;

import static java.util.Objects.requireNonNull;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.variable.PlanningVariable;
import io.reanchor.solver.pooled.ChainPlacement;
import io.reanchor.solver.pooled.SessionClass;
import it.unimi.dsi.fastutil.ints.IntList;
import org.jspecify.annotations.Nullable;

/** Sessions of one class that are planned as one. In a small problem, each session is a batch. */
@PlanningEntity
public final class SessionBatch {
    final ScoreScale scale;
    final SessionClass sessionClass;
    final IntList sessions;
    final int size;
    final long microCpu;
    final long kbps;

    /** Its number in the {@link Catalog}; null while the sessions are rejected. */
    @PlanningVariable(allowsUnassigned = true)
    @Nullable
    Integer choiceNumber;

    SessionBatch(ScoreScale scale, SessionClass sessionClass, IntList sessions, @Nullable Integer choiceNumber) {
        this.scale = scale;
        this.sessionClass = sessionClass;
        this.sessions = sessions;
        this.choiceNumber = choiceNumber;
        size = sessions.size();
        microCpu = size * sessionClass.microCpu;
        kbps = size * sessionClass.kbps;
    }

    SessionBatch copy() {
        return new SessionBatch(scale, sessionClass, sessions, choiceNumber);
    }

    ChainPlacement choice() {
        return scale.catalog.get(requireNonNull(choiceNumber));
    }

    long nanosOverBudget() {
        return Math.max(0, choice().latencyNanos - sessionClass.profile.budgetNanos);
    }

    int clashes() {
        return choice().clashes(sessionClass.profile);
    }

    long routingPoints() {
        return scale.points(size * sessionClass.profile.routingPrice * choice().routingNanos);
    }

    long reassignmentPoints() {
        return sessionClass.moves(choice()) ? scale.points(size * sessionClass.reassignmentPrice) : 0;
    }

    long anticipationPoints() {
        return scale.points(size * scale.indexed.riskPrice * choice().risk);
    }
}

package io.reanchor.solver.search;

import ai.timefold.solver.core.api.score.director.ScoreDirector;
import ai.timefold.solver.core.impl.heuristic.move.AbstractMove;
import java.util.List;

/** Gives some batches new choices, all at once. */
final class Reassignment extends AbstractMove<PlacementSolution> {
    private static final String VARIABLE = "choiceNumber";

    private final int[] positions;
    private final int[] choiceNumbers;

    /** A choice of -1 rejects its batch. */
    Reassignment(int[] positions, int[] choiceNumbers) {
        this.positions = positions;
        this.choiceNumbers = choiceNumbers;
    }

    /** Even an empty one is, so that the solver gets to see that it has been told to stop. */
    @Override
    public boolean isMoveDoable(ScoreDirector<PlacementSolution> director) {
        return true;
    }

    @Override
    protected void doMoveOnGenuineVariables(ScoreDirector<PlacementSolution> director) {
        List<SessionBatch> batches = director.getWorkingSolution().batches;
        for (int i = 0; i < positions.length; i++) {
            SessionBatch batch = batches.get(positions[i]);
            director.beforeVariableChanged(batch, VARIABLE);
            batch.choiceNumber = choiceNumbers[i] < 0 ? null : choiceNumbers[i];
            director.afterVariableChanged(batch, VARIABLE);
        }
    }

    /** Applies it outside a solver. */
    void applyTo(List<SessionBatch> batches) {
        for (int i = 0; i < positions.length; i++) {
            batches.get(positions[i]).choiceNumber = choiceNumbers[i] < 0 ? null : choiceNumbers[i];
        }
    }

    @Override
    public String toString() {
        return "reassign " + positions.length + " batches";
    }
}

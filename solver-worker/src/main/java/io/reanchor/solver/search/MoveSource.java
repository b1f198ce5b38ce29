package io.reanchor.solver.search;

import ai.timefold.solver.core.api.score.director.ScoreDirector;
import ai.timefold.solver.core.impl.heuristic.selector.move.factory.MoveIteratorFactory;
import java.util.Iterator;
import java.util.Random;

/** Makes the moves of one solver run. */
public interface MoveSource {
    /** An endless row of moves from the solution as it is now. */
    Iterator<Reassignment> from(PlacementSolution solution);

    /** Lets Timefold, which makes its own factories, draw on the source that its working solution carries. */
    final class Factory implements MoveIteratorFactory<PlacementSolution, Reassignment> {
        @Override
        public long getSize(ScoreDirector<PlacementSolution> director) {
            return director.getWorkingSolution().batches.size();
        }

        @Override
        public Iterator<Reassignment> createOriginalMoveIterator(ScoreDirector<PlacementSolution> director) {
            throw new UnsupportedOperationException("these moves are drawn at random");
        }

        @Override
        public Iterator<Reassignment> createRandomMoveIterator(
                ScoreDirector<PlacementSolution> director, Random random) {
            return director.getWorkingSolution().moves.from(director.getWorkingSolution());
        }
    }
}

package io.reanchor.solver.timefold;

import ai.timefold.solver.core.api.score.director.ScoreDirector;
import ai.timefold.solver.core.impl.heuristic.move.AbstractMove;
import ai.timefold.solver.core.impl.heuristic.selector.move.factory.MoveIteratorFactory;
import io.reanchor.solver.search.LocalSearch;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Goes to a neighbour that the local search has proposed: new sizes for some pools, and placements for some batches. */
public final class NeighbourMove extends AbstractMove<PlacementSolution> {
    private final List<Placing> placings = new ArrayList<>();
    private final List<Sizing> sizings = new ArrayList<>();

    private record Placing(PlannedBatch batch, @Nullable Integer placementNumber) {}

    private record Sizing(PlannedPool pool, int instances) {}

    /** Lets Timefold, which makes its own factories, draw on the moves that its working solution carries. */
    public static final class Factory implements MoveIteratorFactory<PlacementSolution, NeighbourMove> {
        @Override
        public long getSize(ScoreDirector<PlacementSolution> director) {
            return director.getWorkingSolution().batches.size();
        }

        @Override
        public Iterator<NeighbourMove> createOriginalMoveIterator(ScoreDirector<PlacementSolution> director) {
            throw new UnsupportedOperationException("these moves are drawn at random");
        }

        @Override
        public Iterator<NeighbourMove> createRandomMoveIterator(
                ScoreDirector<PlacementSolution> director, Random random) {
            return director.getWorkingSolution().moves.apply(director.getWorkingSolution());
        }
    }

    /** The move from a solution to the search's working plan, in which only these batches are placed otherwise. */
    NeighbourMove(PlacementSolution from, LocalSearch to, int[] movedBatches) {
        for (int number : movedBatches) {
            PlannedBatch batch = from.batches.get(number);
            placings.add(new Placing(batch, batch.numberOf(to.placement(number))));
        }
        for (PlannedPool pool : from.pools) {
            if (pool.instances != to.instances(pool.number)) {
                sizings.add(new Sizing(pool, to.instances(pool.number)));
            }
        }
    }

    /** Even an empty one is, so that the solver gets to see that it has been told to stop. */
    @Override
    public boolean isMoveDoable(ScoreDirector<PlacementSolution> director) {
        return true;
    }

    @Override
    protected void doMoveOnGenuineVariables(ScoreDirector<PlacementSolution> director) {
        for (Placing placing : placings) {
            director.beforeVariableChanged(placing.batch(), PlannedBatch.VARIABLE);
            placing.batch().placementNumber = placing.placementNumber();
            director.afterVariableChanged(placing.batch(), PlannedBatch.VARIABLE);
        }
        for (Sizing sizing : sizings) {
            director.beforeVariableChanged(sizing.pool(), PlannedPool.VARIABLE);
            sizing.pool().instances = sizing.instances();
            director.afterVariableChanged(sizing.pool(), PlannedPool.VARIABLE);
        }
    }

    @Override
    public String toString() {
        return "move " + placings.size() + " batches and resize " + sizings.size() + " pools";
    }
}

package io.reanchor.solver.timefold;

import ai.timefold.solver.core.api.domain.solution.PlanningEntityCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.PlanningScore;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.domain.solution.cloner.SolutionCloner;
import ai.timefold.solver.core.api.domain.valuerange.CountableValueRange;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeFactory;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.SessionBatch;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Timefold's solution. Broken rules are its hard score, rejections its medium one, and the objective its soft one. */
@PlanningSolution(solutionCloner = PlacementSolution.Cloner.class)
public final class PlacementSolution {
    @PlanningEntityCollectionProperty
    List<PlannedBatch> batches;

    @PlanningEntityCollectionProperty
    List<PlannedPool> pools;

    @PlanningScore
    @Nullable
    HardMediumSoftLongScore score;

    /** Gives the moves for one step from the working solution. */
    final Function<PlacementSolution, Iterator<NeighbourMove>> moves;

    /** Copies the entities and shares the rest. */
    public static final class Cloner implements SolutionCloner<PlacementSolution> {
        @Override
        public PlacementSolution cloneSolution(PlacementSolution original) {
            PlacementSolution clone = new PlacementSolution(
                    original.batches.stream().map(PlannedBatch::copy).toList(),
                    original.pools.stream().map(PlannedPool::copy).toList(),
                    original.moves);
            clone.score = original.score;
            return clone;
        }
    }

    private PlacementSolution(
            List<PlannedBatch> batches,
            List<PlannedPool> pools,
            Function<PlacementSolution, Iterator<NeighbourMove>> moves) {
        this.batches = batches;
        this.pools = pools;
        this.moves = moves;
    }

    static PlacementSolution of(
            ProblemFacts facts,
            List<SessionBatch> sessions,
            IntFunction<@Nullable BatchPlacement> placementOfBatch,
            IntUnaryOperator instancesOfPool,
            Function<PlacementSolution, Iterator<NeighbourMove>> moves) {
        List<PlannedBatch> batches = new ArrayList<>();
        for (SessionBatch each : sessions) {
            PlannedBatch batch = new PlannedBatch(facts, each, new ArrayList<>(2));
            batch.placementNumber = batch.numberOf(placementOfBatch.apply(batches.size()));
            batches.add(batch);
        }
        List<PlannedPool> pools = IntStream.range(0, facts.substrate().pools)
                .mapToObj(pool -> new PlannedPool(facts, pool, instancesOfPool.applyAsInt(pool)))
                .toList();
        return new PlacementSolution(batches, pools, moves);
    }

    /** Both variables are whole numbers from 0. */
    @ValueRangeProvider
    public CountableValueRange<Integer> getNumbers() {
        int sessions = batches.stream().mapToInt(batch -> batch.sessions.size()).sum();
        int instances = pools.stream()
                .mapToInt(pool -> pool.facts.substrate().poolLimit[pool.number])
                .max()
                .orElse(0);
        return ValueRangeFactory.createIntValueRange(
                0, Math.max(PlannedBatch.MOST_PLACEMENTS, 1 + Math.min(sessions, instances)));
    }
}

package io.reanchor.solver.search;

import ai.timefold.solver.core.api.domain.solution.PlanningEntityCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.PlanningScore;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.domain.solution.cloner.SolutionCloner;
import ai.timefold.solver.core.api.domain.valuerange.CountableValueRange;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore;
import io.reanchor.model.Link;
import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.pooled.ChainPlacement;
import io.reanchor.solver.pooled.SessionClass;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Timefold's solution. Broken rules are its hard score, rejections its medium one, and the objective its soft one. */
@PlanningSolution(solutionCloner = PlacementSolution.Cloner.class)
public final class PlacementSolution {
    /** A batch takes at most this part of an instance or a link, so that they can still be filled closely. */
    private static final int BATCHES_PER_RESOURCE = 40;

    private static final int FEWEST_BATCHES = 1_000;

    final ScoreScale scale;
    final MoveSource moves;

    @PlanningEntityCollectionProperty
    List<SessionBatch> batches;

    @PlanningScore
    @Nullable
    HardMediumSoftLongScore score;

    /** Copies the batches and shares the rest. */
    public static final class Cloner implements SolutionCloner<PlacementSolution> {
        @Override
        public PlacementSolution cloneSolution(PlacementSolution original) {
            PlacementSolution clone = new PlacementSolution(
                    original.scale,
                    original.moves,
                    original.batches.stream().map(SessionBatch::copy).toList());
            clone.score = original.score;
            return clone;
        }
    }

    PlacementSolution(ScoreScale scale, MoveSource moves, List<SessionBatch> batches) {
        this.scale = scale;
        this.moves = moves;
        this.batches = batches;
    }

    /** The batches that give each session the choice that it has in the allocation. */
    static List<SessionBatch> batches(ScoreScale scale, List<SessionClass> classes, Allocation allocation) {
        IndexedProblem indexed = scale.indexed;
        long instanceMicroCpu = Arrays.stream(scale.usableMicroCpu).min().orElse(0);
        long linkKbps = indexed.problem.network().links().stream()
                .mapToLong(Link::kbps)
                .min()
                .orElse(0);
        List<SessionBatch> batches = new ArrayList<>();
        for (SessionClass sessionClass : classes) {
            long fitting = Math.min(
                    instanceMicroCpu / Math.max(1, sessionClass.microCpu), linkKbps / Math.max(1, sessionClass.kbps));
            int size = (int) Math.max(1, Math.min(indexed.sessions / FEWEST_BATCHES, fitting / BATCHES_PER_RESOURCE));
            Map<Integer, IntArrayList> byChoice = new TreeMap<>();
            for (int session : sessionClass.sessions.toIntArray()) {
                int number = -1;
                if (allocation.placed(session)) {
                    ChainPlacement choice = ChainPlacement.of(allocation, session);
                    number = scale.catalog.number(sessionClass.profile, choice.sites, choice.ranks);
                }
                byChoice.computeIfAbsent(number, key -> new IntArrayList(1)).add(session);
            }
            byChoice.forEach((number, sessions) -> {
                for (int from = 0; from < sessions.size(); from += size) {
                    int to = Math.min(sessions.size(), from + size);
                    batches.add(new SessionBatch(
                            scale, sessionClass, sessions.subList(from, to), number < 0 ? null : number));
                }
            });
        }
        return batches;
    }

    @ValueRangeProvider
    public CountableValueRange<Integer> getChoiceNumbers() {
        return scale.catalog.numbers();
    }
}

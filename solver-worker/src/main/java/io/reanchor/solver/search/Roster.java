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
import io.reanchor.solver.core.Workload;
import io.reanchor.solver.pooled.Choice;
import io.reanchor.solver.pooled.Cohort;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Timefold's solution. Broken rules are its hard score, rejections its medium one, and the objective its soft one. */
@PlanningSolution(solutionCloner = Roster.Cloner.class)
public final class Roster {
    /** A batch takes at most this part of an instance or a link, so that they can still be filled closely. */
    private static final int BATCHES_PER_RESOURCE = 40;

    private static final int FEWEST_BATCHES = 1_000;

    final Tariff tariff;
    final MoveSource moves;

    @PlanningEntityCollectionProperty
    List<Batch> batches;

    @PlanningScore
    @Nullable
    HardMediumSoftLongScore score;

    /** Copies the batches and shares the rest. */
    public static final class Cloner implements SolutionCloner<Roster> {
        @Override
        public Roster cloneSolution(Roster original) {
            Roster clone = new Roster(
                    original.tariff,
                    original.moves,
                    original.batches.stream().map(Batch::copy).toList());
            clone.score = original.score;
            return clone;
        }
    }

    Roster(Tariff tariff, MoveSource moves, List<Batch> batches) {
        this.tariff = tariff;
        this.moves = moves;
        this.batches = batches;
    }

    /** The batches that give each session the choice that it has in the allocation. */
    static List<Batch> batches(Tariff tariff, List<Cohort> cohorts, Allocation allocation) {
        Workload workload = tariff.workload;
        long instanceMicroCpu = Arrays.stream(tariff.usableMicroCpu).min().orElse(0);
        long linkKbps = workload.problem.network().links().stream()
                .mapToLong(Link::kbps)
                .min()
                .orElse(0);
        List<Batch> batches = new ArrayList<>();
        for (Cohort cohort : cohorts) {
            long fitting =
                    Math.min(instanceMicroCpu / Math.max(1, cohort.microCpu), linkKbps / Math.max(1, cohort.kbps));
            int size = (int) Math.max(1, Math.min(workload.sessions / FEWEST_BATCHES, fitting / BATCHES_PER_RESOURCE));
            Map<Integer, IntArrayList> byChoice = new TreeMap<>();
            for (int session : cohort.sessions.toIntArray()) {
                int number = -1;
                if (allocation.placed(session)) {
                    Choice choice = Choice.of(allocation, session);
                    number = tariff.catalog.number(cohort.profile, choice.sites, choice.ranks);
                }
                byChoice.computeIfAbsent(number, key -> new IntArrayList(1)).add(session);
            }
            byChoice.forEach((number, sessions) -> {
                for (int from = 0; from < sessions.size(); from += size) {
                    int to = Math.min(sessions.size(), from + size);
                    batches.add(new Batch(tariff, cohort, sessions.subList(from, to), number < 0 ? null : number));
                }
            });
        }
        return batches;
    }

    @ValueRangeProvider
    public CountableValueRange<Integer> getChoiceNumbers() {
        return tariff.catalog.numbers();
    }
}

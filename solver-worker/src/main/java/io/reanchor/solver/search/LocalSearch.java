package io.reanchor.solver.search;

import static java.util.Objects.requireNonNull;

import ai.timefold.solver.core.api.solver.SolverFactory;
import ai.timefold.solver.core.config.heuristic.selector.move.factory.MoveIteratorFactoryConfig;
import ai.timefold.solver.core.config.localsearch.LocalSearchPhaseConfig;
import ai.timefold.solver.core.config.localsearch.decider.acceptor.LocalSearchAcceptorConfig;
import ai.timefold.solver.core.config.localsearch.decider.forager.LocalSearchForagerConfig;
import ai.timefold.solver.core.config.score.director.ScoreDirectorFactoryConfig;
import ai.timefold.solver.core.config.solver.EnvironmentMode;
import ai.timefold.solver.core.config.solver.SolverConfig;
import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Budget;
import io.reanchor.solver.pooled.Choice;
import io.reanchor.solver.pooled.Cohort;
import io.reanchor.solver.pooled.Layout;
import io.reanchor.solver.pooled.Needs;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Iterated late acceptance. Each round kicks the best plan, changes its structure until that stops helping, and then
 * polishes it session by session.
 */
public final class LocalSearch {
    private static final int LATE_ACCEPTANCE = 5;
    private static final int STRUCTURE_PATIENCE = 400;
    private static final int POLISH_PATIENCE = 1_500;

    /** Only a plan this close to the best is worth polishing. */
    private static final double PROMISING = 1.015;

    private static final double WORK_PER_BATCH = 1e-3;
    private static final double WORK_PER_POLISH = 0.05;

    /** After a pool fails to pack, instances are taken to hold this much of what they were. */
    private static final double PACKING_ALLOWANCE = 0.98;

    private final SolverFactory<Roster> factory;
    private final List<Cohort> cohorts;
    private final Needs needs;
    private final long[] usableMicroCpu;
    private final SplittableRandom random;
    private final StructureMoves structure;
    private Allocation best;
    private double work;
    private long moves;
    private long rounds;

    /** Building a factory reads the domain by reflection, so one serves all searches, from the first that needs it. */
    private static final class Shared {
        static final SolverFactory<Roster> FACTORY = SolverFactory.create(config());
    }

    /** Starts from a valid allocation. */
    public LocalSearch(Allocation start, List<Cohort> cohorts, long seed) {
        this(start, cohorts, seed, Shared.FACTORY);
    }

    LocalSearch(Allocation start, List<Cohort> cohorts, long seed, SolverFactory<Roster> factory) {
        this.factory = factory;
        this.cohorts = cohorts;
        best = start;
        needs = new Needs(start.workload.estate, cohorts);
        usableMicroCpu = needs.usableMicroCpu.clone();
        random = new SplittableRandom(seed);
        structure = new StructureMoves(needs, random);
    }

    static SolverConfig config() {
        return new SolverConfig()
                .withEnvironmentMode(EnvironmentMode.NO_ASSERT)
                .withSolutionClass(Roster.class)
                .withEntityClasses(Batch.class)
                .withScoreDirectorFactory(
                        new ScoreDirectorFactoryConfig().withIncrementalScoreCalculatorClass(Tally.class))
                .withPhases(new LocalSearchPhaseConfig()
                        .withMoveSelectorConfig(
                                new MoveIteratorFactoryConfig().withMoveIteratorFactoryClass(MoveSource.Factory.class))
                        .withAcceptorConfig(new LocalSearchAcceptorConfig().withLateAcceptanceSize(LATE_ACCEPTANCE))
                        .withForagerConfig(new LocalSearchForagerConfig().withAcceptedCountLimit(1)));
    }

    public Allocation run(Budget budget) {
        while (!cohorts.isEmpty() && !spent(budget)) {
            round(budget);
            rounds++;
        }
        return best;
    }

    public Map<String, Long> counts() {
        return Map.of("moves", moves, "rounds", rounds);
    }

    private boolean spent(Budget budget) {
        return work >= budget.work() || budget.expired();
    }

    private void round(Budget budget) {
        Tariff tariff =
                new Tariff(best.workload, usableMicroCpu, best.standing().cost());
        List<Batch> batches = Roster.batches(tariff, cohorts, best);
        Draft draft = new Draft(tariff, batches);
        draft.follow(batches);
        Reassignment kick = rounds == 0 ? null : structure.kick(draft, budget);
        if (kick != null) {
            kick.applyTo(batches);
        }
        work += 1 + batches.size() * WORK_PER_BATCH;
        if (budget.expired()) {
            return;
        }
        Budget restructuring = budget.share(0.9);
        Roster roster =
                descend(draft, batches, () -> restructure(draft, restructuring), restructuring, STRUCTURE_PATIENCE);
        boolean promising = draft.rejected() > 0
                || standing(draft).cost() < PROMISING * best.standing().cost();
        if (promising && !spent(budget)) {
            roster = descend(draft, roster.batches, () -> polish(draft), budget, POLISH_PATIENCE);
        }
        // A kick or a smaller allowance for packing can break a rule that the descents then fail to mend.
        if (requireNonNull(roster.score).isFeasible() && standing(draft).beats(best.standing())) {
            adopt(draft, budget);
        }
    }

    /** Leaves the draft at the best roster found. */
    private Roster descend(
            Draft draft, List<Batch> from, Supplier<@Nullable Reassignment> attempts, Budget budget, int patience) {
        Roster roster = new Descent(factory.buildSolver(), draft, attempts, () -> spent(budget), patience).run(from);
        draft.follow(roster.batches);
        return roster;
    }

    private Allocation.Standing standing(Draft draft) {
        int leftOut = best.workload.sessions - needs.sessions;
        return new Allocation.Standing(
                leftOut + draft.rejected(), draft.estate.cost(draft.counts()) + draft.sessionsCost());
    }

    private @Nullable Reassignment restructure(Draft draft, Budget budget) {
        Reassignment move = structure.attempt(draft, budget);
        work += Math.max(0.2, structure.lastScope() * WORK_PER_BATCH);
        moves++;
        return move;
    }

    private Reassignment polish(Draft draft) {
        work += WORK_PER_POLISH;
        moves++;
        return RuinAndRecreate.attempt(draft, random);
    }

    /** Packs the draft onto real instances, and keeps the result if it is still the best. */
    private void adopt(Draft draft, Budget budget) {
        Layout layout = new Layout(best.workload, draft.counts());
        for (int position = 0; position < draft.batches.size(); position++) {
            if (draft.chosen(position) != Draft.NONE) {
                Choice choice = draft.choice(position);
                draft.batches.get(position).sessions.forEach(session -> layout.set(session, choice));
            }
        }
        Allocation packed = layout.pack(Layout.Seating.ANY, budget);
        if (packed.standing().beats(best.standing())) {
            best = packed;
        }
        layout.unpackedRoles().stream()
                .forEach(role -> usableMicroCpu[role] =
                        Math.max(needs.largestMicroCpu[role], (long) (usableMicroCpu[role] * PACKING_ALLOWANCE)));
    }
}

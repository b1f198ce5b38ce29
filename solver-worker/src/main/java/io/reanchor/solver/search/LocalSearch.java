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
import io.reanchor.solver.core.SearchLimit;
import io.reanchor.solver.pooled.ChainPlacement;
import io.reanchor.solver.pooled.PooledPlacement;
import io.reanchor.solver.pooled.RoleDemand;
import io.reanchor.solver.pooled.SessionClass;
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

    private final SolverFactory<PlacementSolution> factory;
    private final List<SessionClass> classes;
    private final RoleDemand demand;
    private final long[] usableMicroCpu;
    private final SplittableRandom random;
    private final StructureMoves structure;
    private Allocation best;
    private double work;
    private long moves;
    private long rounds;

    /** Building a factory reads the domain by reflection, so one serves all searches, from the first that needs it. */
    private static final class Shared {
        static final SolverFactory<PlacementSolution> FACTORY = SolverFactory.create(config());
    }

    /** Starts from a valid allocation. */
    public LocalSearch(Allocation start, List<SessionClass> classes, long seed) {
        this(start, classes, seed, Shared.FACTORY);
    }

    LocalSearch(Allocation start, List<SessionClass> classes, long seed, SolverFactory<PlacementSolution> factory) {
        this.factory = factory;
        this.classes = classes;
        best = start;
        demand = new RoleDemand(start.indexed.substrate, classes);
        usableMicroCpu = demand.usableMicroCpu.clone();
        random = new SplittableRandom(seed);
        structure = new StructureMoves(demand, random);
    }

    static SolverConfig config() {
        return new SolverConfig()
                .withEnvironmentMode(EnvironmentMode.NO_ASSERT)
                .withSolutionClass(PlacementSolution.class)
                .withEntityClasses(SessionBatch.class)
                .withScoreDirectorFactory(
                        new ScoreDirectorFactoryConfig().withIncrementalScoreCalculatorClass(IncrementalScore.class))
                .withPhases(new LocalSearchPhaseConfig()
                        .withMoveSelectorConfig(
                                new MoveIteratorFactoryConfig().withMoveIteratorFactoryClass(MoveSource.Factory.class))
                        .withAcceptorConfig(new LocalSearchAcceptorConfig().withLateAcceptanceSize(LATE_ACCEPTANCE))
                        .withForagerConfig(new LocalSearchForagerConfig().withAcceptedCountLimit(1)));
    }

    public Allocation run(SearchLimit limit) {
        while (!classes.isEmpty() && !spent(limit)) {
            round(limit);
            rounds++;
        }
        return best;
    }

    public Map<String, Long> counts() {
        return Map.of("moves", moves, "rounds", rounds);
    }

    private boolean spent(SearchLimit limit) {
        return work >= limit.work() || limit.expired();
    }

    private void round(SearchLimit limit) {
        ScoreScale scale =
                new ScoreScale(best.indexed, usableMicroCpu, best.standing().cost());
        List<SessionBatch> batches = PlacementSolution.batches(scale, classes, best);
        Draft draft = new Draft(scale, batches);
        draft.follow(batches);
        Reassignment kick = rounds == 0 ? null : structure.kick(draft, limit);
        if (kick != null) {
            kick.applyTo(batches);
        }
        work += 1 + batches.size() * WORK_PER_BATCH;
        if (limit.expired()) {
            return;
        }
        SearchLimit restructuring = limit.share(0.9);
        PlacementSolution solution =
                descend(draft, batches, () -> restructure(draft, restructuring), restructuring, STRUCTURE_PATIENCE);
        boolean promising = draft.rejected() > 0
                || standing(draft).cost() < PROMISING * best.standing().cost();
        if (promising && !spent(limit)) {
            solution = descend(draft, solution.batches, () -> polish(draft), limit, POLISH_PATIENCE);
        }
        // A kick or a smaller allowance for packing can break a rule that the descents then fail to mend.
        if (requireNonNull(solution.score).isFeasible() && standing(draft).beats(best.standing())) {
            adopt(draft, limit);
        }
    }

    /** Leaves the draft at the best solution found. */
    private PlacementSolution descend(
            Draft draft,
            List<SessionBatch> from,
            Supplier<@Nullable Reassignment> attempts,
            SearchLimit limit,
            int patience) {
        PlacementSolution solution =
                new Descent(factory.buildSolver(), draft, attempts, () -> spent(limit), patience).run(from);
        draft.follow(solution.batches);
        return solution;
    }

    private Allocation.Standing standing(Draft draft) {
        int leftOut = best.indexed.sessions - demand.sessions;
        return new Allocation.Standing(
                leftOut + draft.rejected(), draft.substrate.cost(draft.counts()) + draft.sessionsCost());
    }

    private @Nullable Reassignment restructure(Draft draft, SearchLimit limit) {
        Reassignment move = structure.attempt(draft, limit);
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
    private void adopt(Draft draft, SearchLimit limit) {
        PooledPlacement layout = new PooledPlacement(best.indexed, draft.counts());
        for (int position = 0; position < draft.batches.size(); position++) {
            if (draft.chosen(position) != Draft.NONE) {
                ChainPlacement choice = draft.choice(position);
                draft.batches.get(position).sessions.forEach(session -> layout.set(session, choice));
            }
        }
        Allocation packed = layout.pack(PooledPlacement.InstanceChoice.ANY, limit);
        if (packed.standing().beats(best.standing())) {
            best = packed;
        }
        layout.unpackedRoles().stream()
                .forEach(role -> usableMicroCpu[role] =
                        Math.max(demand.largestMicroCpu[role], (long) (usableMicroCpu[role] * PACKING_ALLOWANCE)));
    }
}

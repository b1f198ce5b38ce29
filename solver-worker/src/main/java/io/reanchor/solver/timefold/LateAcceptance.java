package io.reanchor.solver.timefold;

import ai.timefold.solver.core.api.solver.Solver;
import ai.timefold.solver.core.api.solver.SolverFactory;
import ai.timefold.solver.core.config.heuristic.selector.move.factory.MoveIteratorFactoryConfig;
import ai.timefold.solver.core.config.localsearch.LocalSearchPhaseConfig;
import ai.timefold.solver.core.config.localsearch.decider.acceptor.LocalSearchAcceptorConfig;
import ai.timefold.solver.core.config.localsearch.decider.forager.LocalSearchForagerConfig;
import ai.timefold.solver.core.config.solver.EnvironmentMode;
import ai.timefold.solver.core.config.solver.SolverConfig;
import ai.timefold.solver.core.config.solver.monitoring.MonitoringConfig;
import io.reanchor.solver.search.LocalSearch;
import io.reanchor.solver.search.SearchSpace;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Runs the local search under Timefold, which scores each neighbour by the constraints and may accept a worse one. */
public final class LateAcceptance {
    /** A neighbour is accepted if it is no worse than the working plan was so many steps ago. */
    private static final int LATENESS = 4;

    /** Neighbours that are dearer by more than this share of an instance's cost are not worth scoring. */
    private static final double TOLERANCE = 0.2;

    /** What the constraints take to score one batch, in the meter's steps. */
    private static final long SCORING_STEPS = 1_500;

    private final SearchSpace space;
    private final LocalSearch search;
    private final Solver<PlacementSolution> solver;

    /** Whether the search stands on a neighbour that is still to be kept or discarded. */
    private boolean undecided;

    /** Building a factory reads the domain by reflection, so one serves all searches, from the first that needs it. */
    private static final class Shared {
        static final SolverFactory<PlacementSolution> FACTORY = SolverFactory.create(config());
    }

    LateAcceptance(SearchSpace space, LocalSearch search, SolverFactory<PlacementSolution> factory) {
        this.space = space;
        this.search = search;
        solver = factory.buildSolver();
    }

    /** Goes on from the search's first plan until the limit. */
    public static void run(SearchSpace space, LocalSearch search) {
        if (!space.meter.spent() && !space.batches.isEmpty()) {
            new LateAcceptance(space, search, Shared.FACTORY).solve();
        }
        search.finish();
    }

    static SolverConfig config() {
        return new SolverConfig()
                .withEnvironmentMode(EnvironmentMode.NO_ASSERT)
                .withMonitoringConfig(new MonitoringConfig().withSolverMetricList(List.of()))
                .withSolutionClass(PlacementSolution.class)
                .withEntityClasses(PlannedBatch.class, PlannedPool.class)
                .withConstraintProviderClass(PlacementConstraints.class)
                .withPhases(new LocalSearchPhaseConfig()
                        .withMoveSelectorConfig(new MoveIteratorFactoryConfig()
                                .withMoveIteratorFactoryClass(NeighbourMove.Factory.class))
                        .withAcceptorConfig(new LocalSearchAcceptorConfig().withLateAcceptanceSize(LATENESS))
                        .withForagerConfig(new LocalSearchForagerConfig().withAcceptedCountLimit(1)));
    }

    /** The best solution by Timefold's score. */
    PlacementSolution solve() {
        space.meter.add(SCORING_STEPS * space.batches.size());
        return solver.solve(PlacementSolution.of(
                ProblemFacts.around(space.substrate, search.cost()),
                space.batches,
                search::placement,
                search::instances,
                this::step));
    }

    /** A step ends with the first move that is accepted, so a new step means that the last move was. */
    private Iterator<NeighbourMove> step(PlacementSolution working) {
        if (undecided) {
            search.keep();
            undecided = false;
        }
        return Stream.generate(() -> next(working)).iterator();
    }

    private NeighbourMove next(PlacementSolution working) {
        if (undecided) {
            search.discard();
        }
        int[] moved = search.propose(TOLERANCE);
        undecided = moved != null;
        if (moved == null) {
            solver.terminateEarly();
            return new NeighbourMove(working, search, new int[0]);
        }
        space.meter.add(SCORING_STEPS * (moved.length + 10));
        return new NeighbourMove(working, search, moved);
    }
}

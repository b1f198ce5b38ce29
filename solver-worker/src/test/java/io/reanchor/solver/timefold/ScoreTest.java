package io.reanchor.solver.timefold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.timefold.solver.core.api.solver.SolverFactory;
import ai.timefold.solver.core.config.solver.EnvironmentMode;
import io.reanchor.model.Problem;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.solver.RandomProblems;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.PlacementWriter;
import io.reanchor.solver.core.SearchLimit;
import io.reanchor.solver.core.WorkMeter;
import io.reanchor.solver.search.LocalSearch;
import io.reanchor.solver.search.PlanLog;
import io.reanchor.solver.search.SearchSpace;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class ScoreTest {
    private static final SolverFactory<PlacementSolution> ASSERTING =
            SolverFactory.create(LateAcceptance.config().withEnvironmentMode(EnvironmentMode.FULL_ASSERT));

    @Property(tries = 30, seed = "1", shrinking = ShrinkingMode.OFF)
    void timefoldsBestScoreIsWhatTheCheckerMakesOfTheBestPlan(@ForAll long seed) {
        // Sessions of one size always pack, so the plan is the solution that Timefold scored.
        Problem problem = RandomProblems.withSessionsOfSize(RandomProblems.of(seed, 6, 40, 2), 2);
        IndexedProblem indexed = new IndexedProblem(problem, new NetworkIndex(problem.network()));
        SearchSpace space = new SearchSpace(indexed, seed, new WorkMeter(new SearchLimit(null, 150, () -> false)));
        PlanLog log = new PlanLog();
        LocalSearch search = new LocalSearch(space, log);
        search.start(true);
        if (space.batches.isEmpty()) {
            return;
        }

        PlacementSolution best = new LateAcceptance(space, search, ASSERTING).solve();
        search.finish();

        int hopeless = indexed.sessions - space.batches.size();
        double objective = PlanChecker.check(problem, PlacementWriter.write(log.latest()))
                .cost()
                .objective();
        double scored =
                (double) -best.score.softScore() / best.batches.get(0).facts.pointsPerCost();
        assertThat(best.score.hardScore()).isZero();
        assertThat(hopeless - best.score.mediumScore()).isEqualTo(log.latest().unplaced());
        assertThat(scored).isCloseTo(objective, within(1e-6));
    }
}

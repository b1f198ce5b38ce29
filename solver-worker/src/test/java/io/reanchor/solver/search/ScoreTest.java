package io.reanchor.solver.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore;
import ai.timefold.solver.core.api.solver.SolutionManager;
import ai.timefold.solver.core.api.solver.SolverFactory;
import ai.timefold.solver.core.config.score.director.ScoreDirectorFactoryConfig;
import ai.timefold.solver.core.config.solver.EnvironmentMode;
import ai.timefold.solver.core.config.solver.SolverConfig;
import io.reanchor.model.Demand;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.solver.RandomProblems;
import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.PlacementWriter;
import io.reanchor.solver.core.SearchLimit;
import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.dpc.Dpc;
import io.reanchor.solver.pooled.SessionClass;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class ScoreTest {
    private static final SearchLimit BRIEF = SearchLimit.of(null, 40, () -> false);
    private static final SolutionManager<PlacementSolution, HardMediumSoftLongScore> BY_RULES = SolutionManager.create(
            SolverFactory.<PlacementSolution>create(LocalSearch.config().withScoreDirectorFactory(rules())));

    private static ScoreDirectorFactoryConfig rules() {
        return new ScoreDirectorFactoryConfig().withConstraintProviderClass(PlacementConstraints.class);
    }

    private static Allocation start(Problem problem) {
        IndexedProblem indexed = new IndexedProblem(problem, new NetworkIndex(problem.network()));
        return new Dpc(new Allocation(indexed), Dpc.Method.CAUTIOUS, BRIEF).reconfigure(100, 0, 1);
    }

    private static PlacementSolution solution(Allocation allocation) {
        ScoreScale scale = new ScoreScale(allocation.indexed, allocation.indexed.substrate.roleMicroCpu, 1);
        return new PlacementSolution(
                scale,
                solution -> Collections.emptyIterator(),
                PlacementSolution.batches(scale, SessionClass.of(allocation), allocation));
    }

    @Property(tries = 12, seed = "1")
    void theCalculatorAgreesWithTheConstraintsUnderFullAssert(@ForAll long seed) {
        Allocation start = start(RandomProblems.of(seed, 6, 40, 2));
        SolverConfig config = LocalSearch.config().withEnvironmentMode(EnvironmentMode.FULL_ASSERT);
        config.getScoreDirectorFactoryConfig().setAssertionScoreDirectorFactory(rules());

        Allocation best = new LocalSearch(start, SessionClass.of(start), seed, SolverFactory.create(config)).run(BRIEF);

        assertThat(start.standing().beats(best.standing())).isFalse();
    }

    @Property(tries = 100, seed = "2")
    void theyAgreeWhereRulesAreBrokenToo(@ForAll long seed) {
        PlacementSolution solution = solution(start(RandomProblems.of(seed, 4, 40, 1)));
        Substrate substrate = solution.scale.substrate;
        Random random = new Random(seed);
        for (SessionBatch batch : solution.batches) {
            SessionProfile profile = batch.sessionClass.profile;
            int[] sites = random.ints(profile.chain.size(), 0, substrate.sites).toArray();
            if (IntStream.range(0, sites.length)
                    .allMatch(f -> substrate.route(profile.source(f, sites), sites[f], 0) != null)) {
                batch.choiceNumber = solution.scale.catalog.number(profile, sites, new int[sites.length]);
            }
        }
        IncrementalScore tally = new IncrementalScore();
        tally.resetWorkingSolution(solution);

        assertThat(BY_RULES.update(solution)).isEqualTo(tally.calculateScore());
    }

    @Property(tries = 100, seed = "3")
    void theConstraintsPriceAValidPlanAsTheCheckerDoes(@ForAll long seed) {
        // With sessions of the least size, each pool in use has one instance however it is packed.
        Problem random = RandomProblems.of(seed, 4, 10, 2);
        List<Session> sessions = random.sessions().stream()
                .map(s -> new Session(s.id(), s.device(), s.cell(), tiny(s.demand()), s.instances()))
                .toList();
        Problem problem =
                new Problem(random.network(), random.weights(), random.instances(), sessions, random.anticipation());
        Allocation allocation = start(problem);

        HardMediumSoftLongScore score = BY_RULES.update(solution(allocation));

        assertThat(score.hardScore()).isZero();
        assertThat((double) score.softScore() / -1e12)
                .isCloseTo(
                        PlanChecker.check(problem, PlacementWriter.write(allocation))
                                .cost()
                                .objective(),
                        within(1e-9));
    }

    private static Demand tiny(Demand demand) {
        return new Demand(
                demand.chain(),
                1,
                demand.kbps(),
                demand.budgetNanos(),
                demand.routingCost(),
                demand.reassignmentCost());
    }
}

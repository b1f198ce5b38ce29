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
import io.reanchor.solver.core.Budget;
import io.reanchor.solver.core.Estate;
import io.reanchor.solver.core.PlacementWriter;
import io.reanchor.solver.core.Profile;
import io.reanchor.solver.core.Workload;
import io.reanchor.solver.dpc.Dpc;
import io.reanchor.solver.pooled.Cohort;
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
    private static final Budget BRIEF = Budget.of(null, 40, () -> false);
    private static final SolutionManager<Roster, HardMediumSoftLongScore> BY_RULES = SolutionManager.create(
            SolverFactory.<Roster>create(LocalSearch.config().withScoreDirectorFactory(rules())));

    private static ScoreDirectorFactoryConfig rules() {
        return new ScoreDirectorFactoryConfig().withConstraintProviderClass(Rules.class);
    }

    private static Allocation start(Problem problem) {
        Workload workload = new Workload(problem, new NetworkIndex(problem.network()));
        return new Dpc(new Allocation(workload), Dpc.Method.CAUTIOUS, BRIEF).reconfigure(100, 0, 1);
    }

    private static Roster roster(Allocation allocation) {
        Tariff tariff = new Tariff(allocation.workload, allocation.workload.estate.roleMicroCpu, 1);
        return new Roster(
                tariff,
                roster -> Collections.emptyIterator(),
                Roster.batches(tariff, Cohort.of(allocation), allocation));
    }

    @Property(tries = 12, seed = "1")
    void theCalculatorAgreesWithTheConstraintsUnderFullAssert(@ForAll long seed) {
        Allocation start = start(RandomProblems.of(seed, 6, 40, 2));
        SolverConfig config = LocalSearch.config().withEnvironmentMode(EnvironmentMode.FULL_ASSERT);
        config.getScoreDirectorFactoryConfig().setAssertionScoreDirectorFactory(rules());

        Allocation best = new LocalSearch(start, Cohort.of(start), seed, SolverFactory.create(config)).run(BRIEF);

        assertThat(start.standing().beats(best.standing())).isFalse();
    }

    @Property(tries = 100, seed = "2")
    void theyAgreeWhereRulesAreBrokenToo(@ForAll long seed) {
        Roster roster = roster(start(RandomProblems.of(seed, 4, 40, 1)));
        Estate estate = roster.tariff.estate;
        Random random = new Random(seed);
        for (Batch batch : roster.batches) {
            Profile profile = batch.cohort.profile;
            int[] sites = random.ints(profile.chain.size(), 0, estate.sites).toArray();
            if (IntStream.range(0, sites.length)
                    .allMatch(f -> estate.route(profile.source(f, sites), sites[f], 0) != null)) {
                batch.choiceNumber = roster.tariff.catalog.number(profile, sites, new int[sites.length]);
            }
        }
        Tally tally = new Tally();
        tally.resetWorkingSolution(roster);

        assertThat(BY_RULES.update(roster)).isEqualTo(tally.calculateScore());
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

        HardMediumSoftLongScore score = BY_RULES.update(roster(allocation));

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

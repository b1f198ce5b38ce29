package io.reanchor.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.load.Feed;
import io.reanchor.load.scenario.Scenario;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Problem;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.schemas.totals.Totals;
import io.reanchor.solver.Proposal;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solver;
import io.reanchor.solver.Solvers;
import io.reanchor.stream.policy.CustomScheduler;
import io.reanchor.stream.policy.Decision;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class SimulationTest {
    private static final Simulation HOUR = Simulation.ofSeeds(
            seed -> Feed.of(new Scenario(Scenario.Kind.COMMUTE, seed, 100, Duration.ofHours(1), 1, null)));

    /** The built-in reactive scheduler, written again. */
    public static final class AboveTheta implements CustomScheduler {
        @Override
        public Decision decide(Window window) {
            return new Decision(window.violations() > window.theta(), "As reactive does.");
        }
    }

    /** The greedy baseline under another name. */
    public static final class Borrowed implements Solver {
        @Override
        public String name() {
            return "borrowed";
        }

        @Override
        public Proposal propose(Problem problem, NetworkIndex index, SolveOptions options) {
            return Solvers.named("greedy").propose(problem, index, options);
        }
    }

    @Test
    void aSchedulerAndASolverPlugInAsObjectsOrByClassName() {
        List<RunResult> runs = HOUR.compare(List.of(
                NamedPolicy.of("reactive+solver=greedy"),
                NamedPolicy.of("mine", AboveTheta::new).withSolver(new Borrowed()),
                NamedPolicy.of(AboveTheta.class.getName() + "+solver=" + Borrowed.class.getName())));

        assertThat(runs.get(0).totals().reconfigurations()).isPositive();
        assertThat(runs).extracting(RunResult::totals).containsOnly(runs.get(0).totals());
        assertThat(runs.get(1).windows()).extracting(QosWindow::getScheduler).containsOnly("mine");
        assertThat(runs.get(2).plans().get(0).plan().solver()).isEqualTo("borrowed");
    }

    @Test
    void eachPlanComesWithTheProblemThatItSolves() {
        RunResult run = HOUR.run(NamedPolicy.of("periodic+period=20m"));

        assertThat(run.windows()).hasSize(60);
        assertThat(run.plans())
                .extracting(applied -> applied.update().getPurpose())
                .containsExactly(Purpose.first_placement, Purpose.scheduled, Purpose.scheduled, Purpose.scheduled);
        assertThat(run.plans())
                .allMatch(applied -> PlanChecker.check(
                                applied.problem(), applied.plan().placement())
                        .valid());
    }

    @Test
    void resultsComeSeedBySeedWhateverTheThreads() {
        List<NamedPolicy> policies = List.of(NamedPolicy.of("osr"), NamedPolicy.of("never"));
        List<RunResult> alone = HOUR.withSeeds(2).withThreads(1).withoutPlans().compare(policies);

        assertThat(alone)
                .extracting(RunResult::seed, run -> run.policy().name())
                .containsExactly(tuple(1L, "osr"), tuple(1L, "never"), tuple(2L, "osr"), tuple(2L, "never"));
        assertThat(HOUR.withSeeds(2).withThreads(4).withoutPlans().compare(policies))
                .isEqualTo(alone);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "com.example.Missing | is not on the class path",
                "java.lang.String | does not implement io.reanchor.stream.policy.CustomScheduler",
                "io.reanchor.stream.policy.CustomScheduler | needs a public constructor",
                "osr+solver=java.lang.String | does not implement io.reanchor.solver.Solver",
                "ors | is not a scheduler"
            })
    void aClassThatCannotBeUsedIsRefusedWithTheCause(String policy, String cause) {
        assertThatThrownBy(() -> NamedPolicy.of(policy))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aSchedulerThatThrowsStopsTheRunAndIsNamed() {
        NamedPolicy broken = NamedPolicy.of("broken", () -> window -> {
            throw new ArithmeticException("a slip");
        });

        assertThatThrownBy(() -> HOUR.run(broken))
                .hasMessageContaining("the scheduler broken failed at")
                .hasRootCauseMessage("a slip");
    }

    @Test
    void reanchoringAloneHasFarFewerViolationsAndMovesThanThePapersRuleAndInterruptsNobody() {
        Simulation morning =
                Simulation.of(Feed.of(new Scenario(Scenario.Kind.COMMUTE, 7, 400, Duration.ofHours(3), 1, null)));
        List<RunResult> runs =
                morning.withoutPlans().compare(List.of(NamedPolicy.of("osr"), NamedPolicy.of("reanchor")));
        Totals paper = runs.get(0).totals();
        Totals reanchored = runs.get(1).totals();

        assertThat(reanchored.secondsOverBudget()).isLessThan(paper.secondsOverBudget() / 5);
        assertThat(reanchored.sessionsMoved()).isPositive().isLessThan(paper.sessionsMoved() / 5);
        assertThat(List.of(paper.interruptions(), reanchored.interruptions(), reanchored.failedPlans()))
                .containsOnly(0L);
    }
}

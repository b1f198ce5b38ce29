package io.reanchor.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reanchor.model.Placement;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.check.Placements;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.model.check.Verdict;
import io.reanchor.model.route.NetworkIndex;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class SolverPropertiesTest {
    private static final SolveOptions BRIEF = SolveOptions.DEFAULT.withWorkLimit(400);

    @Property(tries = 150, seed = "1")
    void exactFindsAndProvesWhatBruteForceFinds(@ForAll long seed) {
        Problem problem = seed % 3 == 0 ? RandomProblems.of(seed, 3, 5, 2) : RandomProblems.of(seed, 3, 7, 1);
        BruteForce best = new BruteForce(problem);

        Plan plan = Solvers.solve("exact", problem, SolveOptions.DEFAULT);

        assertThat(plan.placement().rejected()).hasSize(best.rejections);
        assertThat(plan.cost().objective()).isCloseTo(best.objective, within(1e-6));
        assertThat(plan.lowerBound()).isBetween(best.objective - 1e-5, best.objective + 1e-9);
        assertThat(plan.optimal()).isTrue();
    }

    @Property(tries = 20, seed = "2")
    void everyPlanIsValidIsPricedAsByTheCheckerAndIsNotBelowTheBound(@ForAll long seed) {
        Problem problem = RandomProblems.of(seed, 5, 20, 3);
        Plan exact = Solvers.solve("exact", problem, SolveOptions.DEFAULT.withWorkLimit(1_500));

        for (BuiltIn solver : BuiltIn.values()) {
            SolverRun run = new SolverRun(
                    problem,
                    new NetworkIndex(problem.network()),
                    BRIEF.withSeed(seed).withReleasePercent(Math.floorMod(seed, 3) * 50));
            Placement placement = run.solve(solver).placement();

            Verdict verdict = PlanChecker.check(problem, placement);
            assertThat(verdict.faults()).isEmpty();
            assertThat(run.objective())
                    .as(solver.label())
                    .isCloseTo(verdict.cost().objective(), within(1e-9));
            int fewerRejections =
                    exact.placement().rejected().size() - placement.rejected().size();
            if (fewerRejections >= 0) {
                assertThat(run.objective()).as(solver.label()).isGreaterThanOrEqualTo(exact.lowerBound() - 1e-9);
            }
            assertThat(exact.optimal() && fewerRejections > 0)
                    .as(solver + " places more than the optimum")
                    .isFalse();
        }
    }

    @Property(tries = 300, seed = "3")
    void theHeuristicsKeepEveryRuleInLargerProblems(@ForAll long seed) {
        Problem problem = RandomProblems.of(seed, 8, 120, 3);

        for (String solver : List.of("dpc", "greedy", "sorted-greedy")) {
            Plan plan = Solvers.solve(solver, problem, BRIEF.withReleasePercent(Math.floorMod(seed, 101)));

            assertThat(PlanChecker.check(problem, plan.placement()).faults()).isEmpty();
            assertThat(plan.placement().rejected())
                    .noneMatch(rejection -> rejection.reason().isBlank());
        }
    }

    @Property(tries = 200, seed = "4")
    void keepingThePlacedChangesNothingInAValidPlacement(@ForAll long seed) {
        Problem problem = RandomProblems.of(seed, 6, 60, 1);
        Placement valid = Solvers.solve("dpc", problem, BRIEF).placement();
        List<List<String>> places = Placements.instancesBySession(problem, valid);
        List<Session> sessions = new ArrayList<>();
        for (Session session : problem.sessions()) {
            sessions.add(new Session(
                    session.id(), session.device(), session.cell(), session.demand(), places.get(sessions.size())));
        }

        Plan plan = Solvers.solve(
                "dpc",
                new Problem(problem.network(), problem.weights(), valid.instances(), sessions),
                BRIEF.withKeepPlaced(true));

        assertThat(plan.placement().sessions()).containsAll(valid.sessions());
        assertThat(plan.placement().instances()).containsAll(valid.instances());
    }

    @Property(tries = 150, seed = "6")
    void theSearchKeepsEveryRuleInLargerProblems(@ForAll long seed) {
        Problem problem = RandomProblems.of(seed, 10, 80, 3);

        Placement placement = Solvers.named("auto")
                .propose(problem, new NetworkIndex(problem.network()), BRIEF.withWorkLimit(Math.floorMod(seed, 300)))
                .placement();

        assertThat(PlanChecker.check(problem, placement).faults()).isEmpty();
    }

    @Property(tries = 12, seed = "7")
    void moreWorkNeverGivesAWorsePlanOrBound(@ForAll long seed) {
        Problem problem = RandomProblems.of(seed, 20, 60, 1);
        Plan less = Solvers.solve("auto", problem, BRIEF);

        Plan more = Solvers.solve("auto", problem, BRIEF.withWorkLimit(1_600));

        int rejected = less.placement().rejected().size();
        assertThat(more.placement().rejected()).hasSizeLessThanOrEqualTo(rejected);
        if (more.placement().rejected().size() == rejected) {
            assertThat(more.cost().objective()).isLessThanOrEqualTo(less.cost().objective() + 1e-9);
            assertThat(more.lowerBound()).isGreaterThanOrEqualTo(less.lowerBound());
        }
    }

    @Property(tries = 4, seed = "5")
    void aLimitByWorkRepeatsExactly(@ForAll long seed) {
        Problem problem = RandomProblems.of(seed, 6, 30, 2);

        for (String solver : Solvers.names()) {
            assertThat(Solvers.solve(solver, problem, BRIEF))
                    .usingRecursiveComparison()
                    .ignoringFields("solveMillis")
                    .isEqualTo(Solvers.solve(solver, problem, BRIEF));
        }
    }
}

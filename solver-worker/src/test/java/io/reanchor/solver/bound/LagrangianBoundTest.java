package io.reanchor.solver.bound;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.solver.RandomProblems;
import io.reanchor.solver.RingCity;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solvers;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SearchLimit;
import io.reanchor.solver.core.WorkMeter;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class LagrangianBoundTest {
    private static LagrangianBound raised(Problem problem, double target) {
        WorkMeter meter = new WorkMeter(new SearchLimit(null, 2_000, () -> false));
        LagrangianBound bound =
                new LagrangianBound(new IndexedProblem(problem, new NetworkIndex(problem.network())), meter);
        while (!bound.finished() && !meter.spent()) {
            bound.raise(target);
        }
        return bound;
    }

    @Test
    void itComesCloseToTheOptimumOfARing() {
        double optimum = RingCity.optimum();

        assertThat(raised(RingCity.of(60, 1), 1.2 * optimum).value()).isBetween(0.98 * optimum, optimum);
    }

    @Property(tries = 100, seed = "1", shrinking = ShrinkingMode.OFF)
    void noPlanIsBelowItHoweverHighItAims(@ForAll long seed) {
        Problem problem = RandomProblems.of(seed, 5, 14, 2);
        Plan plan = Solvers.solve("auto", problem, SolveOptions.DEFAULT.withWorkLimit(50));

        LagrangianBound bound = raised(problem, 2 * plan.cost().objective());

        if (plan.placement().sessions().size() == bound.sessions()) {
            assertThat(bound.value()).isLessThanOrEqualTo(plan.cost().objective());
        }
    }
}

package io.reanchor.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reanchor.model.Plan;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest {
    @ParameterizedTest
    @CsvSource({"auto, 1", "auto, 100", "timefold, 1"})
    void theSearchesFindTheOptimumOfAWideRing(String solver, int sessionsPerCell) {
        Plan plan = Solvers.solve(solver, RingCity.of(45, sessionsPerCell), SolveOptions.DEFAULT);

        assertThat(plan.cost().total()).isCloseTo(RingCity.optimum(), within(1e-12));
    }

    @Test
    void aRingTooWideForTheExactSearchGetsAPlanAndABoundNearItsOptimum() {
        Plan plan = Solvers.solve("auto", RingCity.of(300, 1), SolveOptions.DEFAULT);

        assertThat(plan.cost().total()).isBetween(RingCity.optimum() - 1e-12, 1.1 * RingCity.optimum());
        assertThat(plan.lowerBound()).isBetween(0.95 * RingCity.optimum(), RingCity.optimum());
    }

    @ParameterizedTest
    @ValueSource(strings = {"timefold", "exact", "auto"})
    void withNoTimeAtAllEverySessionStillGetsItsPlace(String solver) {
        Plan plan = Solvers.solve(solver, RingCity.of(100, 20), SolveOptions.DEFAULT.withTimeLimit(Duration.ZERO));

        assertThat(plan.placement().sessions()).hasSize(2_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"timefold", "exact", "auto"})
    void aSearchCanBeCancelledHalfWay(String solver) {
        AtomicInteger polls = new AtomicInteger();
        SolveOptions options = SolveOptions.DEFAULT
                .withTimeLimit(Duration.ofDays(1))
                .withCancellation(() -> polls.incrementAndGet() > 100);

        Plan plan = Solvers.solve(solver, RandomProblems.of(1, 12, 300, 2), options);

        assertThat(polls.get()).isGreaterThan(100);
        assertThat(plan.optimal()).isFalse();
    }
}

package io.reanchor.cli.bench.solvers;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solvers;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** Measures how the time that {@code auto} needs for a good plan grows with a city's area. */
final class Area {
    private static final double NEAR = 1.03;
    private static final int SEEDS = 5;

    private static final double FIRST_LIMIT_MILLIS = 20;
    private static final double LIMIT_GROWTH = 1.2;

    private final Duration longRun;
    private final boolean moved;
    private final MarkdownTable table;

    /** @param moved whether to plan for sessions that have moved, or else a first placement */
    Area(Duration longRun, boolean moved, PrintWriter out) {
        this.longRun = longRun;
        this.moved = moved;
        table = new MarkdownTable(
                out,
                "`auto`, on " + (moved ? "sessions that have moved:" : "a first placement:"),
                "sites",
                "sessions",
                String.format(Locale.ROOT, "cost after %.1f s", longRun.toMillis() / 1e3),
                "proven gap",
                "time to within 3 %",
                "against the row above");
    }

    void run(List<Integer> siteCounts) {
        double previous = 0;
        for (int sites : siteCounts) {
            Problem problem = Problems.city(sites, 1, moved);
            Plan best = solve(problem, 0, longRun);

            double millis = millisToApproach(problem, best);
            table.row(
                    "%,d | %,d | %.4f | %.1f %% | %,.0f ms | %s",
                    sites,
                    problem.sessions().size(),
                    best.cost().total(),
                    100 * (best.cost().total() / requireNonNull(best.lowerBound()) - 1),
                    millis,
                    previous == 0 ? "" : String.format(Locale.ROOT, "%.1f times", millis / previous));
            previous = millis;
        }
    }

    /** Raises the time limit until most seeds come near the best plan, and returns their mean time from start to plan. */
    private double millisToApproach(Problem problem, Plan best) {
        for (double limit = FIRST_LIMIT_MILLIS; limit < (double) longRun.toMillis(); limit *= LIMIT_GROWTH) {
            DoubleSummaryStatistics hits = new DoubleSummaryStatistics();
            for (int seed = 1; seed - 1 - hits.getCount() <= SEEDS / 2; seed++) {
                Plan plan = solve(problem, seed, Duration.ofMillis((long) limit));
                if (plan.placement().rejected().size()
                                <= best.placement().rejected().size()
                        && plan.cost().total() <= NEAR * best.cost().total()) {
                    hits.accept(plan.solveMillis());
                }
                if (hits.getCount() > SEEDS / 2) {
                    return hits.getAverage();
                }
            }
        }
        return best.solveMillis();
    }

    private static Plan solve(Problem problem, long seed, Duration limit) {
        return Solvers.solve(
                "auto", problem, SolveOptions.DEFAULT.withSeed(seed).withTimeLimit(limit));
    }
}

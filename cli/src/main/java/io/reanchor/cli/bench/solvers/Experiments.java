package io.reanchor.cli.bench.solvers;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.Weights;
import io.reanchor.model.check.Placements;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solvers;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The experiments of the paper's section 5.2. */
final class Experiments {
    private static final int OPTIMUM_TIME_FACTOR = 20;

    private final int count;
    private final List<Integer> sizes;
    private final PrintWriter out;

    Experiments(int count, int maxSessions, PrintWriter out) {
        this.count = count;
        this.out = out;
        sizes = Stream.of(50, 100, 200, 1_000)
                .filter(size -> size <= maxSessions)
                .toList();
    }

    /** Figures 6 and 7. */
    void quality(Duration timeLimit) {
        MarkdownTable table = new MarkdownTable(
                out,
                "Cost above the optimum (above `exact`'s bound where it has no proof), under weight set 2:",
                "sessions",
                "solver",
                "mean",
                "worst",
                "step-backs",
                "proven optimal",
                "mean time");
        for (int size : sizes) {
            List<Problem> problems = problems(size, Weights.SET_2);
            List<Plan> optima = solve(
                    "exact", problems, SolveOptions.DEFAULT.withTimeLimit(timeLimit.multipliedBy(OPTIMUM_TIME_FACTOR)));
            for (String solver : List.of("greedy", "sorted-greedy", "dpc-basic", "dpc", "timefold", "exact")) {
                SolveOptions options = SolveOptions.DEFAULT.withTimeLimit(solver.equals("timefold") ? timeLimit : null);
                List<Plan> plans = solver.equals("exact") ? optima : solve(solver, problems, options);
                DoubleSummaryStatistics gaps = IntStream.range(0, count)
                        .mapToDouble(i -> 100
                                * (plans.get(i).cost().total()
                                                / requireNonNull(optima.get(i).lowerBound())
                                        - 1))
                        .summaryStatistics();
                table.row(
                        "%,d | `%s` | %.2f %% | %.2f %% | %.1f | %d of %d | %,.0f ms",
                        size,
                        solver,
                        gaps.getAverage(),
                        gaps.getMax(),
                        mean(plans, plan -> plan.counts().getOrDefault("stepBacks", 0L)),
                        plans.stream().filter(Plan::optimal).count(),
                        count,
                        mean(plans, Plan::solveMillis));
            }
        }
    }

    /** Figures 3 and 4. */
    void release() {
        MarkdownTable table = new MarkdownTable(
                out,
                "`dpc-basic` by P_r: mean cost, and the share of sessions moved:",
                "sessions",
                "weights",
                "0",
                "30",
                "50",
                "70",
                "100");
        for (int size : sizes) {
            for (int set = 1; set <= 2; set++) {
                List<Problem> problems = problems(size, set == 1 ? Weights.SET_1 : Weights.SET_2);
                String cells = IntStream.of(0, 30, 50, 70, 100)
                        .mapToObj(percent ->
                                solve("dpc-basic", problems, SolveOptions.DEFAULT.withReleasePercent(percent)))
                        .map(plans -> String.format(
                                Locale.ROOT,
                                "%.4f, %.0f %%",
                                mean(plans, plan -> plan.cost().total()),
                                IntStream.range(0, count)
                                                .map(i -> Placements.sessionsMoved(
                                                        problems.get(i),
                                                        plans.get(i).placement()))
                                                .sum()
                                        * 100.0
                                        / count
                                        / size))
                        .collect(Collectors.joining(" | "));
                table.row("%,d | set %d | %s", size, set, cells);
            }
        }
    }

    /** Figure 5, with five seeds for each problem as there. */
    void attempts() {
        MarkdownTable table = new MarkdownTable(
                out,
                "The fall in mean cost by improvement attempts, under weight set 2:",
                "sessions",
                "1",
                "5",
                "10",
                "15");
        for (int size : sizes) {
            List<Problem> problems = problems(size, Weights.SET_2);
            double basic = meanCost(problems, 0);
            String cells = IntStream.of(1, 5, 10, 15)
                    .mapToObj(attempts ->
                            String.format(Locale.ROOT, "%.1f %%", 100 * (1 - meanCost(problems, attempts) / basic)))
                    .collect(Collectors.joining(" | "));
            table.row("%,d | %s", size, cells);
        }
    }

    private static double meanCost(List<Problem> problems, int attempts) {
        List<Plan> plans = IntStream.rangeClosed(1, 5)
                .mapToObj(seed -> solve(
                        "dpc", problems, SolveOptions.DEFAULT.withSeed(seed).withImprovementAttempts(attempts)))
                .flatMap(List::stream)
                .toList();
        return mean(plans, plan -> plan.cost().total());
    }

    private List<Problem> problems(int size, Weights weights) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(seed -> Problems.paper(size, seed, weights))
                .toList();
    }

    private static List<Plan> solve(String solver, List<Problem> problems, SolveOptions options) {
        return problems.stream()
                .map(problem -> Solvers.solve(solver, problem, options))
                .toList();
    }

    private static double mean(List<Plan> plans, ToDoubleFunction<Plan> figure) {
        return plans.stream().mapToDouble(figure).average().orElseThrow();
    }
}

package io.reanchor.cli.bench.solvers;

import io.reanchor.load.layout.PaperSizes;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solvers;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** Times {@code dpc-basic} from problem to checked plan with its actions. */
final class Speed {
    private static final int WARM_UP_RUNS = 200;
    private static final int WIDE_SESSIONS = 100_000;

    private final int maxSessions;
    private final MarkdownTable table;

    Speed(int maxSessions, PrintWriter out) {
        this.maxSessions = maxSessions;
        table = new MarkdownTable(
                out,
                "`dpc-basic`, warmed up, in a heap of " + (Runtime.getRuntime().maxMemory() >> 20) + " MiB:",
                "network",
                "sessions",
                "instances",
                "rejected",
                "median time",
                "against the row above");
    }

    void run() {
        int smallest = Math.min(PaperSizes.SESSIONS, maxSessions);
        Problem warmUp = Problems.crowded(smallest, false);
        IntStream.range(0, WARM_UP_RUNS).forEach(run -> Solvers.solve("dpc-basic", warmUp, SolveOptions.DEFAULT));
        for (boolean moreInstances : new boolean[] {false, true}) {
            double previous = 0;
            for (long sessions = smallest; sessions <= Math.min(maxSessions, 1_000_000); sessions *= 10) {
                String name = moreInstances ? "paper's city, more instances" : "paper's city, larger instances";
                previous = measure(name, Problems.crowded((int) sessions, moreInstances), previous);
            }
        }
        if (maxSessions >= WIDE_SESSIONS) {
            measure("200 sites, 5,000 cells", Problems.wide(WIDE_SESSIONS), 0);
        }
    }

    private double measure(String network, Problem problem, double previousMillis) {
        int sessions = problem.sessions().size();
        double[] millis = new double[Math.max(3, Math.min(51, 200_000 / sessions)) | 1];
        int rejected = 0;
        for (int run = 0; run < millis.length; run++) {
            Plan plan = Solvers.solve("dpc-basic", problem, SolveOptions.DEFAULT);
            millis[run] = plan.solveMillis();
            rejected = plan.placement().rejected().size();
        }
        Arrays.sort(millis);
        double median = millis[millis.length / 2];
        String ratio = previousMillis == 0 ? "" : String.format(Locale.ROOT, "%.1f times", median / previousMillis);
        table.row(
                "%s | %,d | %,d | %,d | %,.1f ms | %s",
                network, sessions, problem.instances().size(), rejected, median, ratio);
        return median;
    }
}

package examples.library;

import io.reanchor.model.Action;
import io.reanchor.model.Cell;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Units;
import io.reanchor.model.Weights;
import io.reanchor.model.check.Placements;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solvers;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * Reanchor as a library: a tram has driven away from its anchor, and a solver says what to do. After {@code ./mvnw
 * package}, run it from the project's root:
 *
 * <pre>java -cp "$(cat cli/target/classpath)" examples/library/PlanATown.java</pre>
 */
public final class PlanATown {
    public static void main(String[] args) {
        Network town = new Network(
                "town",
                Units.nanos(500),
                Units.nanos(100),
                1,
                List.of(Role.of(Role.PSA, Units.microCpu(2), Units.nanos(50))),
                List.of(),
                List.of(Site.of("west", null, Units.microCpu(8)), Site.of("east", null, Units.microCpu(8))),
                List.of(Cell.of("harbour", null), Cell.of("station", null)),
                List.of(link("harbour", "west", 10), link("west", "east", 120), link("station", "east", 10)));
        Demand control = Demand.of("direct", Units.microCpu(0.1), Units.kbps(10), Units.nanos(950));
        Problem problem = new Problem(
                town,
                Weights.SET_2,
                List.of(new Instance("psa-1", Role.PSA, "west")),
                List.of(new Session("tram-7", "tram-7", "station", control, List.of("psa-1"))));

        PlanChecker.check(problem, Placements.current(problem)).faults().forEach(System.out::println);

        Plan plan = Solvers.solve("auto", problem, SolveOptions.DEFAULT.withTimeLimit(Duration.ofSeconds(30)));

        System.out.printf(Locale.ROOT, "cost %.4f, optimal: %s%n", plan.cost().total(), plan.optimal());
        for (Action action : plan.actions()) {
            System.out.println(action.kind() + " " + action.site());
        }
    }

    private static Link link(String a, String b, double delayMicros) {
        return new Link(a, b, Units.nanos(delayMicros), Units.kbps(10_000));
    }
}

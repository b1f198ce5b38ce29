import io.reanchor.load.Feed;
import io.reanchor.load.scenario.Scenario;
import io.reanchor.schemas.totals.Totals;
import io.reanchor.simulation.NamedPolicy;
import io.reanchor.simulation.RunResult;
import io.reanchor.simulation.Simulation;
import io.reanchor.stream.policy.CustomScheduler;
import io.reanchor.stream.policy.Decision;
import java.time.Duration;
import java.util.List;

/**
 * Compares a scheduler of its own with the paper's, on two hours of a commuter city. After {@code ./mvnw package}:
 *
 * <pre>java -cp "$(cat cli/target/classpath)" examples/library/CompareMyScheduler.java</pre>
 */
public final class CompareMyScheduler {
    /** Reconfigures once the violations since the last reconfiguration add up to five times what is tolerated. */
    public static final class Accumulating implements CustomScheduler {
        private int sum;

        @Override
        public Decision decide(Window window) {
            sum += window.violations();
            return new Decision(sum > 5 * window.theta(), "Violations add up to " + sum + ".");
        }

        @Override
        public void reconfigured(int sessionsMoved, double cost) {
            sum = 0;
        }
    }

    public static void main(String[] args) {
        Scenario city = new Scenario(Scenario.Kind.COMMUTE, 1, 300, Duration.ofHours(2), 1, null);
        List<NamedPolicy> policies = List.of(NamedPolicy.of("osr"), NamedPolicy.of("mine", Accumulating::new));
        for (RunResult run : Simulation.of(Feed.of(city)).compare(policies)) {
            Totals totals = run.totals();
            System.out.printf(
                    "%s: %d reconfigurations, %d violations, %d sessions moved%n",
                    run.policy().name(), totals.reconfigurations(), totals.violationWindows(), totals.sessionsMoved());
        }
    }
}

package io.reanchor.load.importer;

import io.reanchor.load.layout.PaperSizes;
import io.reanchor.model.Demand;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a device's track becomes sessions.
 *
 * @param hysteresisMetres how much nearer another cell must be for a handover
 * @param reachMetres a position further than this from every cell is out of coverage
 * @param silence how long a device goes unseen before its session closes; null to suit the kind of trace
 * @param demands what each session draws from, with equal chance
 * @param crowd how many devices are made up where there is no trace
 * @param crowdDuration for how long they move
 */
public record SessionRules(
        double hysteresisMetres,
        double reachMetres,
        @Nullable Duration silence,
        List<Demand> demands,
        long seed,
        int crowd,
        Duration crowdDuration) {
    public static final SessionRules DEFAULT =
            new SessionRules(50, 10_000, null, PaperSizes.DEMANDS, 1, 200, Duration.ofHours(1));

    public SessionRules {
        demands = List.copyOf(demands);
    }
}

package io.reanchor.solver;

import io.reanchor.model.Cell;
import io.reanchor.model.Demand;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import java.util.ArrayList;
import java.util.List;

/**
 * A wide problem whose optimum is known. Sites lie on a ring, 20 us apart, each 10 us from its own cell. A cell's
 * sessions take 0.4 CPU in all and reach two sites each way, so the best plan has one full instance on every fifth site.
 */
public final class RingCity {
    private RingCity() {}

    /** The number of sites must be a multiple of 5. */
    public static Problem of(int sites, int sessionsPerCell) {
        List<Site> servers = new ArrayList<>();
        List<Cell> cells = new ArrayList<>();
        List<Link> links = new ArrayList<>();
        List<Session> sessions = new ArrayList<>();
        Demand demand = Demand.of("direct", 400_000 / sessionsPerCell, 1, 800_000);
        for (int i = 0; i < sites; i++) {
            servers.add(Site.of("s" + i, null, 8_000_000));
            cells.add(Cell.of("c" + i, null));
            links.add(new Link("c" + i, "s" + i, 10_000, 1_000_000));
            links.add(new Link("s" + i, "s" + (i + 1) % sites, 20_000, 1_000_000));
            for (int each = 0; each < sessionsPerCell; each++) {
                String id = "u" + sessions.size();
                sessions.add(new Session(id, id, "c" + i, demand, List.of()));
            }
        }
        List<Role> roles = List.of(new Role("psa", 2_000_000, 50_000, sites, 1, 1, 1));
        Network ring = new Network("ring", 500_000, 100_000, 1, roles, List.of(), servers, cells, links);
        return new Problem(ring, new Weights(0.4, 0, 0.4, 0, 0.02, 0), List.of(), sessions);
    }

    /** A fifth of the sites and of the instances, and a mean delay of 10 + (40 + 20 + 0 + 20 + 40) / 5 us. */
    public static double optimum() {
        return 0.4 / 5 + 0.4 / 5 + 0.02 * 0.34;
    }
}

package io.reanchor.stream;

import io.reanchor.model.Cell;
import io.reanchor.model.Cost;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import io.reanchor.model.Plan;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.Request;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A network whose latencies can be worked out in the head: sites s0 to s4 in a row, 20 µs apart, each with a cell 10 µs
 * away. A direct session n sites from its anchor takes 720 + 40n µs, so a budget of 760 µs allows one site's distance.
 */
public final class Street {
    public static final int SITES = 5;
    public static final long START = Instant.parse("2026-01-05T08:00:00Z").toEpochMilli();
    public static final Demand DIRECT = Demand.of("direct", 500_000, 10_000, 760_000);

    private Street() {}

    /** The name prefixes the cells too, so that two streets can be two regions. */
    public static Network named(String name) {
        List<Site> sites = new ArrayList<>();
        List<Cell> cells = new ArrayList<>();
        List<Link> links = new ArrayList<>();
        for (int i = 0; i < SITES; i++) {
            sites.add(Site.of("s" + i, null, 40_000_000));
            cells.add(Cell.of(name + i, null));
            links.add(new Link(name + i, "s" + i, 10_000, 1_000_000));
            if (i > 0) {
                links.add(new Link("s" + (i - 1), "s" + i, 20_000, 1_000_000));
            }
        }
        List<Role> roles = Stream.of(Role.PSA, Role.I_UPF, Role.MI_UPF)
                .map(role -> Role.of(role, 2_000_000, 50_000))
                .toList();
        return new Network(name, 500_000, 100_000, 1, roles, List.of(), sites, cells, links);
    }

    public static Network withLinks(Network network, UnaryOperator<Stream<Link>> change) {
        return new Network(
                network.name(),
                network.ranRttNanos(),
                network.dataNetworkNanos(),
                network.pathsPerPair(),
                network.roles(),
                network.customChains(),
                network.sites(),
                network.cells(),
                change.apply(network.links().stream()).toList());
    }

    public static long at(double seconds) {
        return START + Math.round(seconds * 1_000);
    }

    /** The session has its device's name. */
    public static Event opened(double seconds, String device, String cell, String... instances) {
        return new Event.Opened(at(seconds), device, device, cell, DIRECT, List.of(instances));
    }

    public static Event moved(double seconds, String device, String cell) {
        return new Event.Moved(at(seconds), device, cell);
    }

    public static Event closed(double seconds, String device) {
        return new Event.Closed(at(seconds), device, device);
    }

    public static Instance psa(String id, int site) {
        return new Instance(id, Role.PSA, "s" + site);
    }

    /** A solver for direct sessions: each is anchored at its cell's own site, or rejected if that site is down. */
    public static Answer anchorAtHome(Request request) {
        Network network = request.problem().network();
        Set<Instance> instances = new LinkedHashSet<>();
        List<Assignment> placed = new ArrayList<>();
        List<Rejection> rejected = new ArrayList<>();
        int[] count = new int[SITES];
        for (Session session : request.problem().sessions()) {
            int site = Integer.parseInt(session.cell().substring(network.name().length()));
            if (network.sites().get(site).microCpu() == 0) {
                rejected.add(new Rejection(session.id(), "its site is down"));
            } else {
                Instance instance = psa("psa-" + site + "-" + count[site]++ / 4, site);
                instances.add(instance);
                placed.add(new Assignment(session.id(), List.of(instance.id())));
            }
        }
        return answer(request, new Placement(List.copyOf(instances), placed, rejected));
    }

    public static Answer answer(Request request, Placement placement) {
        return Answer.of(
                request,
                new Plan(placement, new Cost(0.25, 0, 0, 0, 0, 0, 0), List.of(), "test", null, false, 0, Map.of()));
    }
}

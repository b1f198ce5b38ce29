package io.reanchor.cli.bench.solvers;

import static java.util.Objects.requireNonNull;

import io.reanchor.load.layout.Backhaul;
import io.reanchor.load.layout.PaperSizes;
import io.reanchor.load.scenario.Scenario;
import io.reanchor.model.Cell;
import io.reanchor.model.Event;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Position;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import io.reanchor.model.check.Placements;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solvers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The benchmark's problems: sessions are placed for the first time, and then they move. */
final class Problems {
    static final int SESSIONS_PER_SITE = 35;

    private static final Duration DRIFT = Duration.ofMinutes(30);
    private static final int WIDE_SPARE_INSTANCES = 200;
    private static final int CELLS_PER_SITE = 17;

    private static final double CELL_METRES = 500;

    private Problems() {}

    /** The paper's setting: its city and demands, 30 minutes after the first placement. */
    static Problem paper(int sessions, long seed, Weights weights) {
        Scenario scenario = new Scenario(Scenario.Kind.PAPER, seed, sessions, DRIFT);
        List<Session> first = new ArrayList<>();
        Map<String, String> cells = new HashMap<>();
        scenario.events().forEachRemaining(event -> {
            if (event instanceof Event.Opened opened) {
                first.add(new Session(
                        opened.session(), opened.device(), requireNonNull(opened.cell()), opened.demand(), List.of()));
            } else if (event instanceof Event.Moved moved) {
                cells.put(moved.device(), moved.cell());
            }
        });
        return drifted(
                scenario.networks().get(0),
                weights,
                first,
                session -> cells.getOrDefault(session.device(), session.cell()));
    }

    /**
     * The paper's city with any number of sessions, no fuller than with its 1,000.
     *
     * @param moreInstances whether sites hold more instances; otherwise they hold as many, each larger
     */
    static Problem crowded(int sessions, boolean moreInstances) {
        Network city = new Scenario(Scenario.Kind.PAPER, 1, 1, DRIFT).networks().get(0);
        int growth = PaperSizes.growth(sessions);
        return scattered(
                network(
                        city.roles().stream()
                                .map(role -> Role.of(
                                        role.name(),
                                        role.microCpu() * (moreInstances ? 1 : growth),
                                        role.processingNanos()))
                                .toList(),
                        city.sites().stream()
                                .map(site -> site.withMicroCpu(site.microCpu() * growth))
                                .toList(),
                        city.cells(),
                        city.links().stream()
                                .map(link -> new Link(link.a(), link.b(), link.delayNanos(), link.kbps() * growth))
                                .toList()),
                sessions);
    }

    /** 200 sites and 5,000 cells on 20 km by 20 km, with as much CPU for each session as the paper's city has. */
    static Problem wide(int sessions) {
        SplittableRandom random = new SplittableRandom(1);
        Supplier<Position> anywhere = () -> new Position.Planar(random.nextDouble(20_000), random.nextDouble(20_000));
        int growth = PaperSizes.growth(sessions * 13L / 200);
        List<Site> sites = IntStream.range(0, 200)
                .mapToObj(i -> Site.of("site-" + i, anywhere.get(), PaperSizes.SITE_MICRO_CPU * growth))
                .toList();
        List<Cell> cells = IntStream.range(0, 5_000)
                .mapToObj(i -> Cell.of("cell-" + i, anywhere.get()))
                .toList();
        Backhaul backhaul = new Backhaul(5, 1.4, 5, 3, PaperSizes.LINK_KBPS * growth);
        List<Role> roles = PaperSizes.roles(
                PaperSizes.INSTANCE_MICRO_CPU,
                PaperSizes.PROCESSING_NANOS,
                PaperSizes.DEMANDS,
                sessions,
                WIDE_SPARE_INSTANCES);
        return scattered(network(roles, sites, cells, links(backhaul, sites, cells)), sessions);
    }

    /**
     * A square city of any area at one density: 17 cells and 35 sessions for each site, and sites about 2 km apart.
     *
     * @param moved whether the sessions have been placed and have since gone up to 1.5 km each way
     */
    static Problem city(int siteCount, long seed, boolean moved) {
        SplittableRandom random = new SplittableRandom(seed);
        int side = (int) Math.round(Math.sqrt(CELLS_PER_SITE * siteCount));
        List<Cell> cells = IntStream.range(0, side * side)
                .mapToObj(i -> Cell.of(
                        "cell-" + i,
                        new Position.Planar(CELL_METRES * (i % side), CELL_METRES * Math.floorDiv(i, side))))
                .toList();
        DoubleSupplier anywhere = () -> random.nextDouble(CELL_METRES * (side - 1));
        List<Site> sites = IntStream.range(0, siteCount)
                .mapToObj(i -> Site.of(
                        "site-" + i,
                        new Position.Planar(anywhere.getAsDouble(), anywhere.getAsDouble()),
                        PaperSizes.SITE_MICRO_CPU))
                .toList();
        int sessions = SESSIONS_PER_SITE * siteCount;
        Network network = network(
                PaperSizes.roles(
                        PaperSizes.INSTANCE_MICRO_CPU,
                        PaperSizes.PROCESSING_NANOS,
                        PaperSizes.DEMANDS,
                        sessions,
                        siteCount),
                sites,
                cells,
                links(new Backhaul(5, 1.4, 5, 3, 4 * PaperSizes.LINK_KBPS), sites, cells));
        IntUnaryOperator step = at -> Math.max(0, Math.min(side - 1, at + random.nextInt(-3, 4)));
        List<Session> first = new ArrayList<>();
        Map<String, String> later = new HashMap<>();
        for (int i = 0; i < sessions; i++) {
            int cell = random.nextInt(cells.size());
            first.add(new Session("u" + i, "u" + i, "cell-" + cell, PaperSizes.draw(random), List.of()));
            later.put("u" + i, "cell-" + (step.applyAsInt(cell / side) * side + step.applyAsInt(cell % side)));
        }
        return moved
                ? drifted(network, Weights.SET_2, first, session -> requireNonNull(later.get(session.id())))
                : new Problem(network, Weights.FIRST_PLACEMENT, List.of(), first);
    }

    private static List<Link> links(Backhaul backhaul, List<Site> sites, List<Cell> cells) {
        return Stream.concat(backhaul.betweenSites(sites).stream(), backhaul.toSites(cells, sites).stream())
                .toList();
    }

    private static Network network(List<Role> roles, List<Site> sites, List<Cell> cells, List<Link> links) {
        return new Network(
                "bench",
                PaperSizes.RAN_RTT_NANOS,
                PaperSizes.DATA_NETWORK_NANOS,
                1,
                roles,
                List.of(),
                sites,
                cells,
                links);
    }

    /** Every session goes from one random cell to another. */
    private static Problem scattered(Network network, int sessions) {
        SplittableRandom random = new SplittableRandom(1);
        Supplier<String> anyCell = () ->
                network.cells().get(random.nextInt(network.cells().size())).id();
        List<Session> first = IntStream.range(0, sessions)
                .mapToObj(i -> "u" + i)
                .map(id -> new Session(id, id, anyCell.get(), PaperSizes.draw(random), List.of()))
                .toList();
        return drifted(network, Weights.SET_2, first, session -> anyCell.get());
    }

    private static Problem drifted(
            Network network, Weights weights, List<Session> first, Function<Session, String> newCell) {
        Problem empty = new Problem(network, Weights.FIRST_PLACEMENT, List.of(), first);
        Placement placement =
                Solvers.solve("dpc-basic", empty, SolveOptions.DEFAULT).placement();
        List<List<String>> instances = Placements.instancesBySession(empty, placement);
        List<Session> moved = IntStream.range(0, first.size())
                .mapToObj(i -> {
                    Session session = first.get(i);
                    return new Session(
                            session.id(), session.device(), newCell.apply(session), session.demand(), instances.get(i));
                })
                .toList();
        return new Problem(network, weights, placement.instances(), moved);
    }
}

package io.reanchor.model.route;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.Cell;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Role;
import io.reanchor.model.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RoutesTest {
    private record Walk(List<String> nodes, long delayNanos) {
        String end() {
            return nodes.get(nodes.size() - 1);
        }
    }

    private static final Comparator<Walk> ORDER = Comparator.comparingLong(Walk::delayNanos)
            .thenComparingInt(walk -> walk.nodes().size())
            .thenComparing(walk -> walk.nodes().toArray(String[]::new), Arrays::compare);

    private static Network network(int pathsPerPair, List<String> sites, List<Link> links) {
        return new Network(
                "n",
                500_000,
                100_000,
                pathsPerPair,
                List.of(Role.of("psa", 1, 50_000), Role.of("i-upf", 1, 30_000), Role.of("mi-upf", 1, 10_000)),
                List.of(),
                sites.stream().map(id -> Site.of(id, null, 1)).toList(),
                List.of(Cell.of("x", null), Cell.of("y", null)),
                links);
    }

    @Property(tries = 300, seed = "1")
    void theAllowedRoutesAreTheFirstOfAllLoopFreePathsWithTiesBrokenByLinksThenIds(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> sites = new ArrayList<>(List.of("a", "b", "c", "d", "e", "f"));
        Collections.shuffle(sites, random);
        List<String> nodes = Stream.concat(sites.stream(), Stream.of("x", "y")).toList();
        List<Link> links = new ArrayList<>();
        for (int site = 0; site < sites.size(); site++) {
            for (int other = site + 1; other < nodes.size(); other++) {
                if (random.nextInt(5) < 2) {
                    links.add(new Link(nodes.get(site), nodes.get(other), random.nextInt(3), 1));
                }
            }
        }
        Network network = network(1 + random.nextInt(5), sites, links);
        NetworkIndex index = new NetworkIndex(network);

        for (String source : nodes) {
            List<Walk> walks = new ArrayList<>();
            walk(new Walk(List.of(source), 0), network, walks);
            assertThat(Arrays.stream(index.routes().nearestSites(index.node(source)))
                            .mapToObj(index::nodeId))
                    .containsExactlyElementsOf(walks.stream()
                            .filter(walk -> sites.contains(walk.end()))
                            .sorted(Comparator.comparingLong(Walk::delayNanos)
                                    .thenComparing(walk -> sites.indexOf(walk.end())))
                            .map(Walk::end)
                            .distinct()
                            .toList());
            for (String site : sites) {
                assertThat(index.routes().allowed(index.node(source), index.site(site)))
                        .map(route -> new Walk(index.nodeIds(route), route.delayNanos()))
                        .isEqualTo(walks.stream()
                                .filter(walk -> walk.end().equals(site))
                                .sorted(ORDER)
                                .limit(network.pathsPerPair())
                                .toList());
            }
        }
    }

    private static void walk(Walk walk, Network network, List<Walk> found) {
        found.add(walk);
        String end = walk.end();
        for (Link link : network.links()) {
            String next = link.a().equals(end) ? link.b() : link.b().equals(end) ? link.a() : end;
            if (!walk.nodes().contains(next) && !next.equals("x") && !next.equals("y")) {
                List<String> longer =
                        Stream.concat(walk.nodes().stream(), Stream.of(next)).toList();
                walk(new Walk(longer, walk.delayNanos() + link.delayNanos()), network, found);
            }
        }
    }

    @Test
    void noPathCrossesACell() {
        NetworkIndex index = new NetworkIndex(
                network(1, List.of("a", "b"), List.of(new Link("a", "x", 1, 1), new Link("x", "b", 2, 1))));

        assertThat(index.routes().delayNanos(index.node("x"), index.site("b"))).isEqualTo(2);
        assertThat(index.routes().delayNanos(index.node("a"), index.site("b"))).isEqualTo(Routes.UNREACHABLE);
    }

    @Test
    void latencyIsThatOfTheSlowestBranchAndRoutingCountsASharedHopInEach() {
        NetworkIndex index = new NetworkIndex(network(1, List.of("a"), List.of()));
        long[] hops = {7_000, 20_000, 11_000};

        assertThat(index.chain("direct").latencyNanos(hops)).isEqualTo(600_000 + 2 * (7_000 + 50_000));
        assertThat(index.chain("relayed").latencyNanos(hops)).isEqualTo(600_000 + 2 * (27_000 + 80_000));
        assertThat(index.chain("branched").latencyNanos(hops)).isEqualTo(600_000 + 2 * (27_000 + 60_000));
        assertThat(index.chain("branched").routingNanos(hops)).isEqualTo(27_000 + 18_000);
    }
}

package io.reanchor.load.scenario;

import static java.util.Objects.requireNonNull;

import io.reanchor.load.layout.PaperSizes;
import io.reanchor.model.Cell;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Position;
import io.reanchor.model.Site;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Copies of one city that fill a rectangle, each a region. Their streets run on across the borders. */
final class RegionGrid {
    /** The share of people whose day out is in the next city. */
    private static final double VISITORS = 0.1;

    private final City city;
    private final int regions;
    private final int columns;
    private final List<Network> networks;

    RegionGrid(City city, int regions, int sessionsEach) {
        this.city = city;
        this.regions = regions;
        int rows = (int) Math.sqrt(regions);
        while (regions % rows != 0) {
            rows--;
        }
        columns = regions / rows;
        Network plan = city.network(sessionsEach);
        networks = IntStream.range(0, regions)
                .mapToObj(region -> copy(plan, region, PaperSizes.growth(sessionsEach)))
                .toList();
    }

    List<Network> networks() {
        return networks;
    }

    Streets streets() {
        int blocks = city.metres() / Corner.BLOCK_METRES;
        return new Streets(
                columns * blocks,
                regions / columns * blocks,
                networks.stream().flatMap(network -> network.cells().stream()).toList());
    }

    /** People are dealt to the regions in turn. */
    Mobility inhabitant(int number, Streets streets, double durationMillis, SplittableRandom random) {
        int home = number % regions;
        int next = home % columns == columns - 1 ? home - 1 : home + 1;
        int destination = regions > 1 && random.nextDouble() < VISITORS ? next : home;
        return city.inhabitant(streets, origin(home), origin(destination), durationMillis, random);
    }

    private Corner origin(int region) {
        int row = region / columns;
        return new Corner(0, 0).offset((double) (region % columns) * city.metres(), (double) row * city.metres());
    }

    private Network copy(Network plan, int region, int growth) {
        String prefix = regions == 1 ? "" : "r" + (region + 1) + "-";
        Corner origin = origin(region);
        return new Network(
                regions == 1 ? plan.name() : plan.name() + "-" + (region + 1),
                plan.ranRttNanos(),
                plan.dataNetworkNanos(),
                plan.pathsPerPair(),
                plan.roles(),
                plan.customChains(),
                plan.sites().stream()
                        .map(site ->
                                Site.of(prefix + site.id(), moved(site.position(), origin), site.microCpu() * growth))
                        .toList(),
                plan.cells().stream()
                        .map(cell -> Cell.of(prefix + cell.id(), moved(cell.position(), origin)))
                        .toList(),
                plan.links().stream()
                        .map(link ->
                                new Link(prefix + link.a(), prefix + link.b(), link.delayNanos(), link.kbps() * growth))
                        .toList());
    }

    private static Position moved(@Nullable Position position, Corner origin) {
        Position.Planar planar = (Position.Planar) requireNonNull(position);
        return new Position.Planar(
                planar.x() + origin.x() * Corner.BLOCK_METRES, planar.y() + origin.y() * Corner.BLOCK_METRES);
    }
}

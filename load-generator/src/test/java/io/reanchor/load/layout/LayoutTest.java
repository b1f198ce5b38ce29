package io.reanchor.load.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reanchor.model.Link;
import io.reanchor.model.Position;
import io.reanchor.model.Site;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LayoutTest {
    @Property(seed = "1", tries = 50)
    void theTreeFindsThePointThatAFullScanFinds(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        // Few distinct coordinates, so that ties are common.
        Supplier<Point> any = () -> new Point(random.nextInt(12), random.nextInt(12), random.nextInt(2));
        List<Point> points = Stream.generate(any).limit(1 + random.nextInt(200)).toList();
        Point target = any.get();

        Point nearest = Collections.min(points, Comparator.comparingDouble(target::metresTo));

        assertThat(new NearestPoint(points).to(target)).isEqualTo(points.indexOf(nearest));
    }

    @Test
    void aMinuteOfArcIsANauticalMileEvenAcrossTheDateLine() {
        Point west = Point.of(new Position.Geographic(0, 180 - 1 / 120.0));
        Point east = Point.of(new Position.Geographic(0, -180 + 1 / 120.0));

        assertThat(west.metresTo(east)).isCloseTo(1_853, within(1.0));
    }

    @Test
    void farGroupsOfSitesAreJoinedAtTheirNearestPair() {
        List<Site> sites = IntStream.of(0, 1_000, 11_000, 12_000)
                .mapToObj(x -> Site.of("s" + x, new Position.Planar(x, 0), 1))
                .toList();

        assertThat(new Backhaul(5, 1, 5, 1, 7).betweenSites(sites))
                .containsExactly(
                        new Link("s0", "s1000", 10_000, 7),
                        new Link("s1000", "s11000", 55_000, 7),
                        new Link("s11000", "s12000", 10_000, 7));
    }
}

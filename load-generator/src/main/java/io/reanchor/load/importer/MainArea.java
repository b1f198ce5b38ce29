package io.reanchor.load.importer;

import io.reanchor.load.layout.Point;
import io.reanchor.model.Position;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Keeps a trace to the one metropolitan area that a region is. A few long journeys, or a receiver that is stuck on a
 * wrong position, would otherwise put sites all over a country.
 */
final class MainArea implements Tracks.Listener {
    /** A trace that stays this near its middle is kept whole. */
    private static final double HARMLESS_METRES = 150_000;

    private static final double LEAST_RADIUS_METRES = 50_000;
    /** The area reaches 2.5 times as far as the circle that holds 90 % of the positions. */
    private static final double CORE_SHARE = 0.9;

    private static final double RADIUS_OVER_CORE = 2.5;
    private static final int MOST_SAMPLED = 20_000;

    private List<Position> sample = new ArrayList<>();
    private long stride = 1;
    private long seen;

    private MainArea() {}

    static Tracks keptOf(Tracks tracks, ImportContext context) {
        MainArea area = new MainArea();
        tracks.play(area);
        if (area.sample.isEmpty()) {
            return tracks;
        }
        List<Point> points = area.sample.stream().map(Point::of).toList();
        Point middle = new Point(
                quantile(points, Point::x, 0.5), quantile(points, Point::y, 0.5), quantile(points, Point::z, 0.5));
        double radius =
                Math.max(LEAST_RADIUS_METRES, RADIUS_OVER_CORE * quantile(points, middle::metresTo, CORE_SHARE));
        DoubleSummaryStatistics metres = new DoubleSummaryStatistics();
        tracks.play((device, time, until, position, origin) ->
                metres.accept(Point.of(position).metresTo(middle)));
        if (metres.getMax() <= Math.max(radius, HARMLESS_METRES)) {
            return tracks;
        }
        String edge = String.format(Locale.ROOT, "%.0f km", radius / 1_000);
        context.assume("The region is the " + edge + " around "
                + Positions.text(middle.position(area.sample.get(0) instanceof Position.Geographic))
                + ", where nearly all of the trace is (--bounds).");
        return new FilteredTracks(
                tracks,
                (index, position) -> Point.of(position).metresTo(middle) > radius,
                "a position over " + edge + " from the middle of the trace (see --bounds)",
                context.drops());
    }

    /** Keeps an even sample: whenever it is full, every other position goes. */
    @Override
    public void at(int device, long time, long until, Position position, long origin) {
        if (seen++ % stride == 0) {
            sample.add(position);
        }
        if (sample.size() == MOST_SAMPLED) {
            sample = IntStream.range(0, MOST_SAMPLED / 2)
                    .mapToObj(i -> sample.get(2 * i))
                    .collect(Collectors.toCollection(ArrayList::new));
            stride *= 2;
        }
    }

    private static double quantile(List<Point> points, ToDoubleFunction<Point> value, double share) {
        return points.stream().mapToDouble(value).sorted().toArray()[(int) (share * points.size())];
    }
}

package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.load.layout.NearestPoint;
import io.reanchor.load.layout.Point;
import io.reanchor.model.Cell;
import io.reanchor.model.Position;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A made-up crowd for cells that came with no trace. Each device keeps heading for some cell near it. */
record SyntheticCrowd(List<Cell> cells, SessionRules rules, long startMillis) implements Tracks {
    private static final double STRIDE_METRES = 1_000;
    private static final double STEP_METRES = 25;
    private static final double LEAST_METRES_PER_SECOND = 1;
    private static final double TOP_METRES_PER_SECOND = 15;
    private static final double PAUSE_MILLIS = 30_000;

    /** The ids, by the devices' numbers. */
    List<String> devices() {
        return IntStream.rangeClosed(1, rules.crowd())
                .mapToObj(number -> "d" + number)
                .toList();
    }

    @Override
    public void play(Listener listener) {
        NearestPoint nearest = new NearestPoint(cells.stream()
                .map(cell -> Point.of(requireNonNull(cell.position())))
                .toList());
        SplittableRandom seeds = new SplittableRandom(rules.seed());
        for (int device = 0; device < rules.crowd(); device++) {
            wander(device, nearest, seeds.split(), listener);
        }
    }

    private void wander(int device, NearestPoint nearest, SplittableRandom random, Listener listener) {
        boolean geographic = cells.get(0).position() instanceof Position.Geographic;
        double end = (double) rules.crowdDuration().toMillis();
        Point from = nearest.point(random.nextInt(cells.size()));
        for (double millis = 0; millis < end; millis += random.nextDouble(PAUSE_MILLIS)) {
            Point to = nearest.point(nearest.to(new Point(
                    from.x() + random.nextGaussian() * STRIDE_METRES,
                    from.y() + random.nextGaussian() * STRIDE_METRES,
                    from.z() + random.nextGaussian() * STRIDE_METRES)));
            double steps = Math.max(1, Math.ceil(from.metresTo(to) / STEP_METRES));
            double stepMillis = from.metresTo(to)
                    / steps
                    / random.nextDouble(LEAST_METRES_PER_SECOND, TOP_METRES_PER_SECOND)
                    * 1_000;
            for (int step = 0; step < steps && millis < end; step++) {
                double share = step / steps;
                Point here = new Point(
                        from.x() + (to.x() - from.x()) * share,
                        from.y() + (to.y() - from.y()) * share,
                        from.z() + (to.z() - from.z()) * share);
                listener.at(device, startMillis + (long) millis, FOREVER, here.position(geographic), MADE_UP);
                millis += stepMillis;
            }
            from = to;
        }
    }
}

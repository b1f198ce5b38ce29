package io.reanchor.load.importer;

import io.reanchor.model.Position;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Fits positions into a picture, with north up and the same scale in both directions. */
final class MapFrame {
    static final int WIDTH = 1_000;
    static final int HEIGHT = 750;

    private static final double FILLED = 0.9;
    private static final double METRES_PER_DEGREE = 111_195;
    private static final double LEAST_METRES = 100;

    private final Position origin;
    private final double middleEast;
    private final double middleNorth;
    private final double metresPerPixel;

    /** There must be at least one position. */
    MapFrame(List<Position> positions) {
        List<Position> northwards = positions.stream()
                .sorted(Comparator.comparingDouble(MapFrame::north))
                .toList();
        origin = northwards.get(northwards.size() / 2);
        DoubleSummaryStatistics easts =
                positions.stream().mapToDouble(this::east).summaryStatistics();
        DoubleSummaryStatistics norths =
                positions.stream().mapToDouble(MapFrame::north).summaryStatistics();
        middleEast = (easts.getMin() + easts.getMax()) / 2;
        middleNorth = (norths.getMin() + norths.getMax()) / 2;
        double width = Math.max(LEAST_METRES, easts.getMax() - easts.getMin());
        metresPerPixel = Math.max(width / WIDTH, (norths.getMax() - norths.getMin()) / HEIGHT) / FILLED;
    }

    /** As {@code x y} in the picture. */
    String point(Position position) {
        return round(WIDTH / 2.0 + (east(position) - middleEast) / metresPerPixel) + " "
                + round(HEIGHT / 2.0 - (north(position) - middleNorth) / metresPerPixel);
    }

    double metresPerPixel() {
        return metresPerPixel;
    }

    /** A position in the thick of the others. */
    Position origin() {
        return origin;
    }

    private double east(Position position) {
        if (position instanceof Position.Geographic place) {
            Position.Geographic middle = origin instanceof Position.Geographic given ? given : place;
            double degrees = Math.IEEEremainder(place.lon() - middle.lon(), 360);
            return degrees * METRES_PER_DEGREE * StrictMath.cos(Math.toRadians(middle.lat()));
        }
        return ((Position.Planar) position).x();
    }

    private static double north(Position position) {
        return position instanceof Position.Geographic place
                ? place.lat() * METRES_PER_DEGREE
                : ((Position.Planar) position).y();
    }

    private static double round(double pixels) {
        return Math.rint(pixels * 100) / 100;
    }
}

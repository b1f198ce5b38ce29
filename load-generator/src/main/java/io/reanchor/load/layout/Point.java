package io.reanchor.load.layout;

import io.reanchor.model.Position;

/** A place in metres. Places on the globe are points in space, so that no latitude or date line distorts them. */
public record Point(double x, double y, double z) {
    private static final double EARTH_RADIUS = 6_371_008.8;

    public static Point of(Position position) {
        if (position instanceof Position.Planar planar) {
            return new Point(planar.x(), planar.y(), 0);
        }
        Position.Geographic place = (Position.Geographic) position;
        double lat = Math.toRadians(place.lat());
        double lon = Math.toRadians(place.lon());
        double ring = EARTH_RADIUS * StrictMath.cos(lat);
        return new Point(ring * StrictMath.cos(lon), ring * StrictMath.sin(lon), EARTH_RADIUS * StrictMath.sin(lat));
    }

    /** The position under this point, to about a tenth of a metre. */
    public Position position(boolean geographic) {
        return geographic
                ? new Position.Geographic(
                        degrees(StrictMath.atan2(z, StrictMath.hypot(x, y))), degrees(StrictMath.atan2(y, x)))
                : new Position.Planar(Math.rint(x * 10) / 10, Math.rint(y * 10) / 10);
    }

    public double metresTo(Point other) {
        return Math.sqrt(squareTo(other));
    }

    double squareTo(Point other) {
        double dx = x - other.x;
        double dy = y - other.y;
        double dz = z - other.z;
        return dx * dx + dy * dy + dz * dz;
    }

    double along(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    private static double degrees(double radians) {
        return Math.rint(Math.toDegrees(radians) * 1e6) / 1e6;
    }
}

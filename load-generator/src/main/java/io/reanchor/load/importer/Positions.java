package io.reanchor.load.importer;

import io.reanchor.model.Position;
import java.util.Locale;

/** Reads one position, by the same rules in every format. */
final class Positions {
    static final double MOST_METRES = 1e8;

    private Positions() {}

    /** For a message. */
    static String text(Position position) {
        return position instanceof Position.Geographic place
                ? String.format(
                        Locale.ROOT,
                        "%.4f %s %.4f %s",
                        Math.abs(place.lat()),
                        place.lat() < 0 ? "S" : "N",
                        Math.abs(place.lon()),
                        place.lon() < 0 ? "W" : "E")
                : String.format(
                        Locale.ROOT,
                        "x %.0f y %.0f",
                        ((Position.Planar) position).x(),
                        ((Position.Planar) position).y());
    }

    static Position read(boolean geographic, String east, String north, Numbers numbers) {
        if (east.isEmpty() || north.isEmpty()) {
            throw new BadRow("a blank position", "");
        }
        double x = numbers.parse(east, geographic);
        double y = numbers.parse(north, geographic);
        if (Double.isNaN(x) || Double.isNaN(y)) {
            throw new BadRow("a position that is not a plain number", Double.isNaN(x) ? east : north);
        }
        if (!geographic) {
            if (Math.abs(x) > MOST_METRES || Math.abs(y) > MOST_METRES) {
                throw new BadRow("a position more than 100,000 km out", east + " " + north);
            }
            return new Position.Planar(x, y);
        }
        if (x == 0 && y == 0) {
            throw new BadRow("the position 0/0", "");
        }
        if (Math.abs(y) > 90 || Math.abs(x) > 180) {
            throw new BadRow("a position off the globe (are lat and lon swapped?)", north + " " + east);
        }
        return new Position.Geographic(y, x);
    }
}

package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Position;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;

/** The box around some planar positions. Map programs call longitude and latitude x and y, and the box gives that away. */
final class BoundingBox {
    private static final double LEAST_METRES = 3;

    private final DoubleSummaryStatistics x = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics y = new DoubleSummaryStatistics();

    void add(Position position) {
        if (position instanceof Position.Planar planar) {
            x.accept(planar.x());
            y.accept(planar.y());
        }
    }

    void refuseDegreesAsMetres(Path file) {
        double width = Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin());
        if (width > 0 && width < LEAST_METRES && Math.abs(x.getAverage()) <= 180 && Math.abs(y.getAverage()) <= 180) {
            throw new BadInputException(
                    file + ": x and y are read as metres, but all lie within " + ImportContext.plain(LEAST_METRES)
                            + " m of each other. If they are degrees, give --columns lon=x,lat=y.");
        }
    }
}

package io.reanchor.load.importer;

import io.reanchor.load.layout.Point;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Cell;
import io.reanchor.model.Position;
import io.reanchor.model.file.Limits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/** Lays a cell on each square of a grid that a trace visits. */
final class CellGrid {
    private static final double METRES_PER_DEGREE = 111_195;

    private record Square(long row, long column) {}

    private CellGrid() {}

    static List<Cell> over(Tracks tracks, double spacing) {
        SortedMap<Square, Position> centres =
                new TreeMap<>(Comparator.comparingLong(Square::row).thenComparingLong(Square::column));
        tracks.play((device, time, until, position, origin) -> {
            if (position instanceof Position.Planar planar) {
                Square square =
                        new Square((long) Math.floor(planar.y() / spacing), (long) Math.floor(planar.x() / spacing));
                centres.putIfAbsent(
                        square, new Position.Planar(middle(square.column(), spacing), middle(square.row(), spacing)));
            } else if (position instanceof Position.Geographic place) {
                double height = spacing / METRES_PER_DEGREE;
                long row = (long) Math.floor(place.lat() / height);
                double lat = Math.max(-90, Math.min(90, middle(row, height)));
                double width = Math.min(360, height / StrictMath.cos(Math.toRadians(lat)));
                centres.computeIfAbsent(
                        new Square(row, (long) Math.floor(place.lon() / width)),
                        square -> Point.of(new Position.Geographic(lat, middle(square.column(), width)))
                                .position(true));
            }
            if (centres.size() > Limits.CELLS) {
                throw new BadInputException("A grid over the trace needs more than the limit of " + Limits.CELLS
                        + " cells. Raise --cell-spacing, or import one metropolitan area.");
            }
        });
        List<Cell> cells = new ArrayList<>();
        centres.values()
                .forEach(centre ->
                        cells.add(Cell.of(String.format(Locale.ROOT, "cell-%03d", cells.size() + 1), centre)));
        return cells;
    }

    private static double middle(long index, double size) {
        return ((double) index + 0.5) * size;
    }
}

package io.reanchor.load.scenario;

import static java.util.Objects.requireNonNull;

import io.reanchor.load.layout.NearestPoint;
import io.reanchor.load.layout.Point;
import io.reanchor.model.Cell;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A grid of streets, and the nearest cell at every ten metres of them. */
final class Streets {
    /** The stretches of a block's side, each of which lies in one cell. */
    static final int STRETCHES = 10;

    private final int width;
    private final int height;
    private final List<Cell> cells;
    private final NearestPoint nearest;
    private final int[] cornerCells;
    /** For the street east and the street north of each corner: the cells along it, once somebody has needed them. */
    private final int[] @Nullable [] streetCells;

    /** The sizes are in blocks. */
    Streets(int width, int height, List<Cell> cells) {
        this.width = width;
        this.height = height;
        this.cells = cells;
        nearest = new NearestPoint(cells.stream()
                .map(cell -> Point.of(requireNonNull(cell.position())))
                .toList());
        cornerCells = new int[(width + 1) * (height + 1)];
        for (int y = 0; y <= height; y++) {
            for (int x = 0; x <= width; x++) {
                cornerCells[index(x, y)] = nearestCell(x, y);
            }
        }
        streetCells = new int[2 * cornerCells.length][];
    }

    boolean contains(int x, int y) {
        return x >= 0 && x <= width && y >= 0 && y <= height;
    }

    /** The corner itself, or the nearest one that exists. */
    Corner within(Corner corner) {
        return new Corner(Math.max(0, Math.min(width, corner.x())), Math.max(0, Math.min(height, corner.y())));
    }

    String cellId(int cell) {
        return cells.get(cell).id();
    }

    int cellAt(int x, int y) {
        return cornerCells[index(x, y)];
    }

    /** The cell so many stretches before the corner (x, y), for someone who comes to it heading (dx, dy). */
    int cellBefore(int x, int y, int dx, int dy, int stretches) {
        int fromX = Math.min(x, x - dx);
        int fromY = Math.min(y, y - dy);
        int street = 2 * index(fromX, fromY) + Math.abs(dy);
        int[] along = streetCells[street];
        if (along == null) {
            along = IntStream.rangeClosed(0, STRETCHES)
                    .map(i -> nearestCell(
                            fromX + (double) Math.abs(dx) * i / STRETCHES,
                            fromY + (double) Math.abs(dy) * i / STRETCHES))
                    .toArray();
            streetCells[street] = along;
        }
        return along[dx + dy > 0 ? STRETCHES - stretches : stretches];
    }

    private int index(int x, int y) {
        return y * (width + 1) + x;
    }

    private int nearestCell(double x, double y) {
        return nearest.to(new Point(x * Corner.BLOCK_METRES, y * Corner.BLOCK_METRES, 0));
    }
}

package io.reanchor.load.scenario;

import java.util.SplittableRandom;

/**
 * A mobility model: how one device moves through the streets, block by block. A subclass chooses the way at each
 * corner, and this class finds the handovers along it.
 */
abstract class Mobility {
    static final double TOP_METRES_PER_SECOND = 15;

    final Streets streets;
    final SplittableRandom random;

    /** The corner reached, or being walked to, and when, in milliseconds from the start. */
    int x;

    int y;
    double millis;
    /** The heading. */
    int dx;

    int dy;

    private double stretchMillis;
    private int stretchesLeft;
    private int cell;

    Mobility(Streets streets, Corner start, SplittableRandom random) {
        this.streets = streets;
        this.random = random;
        Corner corner = streets.within(start);
        x = corner.x();
        y = corner.y();
        cell = streets.cellAt(x, y);
    }

    /** At a corner: either calls {@link #go} once, or waits by moving {@link #millis} on. */
    abstract void choose();

    final void go(int east, int north, double metresPerSecond) {
        dx = east;
        dy = north;
        x += east;
        y += north;
        double blockMillis = Corner.BLOCK_METRES * 1_000 / metresPerSecond;
        millis += blockMillis;
        stretchMillis = blockMillis / Streets.STRETCHES;
        // Cells are convex: a street with both ends in one never leaves it.
        stretchesLeft = streets.cellAt(x, y) == cell ? 0 : Streets.STRETCHES;
    }

    /** The cell that the last handover led to. */
    final String cellId() {
        return streets.cellId(cell);
    }

    /** Goes on to the next handover and returns its time, or any time from the end on if there is none before it. */
    final double nextHandover(double endMillis) {
        while (stretchesLeft > 0 || millis < endMillis) {
            if (stretchesLeft == 0) {
                choose();
                continue;
            }
            int next = streets.cellBefore(x, y, dx, dy, --stretchesLeft);
            if (next != cell) {
                cell = next;
                return millis - stretchesLeft * stretchMillis;
            }
        }
        return endMillis;
    }
}

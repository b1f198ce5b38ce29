package io.reanchor.load.importer;

import io.reanchor.model.Position;
import org.jspecify.annotations.Nullable;

/**
 * Turns a simulator's movement orders into positions, by following each node along its straight legs in small steps.
 *
 * <p>A node is there from its first placing to the trace's end. The exception is a node whose first order is to stand
 * still: that is how traffic simulators bring a vehicle in, so it appears then and leaves after its last leg.
 */
final class MovementPlayer {
    private static final double STEP_METRES = 10;
    private static final int MOST_STEPS = 20_000;

    /** An order to head for a place, or with no speed (NaN), to jump to whichever coordinates are not NaN. */
    record Move(double x, double y, double speed) {
        static Move jump(double x, double y) {
            return new Move(x, y, Double.NaN);
        }
    }

    private final Tracks.Listener listener;
    private final long horizon;
    private int device = -1;
    private long time;
    private long origin;
    private double x;
    private double y;
    private @Nullable Move leg;
    private boolean ordered;
    private boolean passing;

    /** No leg is followed past the horizon. */
    MovementPlayer(Tracks.Listener listener, long horizon) {
        this.listener = listener;
        this.horizon = horizon;
    }

    /** Moves come device by device, in time order. */
    void follow(int newDevice, long at, Move move, long newOrigin) {
        if (newDevice != device) {
            finish();
            device = newDevice;
            time = at;
            x = Double.NaN;
            y = Double.NaN;
            leg = null;
            ordered = false;
            passing = false;
        }
        boolean jump = Double.isNaN(move.speed());
        if (!jump && !ordered) {
            ordered = true;
            passing = move.speed() == 0 && move.x() == x && move.y() == y;
            time = passing ? at : time;
        }
        if (at > time) {
            travel(at);
        }
        time = at;
        origin = newOrigin;
        leg = jump ? null : move;
        // A node that was never placed starts at its first destination.
        x = (jump || Double.isNaN(x)) && !Double.isNaN(move.x()) ? move.x() : x;
        y = (jump || Double.isNaN(y)) && !Double.isNaN(move.y()) ? move.y() : y;
    }

    void finish() {
        if (device >= 0) {
            long arrival = travel(horizon);
            tell(arrival, passing ? arrival + 1 : Tracks.FOREVER);
        }
    }

    /** Goes along the current leg until it ends or the next order comes, and returns when that is. */
    private long travel(long nextOrder) {
        double metres = leg == null ? 0 : StrictMath.hypot(leg.x() - x, leg.y() - y);
        boolean last = nextOrder == horizon;
        if (leg == null || leg.speed() == 0 || metres == 0) {
            if (!last) {
                tell(time, nextOrder);
            }
            return time;
        }
        double millis = Math.min(metres / leg.speed() * 1_000, (double) (nextOrder - time));
        double share = Math.min(1, millis / 1_000 * leg.speed() / metres);
        int steps = (int) Math.min(MOST_STEPS, Math.max(1, Math.ceil(share * metres / STEP_METRES)));
        double stepX = (leg.x() - x) * share / steps;
        double stepY = (leg.y() - y) * share / steps;
        long arrival = time + Math.round(millis);
        // However slow the leg is, the node is there between its steps.
        long until = last ? arrival : nextOrder;
        tell(time, until);
        for (int step = 1; step <= steps; step++) {
            x += stepX;
            y += stepY;
            long at = time + Math.round(millis * step / steps);
            if (at < nextOrder) {
                tell(at, until);
            }
        }
        return arrival;
    }

    private void tell(long at, long until) {
        if (!Double.isNaN(x) && !Double.isNaN(y)) {
            listener.at(device, at, until, new Position.Planar(x, y), origin);
        }
    }
}

package io.reanchor.load;

import io.reanchor.model.BadInputException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a feed is played.
 *
 * @param window the stream-app's window
 * @param grace the stream-app's grace; with the window it places the last watermark
 * @param speed seconds of the feed in each real second, or {@link #FLAT_OUT}
 * @param shiftTo the time to which the first event is moved, and all others with it; null to keep the feed's times
 */
public record Timing(
        Duration window,
        Duration grace,
        double speed,
        @Nullable Instant shiftTo) {
    public static final double FLAT_OUT = Double.POSITIVE_INFINITY;

    public Timing {
        if (!(speed > 0)) {
            throw new BadInputException("--speed must be above 0");
        }
        if (window.toMillis() < 1) {
            throw new BadInputException("--window must be above 0");
        }
    }

    public static Timing flatOut(Duration window, Duration grace) {
        return new Timing(window, grace, FLAT_OUT, null);
    }

    public long windowStart(long millis) {
        return Math.floorDiv(millis, window.toMillis()) * window.toMillis();
    }

    public long windowEnd(long millis) {
        return windowStart(millis) + window.toMillis();
    }
}

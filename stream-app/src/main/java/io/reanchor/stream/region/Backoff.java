package io.reanchor.stream.region;

import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Timeline;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A pause after a plan that did not help. It doubles with each such plan in a row, up to 32 windows. */
final class Backoff {
    private static final int MAX_DOUBLINGS = 5;

    private int misses;
    private long untilMillis = Timeline.NO_TIME;
    private String cause = "";

    void miss(String why, long nowMillis, long windowMillis) {
        misses = Math.min(MAX_DOUBLINGS, misses + 1);
        untilMillis = nowMillis + (windowMillis << misses);
        cause = why;
    }

    /** The shortest pause, whatever came before. */
    void rest(String why, long nowMillis, long windowMillis) {
        untilMillis = nowMillis + 2 * windowMillis;
        cause = why;
    }

    void reset() {
        misses = 0;
        untilMillis = Timeline.NO_TIME;
    }

    /** Why no plan may be asked for now, or null if one may. */
    @Nullable
    String objection(long nowMillis) {
        return nowMillis < untilMillis ? "Backing off until " + Instant.ofEpochMilli(untilMillis) + ". " + cause : null;
    }

    void write(BinaryOut out) {
        out.number(misses).number(untilMillis).text(cause);
    }

    void read(BinaryIn in) {
        misses = in.integer();
        untilMillis = in.number();
        cause = in.text();
    }
}

package io.reanchor.stream.policy;

import io.reanchor.model.Anticipation.Share;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a region's sessions spend their time, remembered for hours. A place that few visit still needs an instance
 * within reach, and the last minutes alone would not show it.
 */
final class Presence {
    private static final double HALF_LIFE_MINUTES = 240;

    /** Before any history, every cell is taken as equally likely. That guess counts for this many minutes of history. */
    private static final double GUESS_MINUTES = 1;

    /** The part of the expectation that comes from the forecast. The rest is history. */
    private static final double FORECAST_SHARE = 0.5;

    private static final double SHARE_UNITS = 1e6;

    private final double windowMinutes;
    private Areas areas;

    /** For each area, its share of the sessions times the minutes for which it had that, with old minutes faded. */
    private double[] minutes;

    Presence(Areas areas, long windowMillis) {
        this.areas = areas;
        windowMinutes = windowMillis / 60_000.0;
        minutes = new double[areas.count()];
    }

    void observe(double[] shares) {
        double fade = StrictMath.pow(0.5, windowMinutes / HALF_LIFE_MINUTES);
        Arrays.setAll(minutes, area -> minutes[area] * fade + shares[area] * windowMinutes);
    }

    /** Each area's expected share of the sessions, under the name of its farthest cell. */
    List<Share> expected(double[] forecast) {
        double history = Arrays.stream(minutes).sum() + GUESS_MINUTES;
        List<Share> shares = new ArrayList<>();
        for (int area = 0; area < minutes.length; area++) {
            double guess =
                    GUESS_MINUTES * areas.cells(area).size() / areas.index().cellCount();
            double share = FORECAST_SHARE * forecast[area] + (1 - FORECAST_SHARE) * (minutes[area] + guess) / history;
            if (share * SHARE_UNITS >= 1) {
                shares.add(new Share(areas.farthestCell(area), Math.floor(share * SHARE_UNITS) / SHARE_UNITS));
            }
        }
        return shares;
    }

    /** Keeps what is known of the areas that are still there. */
    void carryOver(Areas next) {
        double[] kept = new double[next.count()];
        for (int area = 0; area < minutes.length; area++) {
            int heir = areas.heirIn(next, area);
            if (heir != NetworkIndex.NONE) {
                kept[heir] += minutes[area];
            }
        }
        areas = next;
        minutes = kept;
    }

    void write(BinaryOut out) {
        Arrays.stream(minutes).forEach(out::real);
    }

    void read(BinaryIn in) {
        Arrays.setAll(minutes, area -> in.real());
    }
}

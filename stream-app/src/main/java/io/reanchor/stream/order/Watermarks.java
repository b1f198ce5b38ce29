package io.reanchor.stream.order;

import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.Map;
import java.util.TreeMap;

/** Joins the watermarks of all device partitions into the one that regions follow: the least among those not idle. */
public final class Watermarks {
    /**
     * A partition has sent every change that takes effect before {@code watermarkMillis}.
     *
     * @param idleUntilWallMillis how long the others need not wait for it; 0 if it is active. The claim lapses
     *     unless renewed, so a partition whose task is down or behind holds the windows back.
     */
    public record Report(int partition, int partitions, long watermarkMillis, long idleUntilWallMillis) {
        public void write(BinaryOut out) {
            out.number(partition).number(partitions).number(watermarkMillis).number(idleUntilWallMillis);
        }

        public static Report read(BinaryIn in) {
            return new Report(in.integer(), in.integer(), in.number(), in.number());
        }
    }

    private final Map<Integer, Report> latest = new TreeMap<>();
    private long joinedMillis = Timeline.NO_TIME;

    public void accept(Report report, long wallMillis) {
        latest.put(report.partition(), report);
        if (latest.size() < report.partitions()) {
            return;
        }
        long slowestActive = Long.MAX_VALUE;
        long fastest = Timeline.NO_TIME;
        for (Report each : latest.values()) {
            fastest = Math.max(fastest, each.watermarkMillis());
            if (each.idleUntilWallMillis() <= wallMillis) {
                slowestActive = Math.min(slowestActive, each.watermarkMillis());
            }
        }
        joinedMillis = Math.max(joinedMillis, Math.min(slowestActive, fastest));
    }

    public long joinedMillis() {
        return joinedMillis;
    }

    public void write(BinaryOut out) {
        out.number(joinedMillis).each(latest.values(), report -> report.write(out));
    }

    public void read(BinaryIn in) {
        joinedMillis = in.number();
        in.list(() -> Report.read(in)).forEach(report -> latest.put(report.partition(), report));
    }
}

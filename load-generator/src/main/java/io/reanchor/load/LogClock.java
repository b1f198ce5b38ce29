package io.reanchor.load;

import io.reanchor.model.Event;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Iterator;

/**
 * Tells the time by a log. It takes the events in file order and says which watermark goes before each. An event far
 * ahead of the rest is either the end of a real gap or a wrong date; the events after it tell which.
 */
public final class LogClock implements Iterator<LogClock.Tick> {
    public static final long NO_WATERMARK = Long.MIN_VALUE;

    /** The pipeline refuses an event that is more than this ahead of its clock. */
    private static final long FAR = Duration.ofMinutes(5).toMillis();

    private static final long NEVER_REAL = Duration.ofDays(366).toMillis();
    /** A gap that is believed even if only the log's last event follows it. */
    private static final long ORDINARY_GAP = Duration.ofHours(12).toMillis();

    private static final int WITNESSES = 16;
    private static final int OPENING_EVENTS = 10_000;

    /**
     * One event of the log.
     *
     * @param watermarkMillis the watermark to send before it, or {@link #NO_WATERMARK} if the last one stands
     * @param outlier whether it is wrongly dated far ahead. Sent as it is, the pipeline refuses it.
     */
    public record Tick(Event event, long watermarkMillis, boolean outlier) {}

    private final Iterator<? extends Event> events;
    private final ArrayDeque<Event> ahead = new ArrayDeque<>();
    private final long first;
    private long newest;
    private long watermark = NO_WATERMARK;
    private long counted;

    /** Reads a little of the log at once, to find where it starts. */
    public LogClock(Iterator<? extends Event> events) {
        this.events = events;
        fill(OPENING_EVENTS);
        first = ahead.isEmpty()
                ? 0
                : start(ahead.stream().mapToLong(Event::timeMillis).toArray());
        newest = first;
    }

    /** The time of the earliest event that counts; 0 for an empty log. */
    public long firstMillis() {
        return first;
    }

    /** The time of the newest event that counts so far: after the last tick, the log's end. */
    public long lastMillis() {
        return newest;
    }

    @Override
    public boolean hasNext() {
        return !ahead.isEmpty();
    }

    /** The first tick always has a watermark, so that the pipeline can judge even the first event. */
    @Override
    public Tick next() {
        Event event = ahead.remove();
        fill(WITNESSES);
        long time = event.timeMillis();
        boolean outlier = time - newest > FAR && isOutlier(time, following());
        if (!outlier) {
            newest = Math.max(newest, time);
            counted++;
        }
        long second = Math.floorDiv(newest, 1_000) * 1_000;
        boolean raised = second > watermark;
        watermark = second;
        return new Tick(event, raised ? second : NO_WATERMARK, outlier);
    }

    private boolean isOutlier(long time, long[] following) {
        long gap = time - newest;
        if (gap > NEVER_REAL || isContradicted(time, newest, following)) {
            return true;
        }
        boolean confirmed = Arrays.stream(following).anyMatch(next -> next >= time - FAR && next - time <= NEVER_REAL);
        boolean unlikeTheLog = following.length > 0 || (counted >= WITNESSES && gap > newest - first);
        return !confirmed && gap > ORDINARY_GAP && unlikeTheLog;
    }

    /** Whether the events that follow carry on from the old time. One straggler does not say so. */
    private static boolean isContradicted(long time, long oldTime, long[] following) {
        int behind = 0;
        int along = 0;
        for (long next : following) {
            if (next >= time - FAR) {
                along++;
            } else if (next >= oldTime - FAR && ++behind == 3 && along == 0) {
                return true;
            }
        }
        return behind > 1 && behind > along;
    }

    private static long start(long[] times) {
        long[] sorted = times.clone();
        Arrays.sort(sorted);
        int low = middle(sorted);
        int high = low;
        while (low > 0 && sorted[low] - sorted[low - 1] <= NEVER_REAL) {
            low--;
        }
        while (high + 1 < sorted.length && sorted[high + 1] - sorted[high] <= NEVER_REAL) {
            high++;
        }
        for (int i = 0; i < times.length; i++) {
            long time = times[i];
            long[] following = Arrays.copyOfRange(times, i + 1, Math.min(times.length, i + 1 + WITNESSES));
            if (time >= sorted[low] && time <= sorted[high] && !isContradicted(time, sorted[low], following)) {
                return Arrays.stream(sorted)
                        .filter(other -> other >= time - FAR)
                        .findFirst()
                        .orElse(time);
            }
        }
        return sorted[low];
    }

    /** Of two middle times the earlier is trusted, unless it looks like a clock that was never set. */
    private static int middle(long[] sorted) {
        int lower = (sorted.length - 1) / 2;
        return sorted[lower] < NEVER_REAL ? sorted.length / 2 : lower;
    }

    private long[] following() {
        LongArrayList times = new LongArrayList(WITNESSES);
        for (Iterator<Event> next = ahead.iterator(); next.hasNext() && times.size() < WITNESSES; ) {
            times.add(next.next().timeMillis());
        }
        return times.toLongArray();
    }

    private void fill(int size) {
        while (ahead.size() < size && events.hasNext()) {
            ahead.add(events.next());
        }
    }
}

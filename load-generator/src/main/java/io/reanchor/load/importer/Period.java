package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Position;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The part of a trace that is imported: from --from up to, but not including, --to. */
final class Period {
    private final long from;
    private final long to;
    private final LongSummaryStatistics timesSeen = new LongSummaryStatistics();

    Period(Reading reading) {
        from = reading.from() == null ? Long.MIN_VALUE : reading.from().toEpochMilli();
        to = reading.to() == null ? Long.MAX_VALUE : reading.to().toEpochMilli();
    }

    boolean isWhole() {
        return from == Long.MIN_VALUE && to == Long.MAX_VALUE;
    }

    /** Whether any of a row's time is in the period. */
    boolean touches(long time, long until) {
        timesSeen.accept(time);
        return time < to && (time >= from || until > from);
    }

    /** Says where the trace is, for a period that holds none of it. Empty if the period is not the cause. */
    Optional<BadInputException> missed(Path trace, ImportContext context) {
        boolean dropped = timesSeen.getMin() >= from && timesSeen.getMax() < to;
        return timesSeen.getCount() == 0 || dropped
                ? Optional.empty()
                : Optional.of(new BadInputException(
                        trace + ": has no row that can be used between --from and --to. It runs from "
                                + context.plain(Instant.ofEpochMilli(timesSeen.getMin())) + " to "
                                + context.plain(Instant.ofEpochMilli(timesSeen.getMax())) + "."));
    }

    /**
     * A stay that began before the period and reaches into it starts with the period, and one that outlasts it stays
     * open.
     *
     * @param silence how long a row with no end holds
     */
    Tracks cut(Tracks all, Duration silence) {
        return isWhole()
                ? all
                : listener -> {
                    Cut cut = new Cut(listener, silence.toMillis());
                    all.play(cut);
                    cut.release();
                };
    }

    /** Passes a row on with other times. */
    private interface Row {
        void tell(long time, long until);
    }

    private final class Cut implements Tracks.Listener {
        private final Tracks.Listener listener;
        private final long silenceMillis;
        private int device = -1;
        /** The device's last row before the period, if it still holds at the start. */
        private @Nullable Runnable carried;

        Cut(Tracks.Listener listener, long silenceMillis) {
            this.silenceMillis = silenceMillis;
            this.listener = listener;
        }

        @Override
        public void at(int id, long time, long until, Position position, long origin) {
            take(id, time, until, (start, end) -> listener.at(id, start, end, position, origin));
        }

        @Override
        public void in(int id, long time, long until, int cell) {
            take(id, time, until, (start, end) -> listener.in(id, start, end, cell));
        }

        private void take(int id, long time, long until, Row row) {
            if (id != device || time > from) {
                release();
            }
            device = id;
            timesSeen.accept(time);
            carried = null;
            long end = until >= to ? Tracks.FOREVER : until;
            if (time >= from && time < to) {
                row.tell(time, end);
            } else if (time < from && (until == Tracks.NO_END ? time + silenceMillis : until) > from) {
                carried = () -> row.tell(from, end);
            }
        }

        void release() {
            if (carried != null) {
                carried.run();
                carried = null;
            }
        }
    }
}

package io.reanchor.stream.region;

import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/** The re-anchorings of the last minute: they bound the rate of the next, and show a session that goes to and fro. */
final class RecentMoves {
    /** How long a session is not sent back to the sites that it left. */
    static final long HOLD_MILLIS = 60_000;

    private static final long SECOND_MILLIS = 1_000;

    /** The cell is the one that the session was in, and that its new path was chosen for. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Move(long timeMillis, int cell, int[] sitesLeft) {}

    /** Each session's last, oldest first. */
    private final LinkedHashMap<String, Move> bySession = new LinkedHashMap<>();

    private final Deque<Long> lastSecond = new ArrayDeque<>();

    void add(LiveSession session, int[] sitesLeft, long nowMillis) {
        forgetOld(nowMillis);
        bySession.remove(session.id);
        bySession.put(session.id, new Move(nowMillis, session.cell, sitesLeft));
        lastSecond.add(nowMillis);
    }

    /** The session's last re-anchoring, if it is less than the hold time ago. */
    @Nullable
    Move of(LiveSession session, long nowMillis) {
        Move move = bySession.get(session.id);
        return move != null && nowMillis < move.timeMillis() + HOLD_MILLIS ? move : null;
    }

    /** The earliest time at which one more move keeps every second within the limit. */
    long nextAllowedMillis(int perSecond, long nowMillis) {
        forgetOld(nowMillis);
        return lastSecond.size() < perSecond ? nowMillis : lastSecond.getFirst() + SECOND_MILLIS;
    }

    void forget(LiveSession session) {
        bySession.remove(session.id);
    }

    /** A new network numbers its cells and sites anew. */
    void forgetPlaces() {
        bySession.clear();
    }

    private void forgetOld(long nowMillis) {
        while (!lastSecond.isEmpty() && lastSecond.getFirst() + SECOND_MILLIS <= nowMillis) {
            lastSecond.removeFirst();
        }
        for (Iterator<Move> oldest = bySession.values().iterator();
                oldest.hasNext() && oldest.next().timeMillis() + HOLD_MILLIS <= nowMillis; ) {
            oldest.remove();
        }
    }

    void write(BinaryOut out) {
        out.each(lastSecond, out::number);
        out.each(bySession.entrySet(), entry -> {
            Move move = entry.getValue();
            out.text(entry.getKey()).number(move.timeMillis()).number(move.cell());
            out.each(Arrays.stream(move.sitesLeft()).asLongStream().boxed().toList(), out::number);
        });
    }

    void read(BinaryIn in) {
        lastSecond.addAll(in.list(in::number));
        in.each(() -> bySession.put(
                in.text(),
                new Move(
                        in.number(),
                        in.integer(),
                        in.list(in::integer).stream()
                                .mapToInt(Integer::intValue)
                                .toArray())));
    }
}

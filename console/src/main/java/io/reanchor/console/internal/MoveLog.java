package io.reanchor.console.internal;

import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.StepCause;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** One region's latest moves of sessions. Re-anchorings are kept apart, so that one large plan cannot push them out. */
public final class MoveLog {
    /** How many re-anchorings are kept, and how many other moves. */
    public static final int KEPT = 10_000;

    private record Entry(String session, SessionMove move) {}

    private final Deque<Entry> reanchorings = new ArrayDeque<>();
    private final Deque<Entry> others = new ArrayDeque<>();

    public synchronized void take(OrderedStep step) {
        Deque<Entry> latest = step.getCause() == StepCause.reanchor ? reanchorings : others;
        SessionMove move = SessionMove.of(step);
        for (String session : step.getAction().getSessions()) {
            latest.addFirst(new Entry(session, move));
            if (latest.size() > KEPT) {
                latest.removeLast();
            }
        }
    }

    /** Newest first. */
    public synchronized List<SessionMove> reanchorings(int limit) {
        return reanchorings.stream().limit(limit).map(Entry::move).toList();
    }

    /** Newest first. */
    public synchronized List<SessionMove> of(String session) {
        return Stream.concat(reanchorings.stream(), others.stream())
                .filter(entry -> entry.session.equals(session))
                .map(Entry::move)
                .sorted(Comparator.comparing(SessionMove::time)
                        .thenComparingLong(SessionMove::sequence)
                        .reversed())
                .toList();
    }
}

package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/** The sessions that need another path, in the order in which to help them. Ties go by id, so a restore changes nothing. */
final class ReanchorQueue {
    /** A session, and the number that orders it in the set that holds it. */
    private record Entry(LiveSession session, long key) {}

    private static final Comparator<Entry> ORDER =
            Comparator.comparingLong(Entry::key).thenComparing(entry -> entry.session().id);

    /** Not to be tried before a time, which is their key. */
    private final NavigableSet<Entry> delayed = new TreeSet<>(ORDER);

    /** Due, the worst first. Only the limit on moves keeps a session here. */
    private final NavigableSet<Entry> ready = new TreeSet<>(ORDER);

    /** Instances run within their reach, but those or the links are full. */
    private final NavigableSet<Entry> withoutRoom = new TreeSet<>(ORDER);

    private final IdentityHashMap<LiveSession, Entry> entries = new IdentityHashMap<>();

    /** A session that is already due sooner keeps its turn. */
    void add(LiveSession session, long dueMillis, long nowMillis) {
        Entry old = entries.get(session);
        long due = dueMillis;
        if (old != null && delayed.remove(old)) {
            due = Math.min(due, old.key());
        } else if (old != null && ready.remove(old)) {
            due = nowMillis;
        } else if (old != null) {
            withoutRoom.remove(old);
        }
        put(delayed, session, due);
    }

    void remove(LiveSession session) {
        Entry old = entries.isEmpty() ? null : entries.remove(session);
        if (old != null) {
            List.of(delayed, ready, withoutRoom).forEach(set -> set.remove(old));
        }
    }

    /** The session must not be in the queue. */
    void waitForRoom(LiveSession session) {
        put(withoutRoom, session, 0);
    }

    int waitingForRoom() {
        return withoutRoom.size();
    }

    void retryThoseWithoutRoom(long dueMillis) {
        for (Entry entry; (entry = withoutRoom.pollFirst()) != null; ) {
            put(delayed, entry.session(), dueMillis);
        }
    }

    long nextDelayEndsMillis() {
        return delayed.isEmpty() ? Long.MAX_VALUE : delayed.first().key();
    }

    /** Makes the sessions ready whose delay is over. */
    void advanceTo(long nowMillis) {
        while (nextDelayEndsMillis() <= nowMillis) {
            makeReady(requireNonNull(delayed.pollFirst()).session());
        }
    }

    boolean hasReady() {
        return !ready.isEmpty();
    }

    /** One must be ready. */
    LiveSession takeWorst() {
        LiveSession session = requireNonNull(ready.pollFirst()).session();
        entries.remove(session);
        return session;
    }

    void clear() {
        List.of(delayed, ready, withoutRoom).forEach(Set::clear);
        entries.clear();
    }

    /** No service at all is worst. The others go by how far they are over budget. */
    private void makeReady(LiveSession session) {
        boolean noService = session.latencyNanos == LiveSession.CUT_OFF;
        put(ready, session, noService ? Long.MIN_VALUE : session.demand.budgetNanos() - session.latencyNanos);
    }

    private void put(Set<Entry> set, LiveSession session, long key) {
        Entry entry = new Entry(session, key);
        entries.put(session, entry);
        set.add(entry);
    }

    void write(BinaryOut out) {
        for (Set<Entry> set : List.of(delayed, ready, withoutRoom)) {
            out.each(set, entry -> out.text(entry.session().id).number(entry.key()));
        }
    }

    void read(BinaryIn in, LivePlacement placement) {
        for (Set<Entry> set : List.of(delayed, ready, withoutRoom)) {
            in.each(() -> put(set, requireNonNull(placement.session(in.text())), in.number()));
        }
    }
}

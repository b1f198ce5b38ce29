package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.SessionState;
import io.reanchor.model.Instance;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.IdTable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A region's open sessions and where each is served. It is the one writer of the placement. */
final class Roster {
    /** Told of each change to a session, after the books show it. */
    interface Listener {
        void changed(LiveSession session, SessionState before);
    }

    /** In order of opening, which is the order of a problem's sessions. */
    private final IdTable<LiveSession> sessions = new IdTable<>();

    private final Set<String> drainedSites = new TreeSet<>();
    private final Listener listener;
    private final RiskCharge riskCharge;
    private Books books;
    private Admission admission;

    Roster(Books books, RiskCharge riskCharge, Listener listener) {
        this.riskCharge = riskCharge;
        this.books = books;
        this.listener = listener;
        admission = new Admission(books, drainedSites);
    }

    Books books() {
        return books;
    }

    Collection<LiveSession> sessions() {
        return sessions;
    }

    @Nullable
    LiveSession session(String id) {
        return sessions.get(id);
    }

    void prefetch(List<Change> changes) {
        sessions.prefetch(changes, change -> change instanceof Change.OfSession of ? of.session() : "");
    }

    /** In order of id. */
    Set<String> drainedSites() {
        return Collections.unmodifiableSet(drainedSites);
    }

    void setDrained(Collection<String> sites, boolean drained) {
        if (drained) {
            drainedSites.addAll(sites);
        } else {
            sites.forEach(drainedSites::remove);
        }
        admission = new Admission(books, drainedSites);
    }

    boolean drainedSitesInUse() {
        return books.activeSites().anyMatch(site -> drainedSites.contains(books.index.nodeId(site)));
    }

    /** A session that names running instances keeps them, whatever rule that breaks: it reports what is so. */
    void open(LiveSession session, List<String> instanceIds) {
        session.resolve(books.index);
        session.seat = seatOn(session, instanceIds, List.of());
        admitIfUnseated(session);
        sessions.add(session);
        enter(session);
    }

    void move(LiveSession session, String cellId) {
        int cell = books.index.cell(cellId);
        if (session.seat != null && cell != NetworkIndex.NONE) {
            SessionState before = session.state;
            books.handOver(session, session.seat, cell);
            listener.changed(session, before);
            return;
        }
        books.leave(session);
        session.locate(books.index, cellId);
        admitIfUnseated(session);
        enter(session);
    }

    void close(LiveSession session) {
        books.leave(session);
        sessions.removeId(session.id);
        SessionState before = session.state;
        session.state = SessionState.closed;
        listener.changed(session, before);
    }

    /** Starts empty books. The caller seats every session again and enters it, with {@link #reenter}. */
    void reopenBooks(Books newBooks) {
        books = newBooks;
        admission = new Admission(books, drainedSites);
    }

    /** Enters a session in new books, and tells the listener if it is not as it was on the given seat. */
    void reenter(LiveSession session, @Nullable Seat seatBefore) {
        SessionState before = session.state;
        long latencyBefore = session.latencyNanos;
        books.enter(session);
        Seat seat = session.seat;
        boolean sameInstances =
                seat == null || seatBefore == null || seat.instanceIds().equals(seatBefore.instanceIds());
        if (before != session.state || latencyBefore != session.latencyNanos || !sameInstances) {
            listener.changed(session, before);
        }
    }

    /** A seat on the named instances, or null if they do not all run or do not match the session's chain. */
    @Nullable
    Seat seatOn(LiveSession session, List<String> instanceIds, List<List<String>> paths) {
        RunningInstance[] instances = session.onNetwork() ? books.find(instanceIds, session.shape()) : null;
        return instances == null ? null : Seat.routed(books.index, session.shape(), session.cell, instances, paths);
    }

    /** With no room, a waiting session goes on waiting and an unserved one stays unserved. */
    void admitIfUnseated(LiveSession session) {
        if (session.seat == null && session.onNetwork()) {
            session.seat = admission.cheapestSeat(session, riskCharge);
        }
        if (session.seat != null) {
            session.rejection = null;
        }
    }

    private void enter(LiveSession session) {
        SessionState before = session.state;
        books.enter(session);
        listener.changed(session, before);
    }

    void write(BinaryOut out) {
        out.texts(drainedSites).instances(books.instances());
        out.each(sessions(), session -> {
            out.text(session.id).optionalText(session.device.equals(session.id) ? null : session.device);
            out.text(session.cellId).demand(session.demand).number(session.openedAfterRequest);
            Seat seat = session.seat;
            out.number(session.trail()).optionalText(session.rejection).flag(seat != null);
            if (seat != null) {
                out.each(Arrays.asList(seat.instances), running -> out.number(running.number));
                out.each(seat.detours(books.index), out::texts).optionalText(seat.outage);
            }
        });
    }

    /** Fills an empty roster, telling the listener nothing. */
    void read(BinaryIn in) {
        drainedSites.addAll(in.texts());
        List<Instance> instances = in.instances();
        reopenBooks(new Books(books.index, instances));
        in.each(() -> {
            String id = in.text();
            String device = Objects.requireNonNullElse(in.optionalText(), id);
            LiveSession session = new LiveSession(id, device, in.text(), in.demand(), in.number());
            session.resolve(books.index);
            session.trail(in.integer());
            session.rejection = in.optionalText();
            if (in.flag()) {
                List<String> instanceIds =
                        in.list(() -> instances.get(in.integer()).id());
                Seat seat = requireNonNull(seatOn(session, instanceIds, in.list(in::texts)));
                seat.outage = in.optionalText();
                session.seat = seat;
            }
            sessions.add(session);
            books.enter(session);
        });
    }
}

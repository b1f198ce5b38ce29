package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.SessionState;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Weights;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.IdTable;
import io.reanchor.stream.policy.Policy;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A region's open sessions and where each is served. It is the one writer of the placement. */
final class LivePlacement {
    /** Told of each change to a session, after the usage counts it. */
    interface Listener {
        void changed(LiveSession session, SessionState before);

        /** An event has given a session with no place its path. */
        void admitted(LiveSession session);
    }

    /** In order of opening, which is the order of a problem's sessions. */
    private final IdTable<LiveSession> sessions = new IdTable<>();

    private final Set<String> drainedSites = new TreeSet<>();

    private final ClosedSites closedSites = new ClosedSites();
    private final Listener listener;
    private final Weights weights;
    private final Policy policy;
    private final int format;
    private Usage usage;
    private long networkVersion;
    private PathChooser chooser;

    LivePlacement(Usage usage, long networkVersion, Weights weights, Policy policy, int format, Listener listener) {
        this.format = format;
        this.networkVersion = networkVersion;
        this.weights = weights;
        this.policy = policy;
        this.usage = usage;
        this.listener = listener;
        chooser = chooserOn(usage);
    }

    Usage usage() {
        return usage;
    }

    PathChooser chooser() {
        return chooser;
    }

    NetworkIndex index() {
        return usage.index;
    }

    String region() {
        return usage.index.network().name();
    }

    long networkVersion() {
        return networkVersion;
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
        chooser = chooserOn(usage);
    }

    ClosedSites closedSites() {
        return closedSites;
    }

    /** The network as plans see it: the drained sites and the given ones host nothing, and a closed one no more than now. */
    Network usableNetwork(Collection<String> sitesDown) {
        Set<String> down = new TreeSet<>(drainedSites);
        down.addAll(sitesDown);
        Network network = closedSites.limit(usage);
        return down.isEmpty() ? network : network.withSitesDown(down);
    }

    boolean drainedSitesInUse() {
        return usage.activeSites().anyMatch(site -> drainedSites.contains(usage.index.nodeId(site)));
    }

    /** A session that names running instances keeps them, whatever rule that breaks: it reports what is so. */
    void open(LiveSession session, List<String> instanceIds) {
        session.resolve(usage.index);
        session.path = usage.pathOn(session, instanceIds, List.of());
        sessions.add(session);
        admitAndEnter(session);
    }

    /** A session that comes back into the network and finds no room waits for a plan. */
    void move(LiveSession session, String cellId) {
        int cell = usage.index.cell(cellId);
        if (session.path != null && cell != NetworkIndex.NONE) {
            SessionState before = session.state;
            usage.handOver(session, session.path, cell);
            listener.changed(session, before);
            return;
        }
        usage.leave(session);
        if (format > 1 && !session.onNetwork()) {
            session.rejection = null;
        }
        session.locate(usage.index, cellId);
        admitAndEnter(session);
    }

    void close(LiveSession session) {
        usage.leave(session);
        sessions.removeId(session.id);
        SessionState before = session.state;
        session.state = SessionState.closed;
        listener.changed(session, before);
    }

    /** Carries the placement over to the network's next version, and returns whether that broke it. */
    boolean changeNetwork(NetworkIndex next, long version) {
        networkVersion = version;
        return carryOver(next, usage.instances());
    }

    /** Has other instances run. A session that loses one waits for a place. */
    void changeInstances(List<Instance> instances) {
        carryOver(usage.index, instances);
    }

    private boolean carryOver(NetworkIndex next, List<Instance> instances) {
        NetworkIndex old = usage.index;
        LinkFailures failures = new LinkFailures(old, next.network(), format > 1);
        restart(new Usage(next, instances));
        boolean anyLostItsPlace = false;
        for (LiveSession session : sessions) {
            LiveSession earlier = session.copy();
            UserPlanePath before = session.path;
            session.resolve(next);
            if (before != null) {
                UserPlanePath path = usage.pathOn(session, before.instanceIds(), before.detours(old));
                if (path != null && path.outage == null) {
                    path.outage = failures.outage(before);
                }
                session.path = path;
                anyLostItsPlace |= path == null && session.onNetwork();
            } else if (session.onNetwork() && !earlier.onNetwork()) {
                session.rejection = null;
            }
            usage.enter(session);
            tellIfChanged(session, earlier);
        }
        return anyLostItsPlace || usage.inOutage() > 0 || usage.overbooked();
    }

    /** Takes over a usage, and with it the places of the copies of all sessions that it counts. */
    void adopt(Usage next, List<LiveSession> copies) {
        restart(next);
        for (LiveSession copy : copies) {
            LiveSession session = requireNonNull(sessions.get(copy.id));
            LiveSession before = session.copy();
            session.takePlaceOf(copy);
            tellIfChanged(session, before);
        }
    }

    /** A chooser among other instances than those that run. */
    PathChooser chooserOn(Usage other) {
        return new PathChooser(other, drainedSites, weights, policy);
    }

    private void restart(Usage next) {
        usage = next;
        chooser = chooserOn(next);
    }

    private void tellIfChanged(LiveSession session, LiveSession before) {
        boolean sameInstances = session.path == null
                || before.path == null
                || session.instanceIds().equals(before.instanceIds());
        if (before.state != session.state || before.latencyNanos != session.latencyNanos || !sameInstances) {
            listener.changed(session, before.state);
        }
    }

    /**
     * Gives a session the path that {@code choice} picks while the session's own load is set aside, and returns
     * whether there was one. With none, nothing changes.
     */
    boolean repath(LiveSession session, Supplier<@Nullable UserPlanePath> choice) {
        usage.leave(session);
        UserPlanePath path = choice.get();
        if (path == null) {
            usage.enter(session);
            return false;
        }
        session.path = path;
        session.rejection = null;
        enter(session);
        return true;
    }

    /** With no path, the session waits for one. */
    void put(LiveSession session, @Nullable UserPlanePath path) {
        usage.leave(session);
        session.path = path;
        session.rejection = null;
        enter(session);
    }

    /** Tells the listener of a session whose place is as it was. */
    void announce(LiveSession session) {
        listener.changed(session, session.state);
    }

    /** With no room, a waiting session goes on waiting and an unserved one stays unserved. */
    private void admitAndEnter(LiveSession session) {
        boolean unplaced = session.path == null;
        chooser.admitIfUnplaced(session);
        enter(session);
        if (unplaced && session.path != null) {
            listener.admitted(session);
        }
    }

    private void enter(LiveSession session) {
        SessionState before = session.state;
        usage.enter(session);
        listener.changed(session, before);
    }

    void write(BinaryOut out) {
        out.texts(drainedSites).instances(usage.instances());
        out.each(sessions(), session -> {
            out.text(session.id).optionalText(session.device.equals(session.id) ? null : session.device);
            out.text(session.cellId).demand(session.demand).number(session.changedAfterRequest);
            UserPlanePath path = session.path;
            out.number(session.trail()).optionalText(session.rejection).flag(path != null);
            if (path != null) {
                out.each(Arrays.asList(path.instances), running -> out.number(running.number));
                out.each(path.detours(usage.index), out::texts).optionalText(path.outage);
            }
        });
        closedSites.write(out);
    }

    /** Fills an empty placement, telling the listener nothing. */
    void read(BinaryIn in) {
        drainedSites.addAll(in.texts());
        List<Instance> instances = in.instances();
        restart(new Usage(usage.index, instances));
        in.each(() -> {
            String id = in.text();
            String device = Objects.requireNonNullElse(in.optionalText(), id);
            LiveSession session = new LiveSession(id, device, in.text(), in.demand(), in.number());
            session.resolve(usage.index);
            session.trail(in.integer());
            session.rejection = in.optionalText();
            if (in.flag()) {
                List<String> instanceIds =
                        in.list(() -> instances.get(in.integer()).id());
                UserPlanePath path = requireNonNull(usage.pathOn(session, instanceIds, in.list(in::texts)));
                path.outage = in.optionalText();
                session.path = path;
            }
            sessions.add(session);
            usage.enter(session);
        });
        if (in.format() > 1) {
            closedSites.read(in);
        }
    }
}

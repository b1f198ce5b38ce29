package io.reanchor.solver.pooled;

import io.reanchor.model.Chain;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sessions that are placed as one. They enter the network at the same node and have the same chain, so one of them, the
 * <em>leader</em>, can stand for all: each placement costs the others what it costs the leader, plus a constant.
 */
public final class SessionBatch {
    /** The leader's. */
    public final SessionProfile profile;

    /** Where their routes begin: the one site that their cells are linked to, or else their cell. */
    public final int entry;

    /** The one-way delay from the leader's cell to the entry. */
    public final long uplinkNanos;

    public final int[] sessions;
    public final long microCpu;
    public final long kbps;

    /** Their present sites, with twins sorted; null if they may not stay there, or gain nothing by it. */
    public final int @Nullable [] home;

    /** What any placement but their home adds to the objective. */
    public final double reassignmentCost;

    /** What the others' routing costs beyond the leader's, as their cells lie nearer or farther. */
    public final double uplinkCost;

    /** What one more nanosecond on one branch of each of them adds to the objective. */
    public final double nanoCost;

    private final long reachNanos;

    SessionBatch(IndexedProblem indexed, int session, int entry, long uplinkNanos, int @Nullable [] home) {
        this.entry = entry;
        this.uplinkNanos = uplinkNanos;
        this.home = home;
        profile = indexed.profile(session);
        sessions = new int[] {session};
        microCpu = indexed.microCpu[session];
        kbps = indexed.kbps[session];
        reassignmentCost = indexed.reassignmentPrice[session];
        uplinkCost = 0;
        nanoCost = profile.routingPrice;
        reachNanos = profile.reachNanos[0] - uplinkNanos;
    }

    SessionBatch(SessionBatch leader, List<SessionBatch> parts) {
        profile = leader.profile;
        entry = leader.entry;
        uplinkNanos = leader.uplinkNanos;
        home = leader.home;
        int size = 0;
        for (SessionBatch part : parts) {
            size += part.size();
        }
        sessions = new int[size];
        long cpu = 0;
        long bandwidth = 0;
        double reassignment = 0;
        double uplink = 0;
        double perNano = profile.routingPrice * profile.chain.branches();
        for (SessionBatch part : parts) {
            size -= part.size();
            System.arraycopy(part.sessions, 0, sessions, size, part.size());
            cpu += part.microCpu;
            bandwidth += part.kbps;
            reassignment += part.reassignmentCost;
            uplink += part.uplinkCost + perNano * part.size() * (part.uplinkNanos - uplinkNanos);
        }
        microCpu = cpu;
        kbps = bandwidth;
        reassignmentCost = reassignment;
        uplinkCost = uplink;
        nanoCost = sessions.length * profile.routingPrice;
        reachNanos = leader.reachNanos;
    }

    public int size() {
        return sessions.length;
    }

    public int functions() {
        return profile.chain.size();
    }

    /** The node that feeds a function, given the sites of the earlier ones. */
    int source(int function, int[] sites) {
        int after = profile.chain.after(function);
        return after == Chain.CELL ? entry : sites[after];
    }

    /** What the leader's hop into a function takes before it reaches that node. */
    long uplinkNanos(int function) {
        return profile.chain.after(function) == Chain.CELL ? uplinkNanos : 0;
    }

    /** How far from the entry the first function may be. */
    public long reachNanos() {
        return reachNanos;
    }
}

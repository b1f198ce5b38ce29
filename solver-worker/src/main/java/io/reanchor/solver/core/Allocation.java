package io.reanchor.solver.core;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.route.Route;
import io.reanchor.model.route.Routes;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A placement under construction: a slot and a route for each function. It starts with nothing placed, keeps its loads
 * and cost up to date, and can undo a trial. It checks no rule: its callers do.
 */
public final class Allocation {
    /** Costs closer than this differ by rounding alone. */
    private static final double NOISE = 1e-12;

    public final Workload workload;
    public final Slots slots;
    final long[] arcRoomKbps;

    private final int[] slotOf;
    private final byte[] rankOf;
    private final double[] sessionCost;
    private final int[] sites;
    private final long[] hopNanos;
    private double sessionsCost;
    private int unplaced;

    /** For each change of a trial, the session's earlier slots and ranks, then the session. */
    private final IntArrayList journal = new IntArrayList();

    private @Nullable Standing beforeTrial;

    /** How good a placement is: fewer rejections always beat lower cost. */
    public record Standing(int unplaced, double cost) {
        public boolean beats(Standing other) {
            return unplaced != other.unplaced ? unplaced < other.unplaced : cost < other.cost - NOISE;
        }
    }

    public Allocation(Workload workload) {
        this.workload = workload;
        slots = new Slots(workload);
        Routes routes = workload.estate.index.routes();
        arcRoomKbps = new long[routes.arcCount()];
        Arrays.setAll(arcRoomKbps, routes::capacityKbps);
        slotOf = new int[workload.slotBefore.length];
        Arrays.fill(slotOf, -1);
        rankOf = new byte[slotOf.length];
        sessionCost = new double[workload.sessions];
        sites = new int[workload.longestChain];
        hopNanos = new long[workload.longestChain];
        unplaced = workload.sessions;
    }

    public boolean placed(int session) {
        return slotOf[workload.firstFunction[session]] >= 0;
    }

    public int slot(int session, int function) {
        return slotOf[workload.firstFunction[session] + function];
    }

    /** Which of the allowed routes the hop into this function takes; 0 is the shortest. */
    public int rank(int session, int function) {
        return rankOf[workload.firstFunction[session] + function];
    }

    public int unplaced() {
        return unplaced;
    }

    public Standing standing() {
        return new Standing(unplaced, workload.estate.cost(slots.poolCount) + sessionsCost);
    }

    /** Places a session that has no place. */
    public void assign(int session, int[] newSlots, int[] ranks) {
        note(session);
        int first = workload.firstFunction[session];
        for (int function = 0; first + function < workload.firstFunction[session + 1]; function++) {
            slotOf[first + function] = newSlots[function];
            rankOf[first + function] = (byte) ranks[function];
        }
        load(session, 1);
    }

    /** Takes away the session's place, if it has one. */
    public void release(int session) {
        if (placed(session)) {
            note(session);
            load(session, -1);
            Arrays.fill(slotOf, workload.firstFunction[session], workload.firstFunction[session + 1], -1);
        }
    }

    /** Moves one function to another slot of its pool, which changes no session's cost. Not for use in a trial. */
    void shift(int session, int function, int slot) {
        slots.change(slot(session, function), -1, workload.microCpu[session]);
        slots.change(slot, 1, workload.microCpu[session]);
        slotOf[workload.firstFunction[session] + function] = slot;
    }

    public void beginTrial() {
        beforeTrial = standing();
    }

    /** Keeps the changes since {@link #beginTrial()} if they made things better, and undoes them otherwise. */
    public boolean keepIfBetter() {
        boolean better = standing().beats(requireNonNull(beforeTrial));
        beforeTrial = null;
        int[] oldSlots = new int[workload.longestChain];
        int[] oldRanks = new int[workload.longestChain];
        while (!better && !journal.isEmpty()) {
            int session = journal.popInt();
            for (int function = workload.profile(session).chain.size() - 1; function >= 0; function--) {
                oldRanks[function] = journal.popInt();
                oldSlots[function] = journal.popInt();
            }
            release(session);
            if (oldSlots[0] >= 0) {
                assign(session, oldSlots, oldRanks);
            }
        }
        journal.clear();
        return better;
    }

    private void note(int session) {
        if (beforeTrial != null) {
            for (int at = workload.firstFunction[session]; at < workload.firstFunction[session + 1]; at++) {
                journal.add(slotOf[at]);
                journal.add(rankOf[at]);
            }
            journal.add(session);
        }
    }

    private void load(int session, int sign) {
        Profile profile = workload.profile(session);
        boolean moved = false;
        for (int function = 0; function < profile.chain.size(); function++) {
            int slot = slot(session, function);
            slots.change(slot, sign, workload.microCpu[session]);
            sites[function] = slots.site(slot);
            moved |= sites[function] != workload.siteBefore(session, function);
            Route route = requireNonNull(
                    workload.estate.route(profile.source(function, sites), sites[function], rank(session, function)));
            hopNanos[function] = route.delayNanos();
            carry(route, sign * workload.kbps[session]);
        }
        if (sign > 0) {
            sessionCost[session] =
                    workload.pathCost(profile, sites, hopNanos) + (moved ? workload.reassignmentPrice[session] : 0);
        }
        sessionsCost += sign * sessionCost[session];
        unplaced -= sign;
    }

    /** Whether any of these arcs is over its bandwidth. */
    public boolean overloads(int[] arcs) {
        for (int arc : arcs) {
            if (arcRoomKbps[arc] < 0) {
                return true;
            }
        }
        return false;
    }

    void carry(Route route, long kbps) {
        for (int hop = 0; workload.linksMatter && hop < route.hops(); hop++) {
            arcRoomKbps[route.arc(hop)] -= kbps;
        }
    }

    boolean canCarry(Route route, long kbps) {
        for (int hop = 0; workload.linksMatter && hop < route.hops(); hop++) {
            if (arcRoomKbps[route.arc(hop)] < kbps) {
                return false;
            }
        }
        return true;
    }
}

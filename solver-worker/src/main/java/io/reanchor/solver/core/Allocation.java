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

    public final IndexedProblem indexed;
    public final InstanceSlots slots;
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

    public Allocation(IndexedProblem indexed) {
        this.indexed = indexed;
        slots = new InstanceSlots(indexed);
        Routes routes = indexed.substrate.index.routes();
        arcRoomKbps = new long[routes.arcCount()];
        Arrays.setAll(arcRoomKbps, routes::capacityKbps);
        slotOf = new int[indexed.slotBefore.length];
        Arrays.fill(slotOf, -1);
        rankOf = new byte[slotOf.length];
        sessionCost = new double[indexed.sessions];
        sites = new int[indexed.longestChain];
        hopNanos = new long[indexed.longestChain];
        unplaced = indexed.sessions;
    }

    public boolean placed(int session) {
        return slotOf[indexed.firstFunction[session]] >= 0;
    }

    public int slot(int session, int function) {
        return slotOf[indexed.firstFunction[session] + function];
    }

    /** Which of the allowed routes the hop into this function takes; 0 is the shortest. */
    public int rank(int session, int function) {
        return rankOf[indexed.firstFunction[session] + function];
    }

    public int unplaced() {
        return unplaced;
    }

    public Standing standing() {
        return new Standing(unplaced, indexed.substrate.cost(slots.poolCount) + sessionsCost);
    }

    /** Places a session that has no place. */
    public void assign(int session, int[] newSlots, int[] ranks) {
        note(session);
        int first = indexed.firstFunction[session];
        for (int function = 0; first + function < indexed.firstFunction[session + 1]; function++) {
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
            Arrays.fill(slotOf, indexed.firstFunction[session], indexed.firstFunction[session + 1], -1);
        }
    }

    /** Moves one function to another slot of its pool, which changes no session's cost. Not for use in a trial. */
    void shift(int session, int function, int slot) {
        slots.change(slot(session, function), -1, indexed.microCpu[session]);
        slots.change(slot, 1, indexed.microCpu[session]);
        slotOf[indexed.firstFunction[session] + function] = slot;
    }

    public void beginTrial() {
        beforeTrial = standing();
    }

    /** Keeps the changes since {@link #beginTrial()} if they made things better, and undoes them otherwise. */
    public boolean keepIfBetter() {
        boolean better = standing().beats(requireNonNull(beforeTrial));
        beforeTrial = null;
        int[] oldSlots = new int[indexed.longestChain];
        int[] oldRanks = new int[indexed.longestChain];
        while (!better && !journal.isEmpty()) {
            int session = journal.popInt();
            for (int function = indexed.profile(session).chain.size() - 1; function >= 0; function--) {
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
            for (int at = indexed.firstFunction[session]; at < indexed.firstFunction[session + 1]; at++) {
                journal.add(slotOf[at]);
                journal.add(rankOf[at]);
            }
            journal.add(session);
        }
    }

    private void load(int session, int sign) {
        SessionProfile profile = indexed.profile(session);
        boolean moved = false;
        for (int function = 0; function < profile.chain.size(); function++) {
            int slot = slot(session, function);
            slots.change(slot, sign, indexed.microCpu[session]);
            sites[function] = slots.site(slot);
            moved |= sites[function] != indexed.siteBefore(session, function);
            Route route = requireNonNull(
                    indexed.substrate.route(profile.source(function, sites), sites[function], rank(session, function)));
            hopNanos[function] = route.delayNanos();
            carry(route, sign * indexed.kbps[session]);
        }
        if (sign > 0) {
            sessionCost[session] = indexed.pricing.pathCost(profile, sites, hopNanos)
                    + (moved ? indexed.reassignmentPrice[session] : 0);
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
        for (int hop = 0; indexed.linksMatter && hop < route.hops(); hop++) {
            arcRoomKbps[route.arc(hop)] -= kbps;
        }
    }

    boolean canCarry(Route route, long kbps) {
        for (int hop = 0; indexed.linksMatter && hop < route.hops(); hop++) {
            if (arcRoomKbps[route.arc(hop)] < kbps) {
                return false;
            }
        }
        return true;
    }
}

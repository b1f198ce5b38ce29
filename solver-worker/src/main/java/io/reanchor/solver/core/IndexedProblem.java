package io.reanchor.solver.core;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Demand;
import io.reanchor.model.Link;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.check.Scales;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A problem's sessions as arrays. The functions of all sessions are numbered in one row, a session's from
 * {@code firstFunction[session]}. The instances that run now are <em>slots</em> 0, 1, ... in the problem's order.
 */
public final class IndexedProblem {
    public final Problem problem;
    public final Substrate substrate;
    public final int sessions;
    public final List<SessionProfile> profiles = new ArrayList<>();
    public final long[] microCpu;
    public final long[] kbps;
    public final int[] firstFunction;

    /** What moving each session adds to the objective; 0 for one that has no place. */
    public final double[] reassignmentPrice;

    /** The slot that serves each function now, or -1. */
    public final int[] slotBefore;

    /** The pool of each slot that runs now, or -1. */
    public final int[] poolOfSlot;

    /** The sessions by falling CPU. */
    public final int[] largestFirst;

    public final SessionPricing pricing;

    /** False if no plan could overload a link. */
    public final boolean linksMatter;

    /** The length of the longest chain in use. */
    public final int longestChain;

    private final int[] profileOf;
    private final int[] siteOfSlot;

    private record Key(String cell, String chain, long budgetNanos, double routingCost) {}

    public IndexedProblem(Problem problem, NetworkIndex index) {
        this.problem = problem;
        Scales scales = Scales.of(problem, index);
        substrate = new Substrate(problem, index, scales);
        pricing = new SessionPricing(index, problem.anticipation(), scales.sessions());
        sessions = problem.sessions().size();
        microCpu = new long[sessions];
        kbps = new long[sessions];
        profileOf = new int[sessions];
        reassignmentPrice = new double[sessions];
        firstFunction = new int[sessions + 1];
        Map<Key, SessionProfile> known = new HashMap<>();
        double hopKbps = 0;
        for (int s = 0; s < sessions; s++) {
            Session session = problem.sessions().get(s);
            Demand demand = session.demand();
            Key key = new Key(session.cell(), demand.chain(), demand.budgetNanos(), demand.routingCost());
            SessionProfile profile = known.get(key);
            if (profile == null) {
                profile = newProfile(key, problem.weights().routing() / scales.routingNanos());
                known.put(key, profile);
            }
            profileOf[s] = profile.number;
            microCpu[s] = demand.microCpu();
            kbps[s] = demand.kbps();
            reassignmentPrice[s] = session.placed()
                    ? problem.weights().reassignment() * demand.reassignmentCost() / scales.sessions()
                    : 0;
            firstFunction[s + 1] = firstFunction[s] + profile.chain.size();
            hopKbps += (double) demand.kbps() * profile.chain.size();
        }
        linksMatter = hopKbps
                > problem.network().links().stream().mapToLong(Link::kbps).min().orElse(Long.MAX_VALUE);
        longestChain = profiles.stream()
                .mapToInt(profile -> profile.chain.size())
                .max()
                .orElse(1);
        poolOfSlot = problem.instances().stream().mapToInt(substrate::pool).toArray();
        siteOfSlot = problem.instances().stream()
                .mapToInt(instance -> index.site(instance.site()))
                .toArray();
        slotBefore = slotsBefore();
        largestFirst = new int[sessions];
        Arrays.setAll(largestFirst, s -> s);
        long[] keys = new long[sessions];
        Arrays.setAll(keys, s -> -microCpu[s]);
        LongArrays.radixSortIndirect(largestFirst, keys, true);
    }

    private SessionProfile newProfile(Key key, double routingPrice) {
        int cell = substrate.index.cell(key.cell());
        ChainShape chain = requireNonNull(substrate.index.chain(key.chain()));
        SessionProfile profile = new SessionProfile(
                profiles.size(),
                cell,
                substrate.index.cellNode(cell),
                chain,
                key.budgetNanos(),
                routingPrice * key.routingCost());
        profiles.add(profile);
        return profile;
    }

    private int[] slotsBefore() {
        Object2IntOpenHashMap<String> slots = new Object2IntOpenHashMap<>();
        slots.defaultReturnValue(-1);
        for (int slot = 0; slot < poolOfSlot.length; slot++) {
            slots.put(problem.instances().get(slot).id(), slot);
        }
        int[] before = new int[firstFunction[sessions]];
        Arrays.fill(before, -1);
        for (int s = 0; s < sessions; s++) {
            List<String> ids = problem.sessions().get(s).instances();
            if (ids.size() == firstFunction[s + 1] - firstFunction[s]) {
                for (int function = 0; function < ids.size(); function++) {
                    before[firstFunction[s] + function] = slots.getInt(ids.get(function));
                }
            }
        }
        return before;
    }

    public SessionProfile profile(int session) {
        return profiles.get(profileOf[session]);
    }

    /** Where one of a session's functions runs now, or -1. */
    public int siteBefore(int session, int function) {
        int slot = slotBefore[firstFunction[session] + function];
        return slot < 0 ? -1 : siteOfSlot[slot];
    }

    /** The slot in this pool that serves the session now, or -1. */
    int slotBefore(int session, int pool) {
        for (int function = firstFunction[session]; function < firstFunction[session + 1]; function++) {
            if (slotBefore[function] >= 0 && poolOfSlot[slotBefore[function]] == pool) {
                return slotBefore[function];
            }
        }
        return -1;
    }
}

package io.reanchor.solver.exact;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.RejectionReasons;
import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.ChainPlacement;
import io.reanchor.solver.pooled.SymmetricFunctions;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sessions that no rule and no cost can tell apart. */
final class SessionClass {
    final SessionProfile profile;
    final long microCpu;
    final long kbps;
    final double reassignmentPrice;

    /** Their present sites by the shortest paths; null if they have none, or may not stay there. */
    final @Nullable ChainPlacement home;

    final IntArrayList sessions = new IntArrayList(1);

    private record Key(int profile, long microCpu, long kbps, double reassignmentPrice, IntArrayList sites) {}

    private SessionClass(IndexedProblem indexed, Key key) {
        profile = indexed.profiles.get(key.profile());
        microCpu = key.microCpu();
        kbps = key.kbps();
        reassignmentPrice = key.reassignmentPrice();
        home = key.sites().isEmpty()
                ? null
                : validHome(indexed, profile, key.sites().toIntArray());
    }

    /** The classes of all sessions but those that no plan could place, given an allocation that shows some placed. */
    static List<SessionClass> of(Allocation allocation) {
        IndexedProblem indexed = allocation.indexed;
        RejectionReasons rejections = new RejectionReasons(allocation);
        Map<Key, SessionClass> classes = new LinkedHashMap<>();
        int[] ranks = new int[indexed.longestChain];
        for (int session = 0; session < indexed.sessions; session++) {
            if (!allocation.placed(session) && rejections.hopeless(session)) {
                continue;
            }
            SessionProfile profile = indexed.profile(session);
            double price = indexed.reassignmentPrice[session];
            int[] sites = new int[price > 0 ? profile.chain.size() : 0];
            for (int function = 0; function < sites.length; function++) {
                sites[function] = indexed.siteBefore(session, function);
            }
            if (price > 0) {
                SymmetricFunctions.sort(profile, sites, ranks);
            }
            Key key = new Key(
                    profile.number, indexed.microCpu[session], indexed.kbps[session], price, IntArrayList.wrap(sites));
            classes.computeIfAbsent(key, absent -> new SessionClass(indexed, key))
                    .sessions
                    .add(session);
        }
        return List.copyOf(classes.values());
    }

    /** Whether taking this choice counts as a reassignment. */
    boolean moves(ChainPlacement choice) {
        return home == null || !Arrays.equals(home.sites, choice.sites);
    }

    /** What one of these sessions adds to the objective by taking the choice. */
    double cost(ChainPlacement choice) {
        return choice.cost + (reassignmentPrice > 0 && moves(choice) ? reassignmentPrice : 0);
    }

    private static @Nullable ChainPlacement validHome(IndexedProblem indexed, SessionProfile profile, int[] sites) {
        Substrate substrate = indexed.substrate;
        for (int function = 0; function < sites.length; function++) {
            int site = sites[function];
            if (site < 0
                    || substrate.poolLimit[substrate.pool(profile.chain.role(function), site)] == 0
                    || substrate.route(profile.source(function, sites), site, 0) == null) {
                return null;
            }
        }
        ChainPlacement home = new ChainPlacement(indexed, profile, sites, new int[sites.length]);
        return home.latencyNanos <= profile.budgetNanos && home.clashes(profile) == 0 ? home : null;
    }
}

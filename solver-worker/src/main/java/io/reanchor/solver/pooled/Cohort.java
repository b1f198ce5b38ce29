package io.reanchor.solver.pooled;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Estate;
import io.reanchor.solver.core.Obstacles;
import io.reanchor.solver.core.Profile;
import io.reanchor.solver.core.Workload;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sessions that no rule and no cost can tell apart. */
public final class Cohort {
    public final Profile profile;
    public final long microCpu;
    public final long kbps;
    public final double reassignmentPrice;

    /** Their present sites by the shortest paths; null if they have none, or may not stay there. */
    public final @Nullable Choice home;

    public final IntArrayList sessions = new IntArrayList(1);

    private record Key(int profile, long microCpu, long kbps, double reassignmentPrice, IntArrayList sites) {}

    private Cohort(Workload workload, Key key) {
        profile = workload.profiles.get(key.profile());
        microCpu = key.microCpu();
        kbps = key.kbps();
        reassignmentPrice = key.reassignmentPrice();
        home = key.sites().isEmpty()
                ? null
                : validHome(workload, profile, key.sites().toIntArray());
    }

    /** The cohorts of all sessions but those that no plan could place, given an allocation that shows some placed. */
    public static List<Cohort> of(Allocation allocation) {
        Workload workload = allocation.workload;
        Obstacles obstacles = new Obstacles(allocation);
        Map<Key, Cohort> cohorts = new LinkedHashMap<>();
        int[] ranks = new int[workload.longestChain];
        for (int session = 0; session < workload.sessions; session++) {
            if (!allocation.placed(session) && obstacles.hopeless(session)) {
                continue;
            }
            Profile profile = workload.profile(session);
            double price = workload.reassignmentPrice[session];
            int[] sites = new int[price > 0 ? profile.chain.size() : 0];
            for (int function = 0; function < sites.length; function++) {
                sites[function] = workload.siteBefore(session, function);
            }
            if (price > 0) {
                Twins.sort(profile, sites, ranks);
            }
            Key key = new Key(
                    profile.number,
                    workload.microCpu[session],
                    workload.kbps[session],
                    price,
                    IntArrayList.wrap(sites));
            cohorts.computeIfAbsent(key, absent -> new Cohort(workload, key))
                    .sessions
                    .add(session);
        }
        return List.copyOf(cohorts.values());
    }

    /** Whether taking this choice counts as a reassignment. */
    public boolean moves(Choice choice) {
        return home == null || !Arrays.equals(home.sites, choice.sites);
    }

    /** What one of these sessions adds to the objective by taking the choice. */
    public double cost(Choice choice) {
        return choice.cost + (reassignmentPrice > 0 && moves(choice) ? reassignmentPrice : 0);
    }

    private static @Nullable Choice validHome(Workload workload, Profile profile, int[] sites) {
        Estate estate = workload.estate;
        for (int function = 0; function < sites.length; function++) {
            int site = sites[function];
            if (site < 0
                    || estate.poolLimit[estate.pool(profile.chain.role(function), site)] == 0
                    || estate.route(profile.source(function, sites), site, 0) == null) {
                return null;
            }
        }
        Choice home = new Choice(workload, profile, sites, new int[sites.length]);
        return home.latencyNanos <= profile.budgetNanos && home.clashes(profile) == 0 ? home : null;
    }
}

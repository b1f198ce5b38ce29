package io.reanchor.solver.pooled;

import io.reanchor.model.Link;
import io.reanchor.model.route.Routes;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.core.WorkMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Forms batches of sessions, so that a search's work grows with the network and hardly with the sessions. */
public final class Batching {
    /** In a fine batch, the largest session is at most this many times the smallest. */
    private static final double SIZE_SPREAD = 1.5;

    private static final Comparator<SessionBatch> BY_SIZE_THEN_REACH = (a, b) -> {
        int order = Long.compare(cpuEach(a), cpuEach(b));
        return order != 0 ? order : Long.compare(a.reachNanos(), b.reachNanos());
    };

    private final IndexedProblem indexed;
    private final Substrate substrate;

    /** For each cell, the link that all its traffic takes and cannot overload; -1 if it has no such link. */
    private final int[] uplinkArc;

    /** What batches must share to be merged. */
    private record Kind(SessionBatch batch, long riskClass) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Kind kind
                    && batch.entry == kind.batch.entry
                    && batch.profile.chain.equals(kind.batch.profile.chain)
                    && batch.profile.routingPrice == kind.batch.profile.routingPrice
                    && Arrays.equals(batch.home, kind.batch.home)
                    && riskClass == kind.riskClass;
        }

        @Override
        public int hashCode() {
            return (batch.entry * 8_191 + Arrays.hashCode(batch.home)) * 31 + batch.functions() + (int) riskClass * 7;
        }
    }

    public Batching(IndexedProblem indexed) {
        this.indexed = indexed;
        substrate = indexed.substrate;
        Routes routes = substrate.index.routes();
        long[] offeredKbps = new long[substrate.index.cellCount()];
        for (int session = 0; session < indexed.sessions; session++) {
            SessionProfile profile = indexed.profile(session);
            offeredKbps[profile.cell] += indexed.kbps[session] * profile.chain.branches();
        }
        uplinkArc = new int[offeredKbps.length];
        Arrays.fill(uplinkArc, -1);
        int[] links = new int[offeredKbps.length];
        for (int arc = 0; arc < routes.arcCount(); arc++) {
            int cell = routes.tail(arc) - substrate.sites;
            if (cell >= 0 && routes.head(arc) < substrate.sites) {
                uplinkArc[cell] = ++links[cell] == 1 && offeredKbps[cell] <= routes.capacityKbps(arc) ? arc : -1;
            }
        }
    }

    /** A batch for each session, but for those that no sites could serve however much room they had. */
    public List<SessionBatch> singles(WorkMeter meter) {
        ChainSearch search = new ChainSearch(indexed, meter);
        ChainSearch.Prices free = new LinearPrices(substrate);
        List<Link> links = indexed.problem.network().links();
        @Nullable Boolean[] reachable = new Boolean[indexed.profiles.size()];
        List<SessionBatch> singles = new ArrayList<>();
        for (int session = 0; session < indexed.sessions; session++) {
            SessionProfile profile = indexed.profile(session);
            int arc = uplinkArc[profile.cell];
            int entry = arc < 0
                    ? substrate.index.cellNode(profile.cell)
                    : substrate.index.routes().head(arc);
            long uplinkNanos = arc < 0 ? 0 : links.get(arc / 2).delayNanos();
            SessionBatch single =
                    new SessionBatch(indexed, session, entry, uplinkNanos, home(session, entry, uplinkNanos));
            Boolean known = reachable[profile.number];
            if (known == null) {
                known = single.home != null
                        || search.cheapest(single, free, ChainSearch.BARRED) < ChainSearch.BARRED
                        || search.cutShort();
                reachable[profile.number] = known;
            }
            if (known && fitsInstances(single)) {
                singles.add(single);
            }
        }
        return singles;
    }

    /** Merges sessions of about one size up to these totals. The one with the least reach leads. */
    public List<SessionBatch> fine(List<SessionBatch> batches, long mostMicroCpu, long mostKbps) {
        return merge(batches, mostMicroCpu, mostKbps, false, (a, b) -> cpuEach(b) <= SIZE_SPREAD * cpuEach(a));
    }

    /** Merges sessions of any size up to these totals. The one with the least reach leads. */
    public List<SessionBatch> coarse(List<SessionBatch> batches, long mostMicroCpu, long mostKbps) {
        return merge(batches, mostMicroCpu, mostKbps, false, (a, b) -> true);
    }

    /**
     * Merges single sessions that differ only in reach, and in that by at most this share. The one with the most reach
     * leads, so no plan is cheaper for the sessions than the best one for their batches: fit for a lower bound.
     */
    public List<SessionBatch> relaxed(List<SessionBatch> singles, double spread) {
        return merge(
                singles,
                Long.MAX_VALUE,
                Long.MAX_VALUE,
                true,
                (a, b) -> a.microCpu == b.microCpu
                        && (a.home == null || a.reassignmentCost == b.reassignmentCost)
                        && b.reachNanos() <= a.reachNanos() * (1 + spread));
    }

    /** @param alike whether a batch may join the merger that begins with another */
    private List<SessionBatch> merge(
            List<SessionBatch> batches,
            long mostMicroCpu,
            long mostKbps,
            boolean loosestLeads,
            BiPredicate<SessionBatch, SessionBatch> alike) {
        Map<Kind, List<SessionBatch>> kinds = new LinkedHashMap<>();
        for (SessionBatch batch : batches) {
            kinds.computeIfAbsent(new Kind(batch, indexed.pricing.riskClass(batch.profile)), key -> new ArrayList<>())
                    .add(batch);
        }
        List<SessionBatch> merged = new ArrayList<>();
        for (List<SessionBatch> kind : kinds.values()) {
            kind.sort(BY_SIZE_THEN_REACH);
            for (int from = 0, to; from < kind.size(); from = to) {
                SessionBatch leader = kind.get(from);
                long microCpu = leader.microCpu;
                long kbps = leader.kbps;
                for (to = from + 1; to < kind.size(); to++) {
                    SessionBatch next = kind.get(to);
                    microCpu += next.microCpu;
                    kbps += next.kbps;
                    if (microCpu > mostMicroCpu || kbps > mostKbps || !alike.test(kind.get(from), next)) {
                        break;
                    }
                    leader = (next.reachNanos() > leader.reachNanos()) == loosestLeads ? next : leader;
                }
                merged.add(to == from + 1 ? leader : new SessionBatch(leader, kind.subList(from, to)));
            }
        }
        return merged;
    }

    private static long cpuEach(SessionBatch batch) {
        return batch.microCpu / batch.size();
    }

    private boolean fitsInstances(SessionBatch single) {
        for (int function = 0; function < single.functions(); function++) {
            if (single.microCpu > substrate.roleMicroCpu[single.profile.chain.role(function)]) {
                return false;
            }
        }
        return true;
    }

    private int @Nullable [] home(int session, int entry, long uplinkNanos) {
        if (indexed.reassignmentPrice[session] == 0) {
            return null;
        }
        SessionProfile profile = indexed.profile(session);
        int[] sites = new int[profile.chain.size()];
        long[] travelNanos = new long[sites.length];
        for (int function = 0; function < sites.length; function++) {
            int site = indexed.siteBefore(session, function);
            if (site < 0 || substrate.poolLimit[substrate.pool(profile.chain.role(function), site)] == 0) {
                return null;
            }
            int after = profile.chain.after(function);
            sites[function] = site;
            travelNanos[function] = after < 0
                    ? uplinkNanos + substrate.delayNanos(entry, site)
                    : travelNanos[after] + substrate.delayNanos(sites[after], site);
            if (travelNanos[function] > Math.min(profile.reachNanos[function], Routes.UNREACHABLE - 1)
                    || profile.clashes(function, site, sites)) {
                return null;
            }
        }
        SymmetricFunctions.sort(profile, sites, new int[sites.length]);
        return sites;
    }
}

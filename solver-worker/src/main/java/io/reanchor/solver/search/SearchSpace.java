package io.reanchor.solver.search;

import io.reanchor.model.Link;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.core.WorkMeter;
import io.reanchor.solver.pooled.Batching;
import io.reanchor.solver.pooled.ChainSearch;
import io.reanchor.solver.pooled.RoleDemand;
import io.reanchor.solver.pooled.SessionBatch;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** What all stages of one search share: the batches to place, the size of typical costs, the meter and the dice. */
public final class SearchSpace {
    /** With no more sessions than this, each is placed alone. */
    private static final int SINGLE_SESSIONS = 1_500;

    /** A batch takes at most this part of an instance or a link, so that they can still be filled closely. */
    private static final int FINE_BATCHES_PER_INSTANCE = 20;

    private static final int FINE_BATCHES_PER_LINK = 50;

    /** The same while sites are chosen, when instances count as divisible. */
    private static final int COARSE_BATCHES_PER_SITE = 60;

    private static final int COARSE_BATCHES_PER_LINK = 20;

    /** When a pool fails to pack, the unplanned share of an instance doubles, but grows by so much at least and at most. */
    private static final double LEAST_ALLOWANCE = 0.004;

    private static final double MOST_ALLOWANCE = 0.03;

    public final IndexedProblem indexed;
    public final Substrate substrate;
    public final WorkMeter meter;

    /** How much CPU one instance of each role is taken to hold. */
    public final long[] usableMicroCpu;

    /** All sessions but those that no plan could place. */
    public final List<SessionBatch> batches;

    final RoleDemand demand;
    final ChainSearch search;
    final SplittableRandom random;

    /** The sites that can host something. */
    final int[] servers;

    /** About what one more instance costs, and one more site with an instance. Both are above 0. */
    final double instanceCost;

    final double siteCost;

    private final BitSet hosts = new BitSet();
    private final Batching batching;
    private final long linkKbps;

    /** The problem must have a session. */
    public SearchSpace(IndexedProblem indexed, long seed, WorkMeter meter) {
        this.indexed = indexed;
        this.meter = meter;
        substrate = indexed.substrate;
        random = new SplittableRandom(seed);
        search = new ChainSearch(indexed, meter);
        batching = new Batching(indexed);
        List<SessionBatch> singles = batching.singles(meter);
        demand = RoleDemand.of(indexed, singles);
        usableMicroCpu = demand.usableMicroCpu.clone();
        servers = substrate.servers();
        Arrays.stream(servers).forEach(hosts::set);
        linkKbps = narrowestLinkKbps(indexed);
        long smallest = Arrays.stream(usableMicroCpu).min().orElse(0);
        batches = singles.size() <= SINGLE_SESSIONS
                ? singles
                : batching.fine(singles, smallest / FINE_BATCHES_PER_INSTANCE, linkKbps / FINE_BATCHES_PER_LINK);
        instanceCost = Math.max(1e-12, mean(substrate.runningPrice) + arrivalCost() + detourCost(singles));
        siteCost = instanceCost + mean(substrate.activationPrice);
    }

    /** A site nearer still may have CPU, but too little for any instance or none of the roles. */
    int nearestServer(SessionBatch batch) {
        int[] nearest = substrate.nearest(batch.entry);
        int at = 0;
        while (!hosts.get(nearest[at])) {
            at++;
        }
        return nearest[at];
    }

    List<SessionBatch> coarse(List<SessionBatch> fine) {
        double siteMicroCpu = Arrays.stream(servers)
                .mapToLong(site -> substrate.siteMicroCpu[site])
                .average()
                .orElse(0);
        meter.add(40L * fine.size());
        return batching.coarse(
                fine, (long) (siteMicroCpu / COARSE_BATCHES_PER_SITE), linkKbps / COARSE_BATCHES_PER_LINK);
    }

    /** Leaves more of the role's instances unplanned. False if they are down to one session of the largest size. */
    boolean leaveRoomForPacking(int role) {
        long before = usableMicroCpu[role];
        double full = (double) demand.usableMicroCpu[role];
        double more = Math.max(LEAST_ALLOWANCE * full, Math.min(MOST_ALLOWANCE * full, full - (double) before));
        usableMicroCpu[role] = Math.max(Math.max(1, demand.largestMicroCpu[role]), before - (long) Math.ceil(more));
        return usableMicroCpu[role] < before;
    }

    private double arrivalCost() {
        return indexed.problem.instances().isEmpty() ? mean(substrate.deploymentPrice) : mean(substrate.migrationPrice);
    }

    /** What it costs to send the sessions of one instance to the next site. */
    private double detourCost(List<SessionBatch> singles) {
        double hopNanos = Arrays.stream(servers)
                .filter(site -> substrate.nearest(site).length > 1)
                .mapToLong(site -> substrate.delayNanos(site, substrate.nearest(site)[1]))
                .average()
                .orElse(0);
        double all = singles.stream()
                .mapToDouble(single -> single.profile.routingPrice * hopNanos + 0.2 * single.reassignmentCost)
                .sum();
        return all / Math.max(1, Arrays.stream(demand.fewest).sum());
    }

    private static long narrowestLinkKbps(IndexedProblem indexed) {
        List<Link> links = indexed.problem.network().links();
        return IntStream.range(0, links.size())
                .filter(link -> indexed.substrate.index.routes().head(2 * link) < indexed.substrate.sites
                        && indexed.substrate.index.routes().tail(2 * link) < indexed.substrate.sites)
                .mapToLong(link -> links.get(link).kbps())
                .min()
                .orElse(Long.MAX_VALUE);
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElse(0);
    }
}

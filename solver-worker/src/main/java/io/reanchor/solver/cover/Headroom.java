package io.reanchor.solver.cover;

import io.reanchor.model.Anticipation;
import io.reanchor.model.Anticipation.Outlook;
import io.reanchor.model.Anticipation.Share;
import io.reanchor.model.Demand;
import io.reanchor.model.internal.DemandMix;
import io.reanchor.model.internal.UpfSelection;
import io.reanchor.model.route.ChainShape;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Works out how much CPU each pool should keep free. Sessions that are expected to leave their paths' reach will be
 * re-anchored, and their load then goes to the pools that serve the cells where they are heading.
 */
final class Headroom {
    private static final int MOST_SESSIONS_FOLLOWED = 1_000;

    /** The part of the expected net inflow that gets room now. Another plan can come before the rest does. */
    private static final double TREND = 0.6;

    /** Kept beyond the trend, in standard deviations of the flows. */
    private static final double DEVIATIONS = 0.7;

    private record Destination(int cell, Demand kind) {}

    private final CoverProblem cover;
    private final boolean[] open;
    private final Map<String, Outlook> outlookOfCell = new HashMap<>();
    private final double[] inMicroCpu;
    private final double[] outMicroCpu;
    private final Map<Destination, Double> arrivingMicroCpu = new LinkedHashMap<>();

    private Headroom(CoverProblem cover, boolean[] open) {
        this.cover = cover;
        this.open = open;
        inMicroCpu = new double[cover.pools];
        outMicroCpu = new double[cover.pools];
        Anticipation anticipation = cover.problem.anticipation();
        if (anticipation != null) {
            anticipation
                    .outlooks()
                    .forEach(outlook -> outlook.from().forEach(cell -> outlookOfCell.put(cell, outlook)));
        }
    }

    /** By pool. */
    static double[] microCpu(
            CoverProblem cover, boolean[] open, Instances instances, List<SessionPlacer.Placed> placed) {
        Headroom flows = new Headroom(cover, open);
        int stride = Math.max(1, placed.size() / MOST_SESSIONS_FOLLOWED);
        for (int number = 0; number < placed.size(); number += stride) {
            flows.follow(placed.get(number), stride);
        }
        flows.receive(instances);
        double largest = cover.kinds.stream()
                .mapToLong(kind -> kind.demand().microCpu())
                .max()
                .orElse(0);
        double[] free = new double[cover.pools];
        Arrays.setAll(free, pool -> {
            double in = flows.inMicroCpu[pool];
            double out = flows.outMicroCpu[pool];
            return TREND * Math.max(0, in - out) + DEVIATIONS * Math.sqrt(largest * in) + largest;
        });
        return free;
    }

    private void follow(SessionPlacer.Placed placed, int standsFor) {
        Demand demand = placed.session().demand();
        Outlook outlook = outlookOfCell.get(placed.session().cell());
        int[] sites = placed.path().sites();
        Demand kind = kindOf(demand);
        for (Share share : outlook == null ? List.<Share>of() : outlook.to()) {
            int cell = cover.index.cell(share.cell());
            if (!cover.serves(cell, demand, sites)) {
                double microCpu = share.share() * demand.microCpu() * standsFor;
                arrivingMicroCpu.merge(new Destination(cell, kind), microCpu, Double::sum);
                add(outMicroCpu, demand, sites, microCpu);
            }
        }
    }

    private Demand kindOf(Demand demand) {
        return cover.kinds.stream()
                .map(DemandMix.Kind::demand)
                .filter(kind -> kind.chain().equals(demand.chain()) && kind.budgetNanos() <= demand.budgetNanos())
                .max(Comparator.comparingLong(Demand::budgetNanos))
                .orElseThrow();
    }

    /** A site that the flows would fill sends the rest to its neighbours. */
    private void receive(Instances instances) {
        double[] siteFree = IntStream.range(0, cover.sites)
                .mapToDouble(site -> cover.site(site).microCpu())
                .toArray();
        for (int pool = 0; pool < cover.pools; pool++) {
            siteFree[cover.siteOf(pool)] -= instances.loadMicroCpu(pool) - outMicroCpu[pool];
        }
        arrivingMicroCpu.forEach((to, microCpu) -> {
            ChainShape chain = cover.chain(to.kind());
            UpfSelection.Choice path = cover.selection.cheapest(
                    cover.index.cellNode(to.cell()), chain, to.kind(), new UpfSelection.Supply() {
                        @Override
                        public boolean hasRoom(int function, int site) {
                            return open[cover.pool(chain.role(function), site)] && siteFree[site] > 0;
                        }

                        @Override
                        public long surchargeNanos(int[] sites, long[] hopNanos) {
                            return cover.riskNanos(to.cell(), to.kind(), sites, hopNanos);
                        }
                    });
            if (path != null) {
                add(inMicroCpu, to.kind(), path.sites(), microCpu);
                Arrays.stream(path.sites()).forEach(site -> siteFree[site] -= microCpu);
            }
        });
    }

    private void add(double[] byPool, Demand demand, int[] sites, double microCpu) {
        for (int function = 0; function < sites.length; function++) {
            byPool[cover.pool(cover.chain(demand).role(function), sites[function])] += microCpu;
        }
    }
}

package io.reanchor.solver.dpc;

import io.reanchor.solver.core.Estate;
import io.reanchor.solver.core.Profile;
import io.reanchor.solver.core.Workload;
import java.util.Arrays;
import java.util.stream.IntStream;

/** In a first placement nothing marks one site out from another, so those that more sessions can reach are favoured. */
final class Popularity {
    private Popularity() {}

    /** What to charge for opening each site: its own price, and with nothing running, more the fewer can reach it. */
    static double[] openingPrices(Workload workload) {
        Estate estate = workload.estate;
        if (!workload.problem.instances().isEmpty()) {
            return estate.activationPrice;
        }
        int[] sessionsOf = new int[workload.profiles.size()];
        IntStream.range(0, workload.sessions).forEach(session -> sessionsOf[workload.profile(session).number]++);
        double[] reaching = new double[estate.sites];
        for (Profile profile : workload.profiles) {
            int node = estate.index.cellNode(profile.cell);
            for (int site : estate.nearest(node)) {
                if (estate.delayNanos(node, site) > profile.reachNanos[0]) {
                    break;
                }
                reaching[site] += sessionsOf[profile.number];
            }
        }
        double typical = Arrays.stream(estate.activationPrice).average().orElse(0);
        double[] prices = new double[estate.sites];
        Arrays.setAll(
                prices, site -> estate.activationPrice[site] + typical * (1 - reaching[site] / workload.sessions));
        return prices;
    }
}

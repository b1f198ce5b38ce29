package io.reanchor.solver.dpc;

import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.core.Substrate;
import java.util.Arrays;
import java.util.stream.IntStream;

/** In a first placement nothing marks one site out from another, so those that more sessions can reach are favoured. */
final class Popularity {
    private Popularity() {}

    /** What to charge for opening each site: its own price, and with nothing running, more the fewer can reach it. */
    static double[] openingPrices(IndexedProblem indexed) {
        Substrate substrate = indexed.substrate;
        if (!indexed.problem.instances().isEmpty()) {
            return substrate.activationPrice;
        }
        int[] sessionsOf = new int[indexed.profiles.size()];
        IntStream.range(0, indexed.sessions).forEach(session -> sessionsOf[indexed.profile(session).number]++);
        double[] reaching = new double[substrate.sites];
        for (SessionProfile profile : indexed.profiles) {
            int node = substrate.index.cellNode(profile.cell);
            for (int site : substrate.nearest(node)) {
                if (substrate.delayNanos(node, site) > profile.reachNanos[0]) {
                    break;
                }
                reaching[site] += sessionsOf[profile.number];
            }
        }
        double typical = Arrays.stream(substrate.activationPrice).average().orElse(0);
        double[] prices = new double[substrate.sites];
        Arrays.setAll(
                prices, site -> substrate.activationPrice[site] + typical * (1 - reaching[site] / indexed.sessions));
        return prices;
    }
}

package io.reanchor.solver.exact;

import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.ChainPlacement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A bound for every plan that opens some sites and may open some more. Each session takes its cheapest choice as if
 * capacity were free, and each role runs its fewest instances.
 */
final class QuickBound {
    private final Incumbent incumbent;
    private final Substrate substrate;
    private final ResourcePrices resources;
    private final ChainEnumeration search;
    private final List<Band> bands = new ArrayList<>();

    /** The sessions of one profile, and those of them that could save by staying. */
    private static final class Band {
        final SessionProfile profile;
        final List<Stayers> stayers = new ArrayList<>();
        int sessions;
        double reassignment;

        Band(SessionProfile profile) {
            this.profile = profile;
        }
    }

    private static final class Stayers {
        final ChainPlacement home;
        final double saving;
        int sessions;

        Stayers(ChainPlacement home, double saving) {
            this.home = home;
            this.saving = saving;
        }
    }

    private record Stay(int profile, List<Integer> sites, double saving) {}

    QuickBound(Incumbent incumbent) {
        this.incumbent = incumbent;
        substrate = incumbent.substrate;
        resources = new ResourcePrices(substrate);
        search = new ChainEnumeration(incumbent.indexed, resources, incumbent.meter);
        Map<Integer, Band> byProfile = new TreeMap<>();
        Map<Stay, Stayers> known = new HashMap<>();
        for (SessionClass sessionClass : incumbent.classes) {
            Band band = byProfile.computeIfAbsent(sessionClass.profile.number, key -> new Band(sessionClass.profile));
            band.sessions += sessionClass.sessions.size();
            band.reassignment += sessionClass.sessions.size() * sessionClass.reassignmentPrice;
            ChainPlacement home = sessionClass.home;
            if (home != null) {
                Stay stay = new Stay(
                        sessionClass.profile.number,
                        Arrays.stream(home.sites).boxed().toList(),
                        sessionClass.reassignmentPrice);
                Stayers stayers = known.get(stay);
                if (stayers == null) {
                    stayers = new Stayers(home, sessionClass.reassignmentPrice);
                    known.put(stay, stayers);
                    band.stayers.add(stayers);
                }
                stayers.sessions += sessionClass.sessions.size();
            }
        }
        bands.addAll(byProfile.values());
    }

    /** The least that routing, risk, reassignment and rejections cost on these sites. */
    double ofSessions(BitSet allowed) {
        for (int pool = 0; pool < substrate.pools; pool++) {
            resources.bar(pool, substrate.poolLimit[pool] == 0 || !allowed.get(substrate.site(pool)));
        }
        double bound = 0;
        for (Band band : bands) {
            double cheapest = search.cheapest(band.profile, 1, 0, 0, null, ResourcePrices.BARRED);
            if (search.cutShort()) {
                continue;
            }
            if (cheapest == ResourcePrices.BARRED) {
                bound += band.sessions * incumbent.rejectionPrice;
                if (bound >= incumbent.value()) {
                    return bound;
                }
                continue;
            }
            bound += band.sessions * cheapest + band.reassignment;
            for (Stayers stayers : band.stayers) {
                double change = stayers.home.cost - stayers.saving - cheapest;
                if (change < 0 && resources.of(stayers.home, 0, 0) == 0) {
                    bound += stayers.sessions * change;
                }
            }
        }
        return bound;
    }

    /** The least that sites and instances cost, when all the open sites host something and only allowed ones do. */
    double ofInstances(BitSet open, BitSet allowed) {
        double bound = 0;
        int newSites = 0;
        for (int site = open.nextSetBit(0); site >= 0; site = open.nextSetBit(site + 1)) {
            bound += substrate.activationPrice[site];
            boolean hosted = false;
            for (int role = 0; role < substrate.roles; role++) {
                hosted |= substrate.poolBefore[substrate.pool(role, site)] > 0;
            }
            newSites += hosted ? 0 : 1;
        }
        double cheapestArrival = Double.MAX_VALUE;
        double room = allowed.stream()
                .mapToDouble(site -> substrate.siteMicroCpu[site])
                .sum();
        for (int role = 0; role < substrate.roles; role++) {
            int fewest = incumbent.fewest(role);
            int staying = 0;
            double running = Double.MAX_VALUE;
            for (int site = allowed.nextSetBit(0); site >= 0; site = allowed.nextSetBit(site + 1)) {
                int pool = substrate.pool(role, site);
                staying += Math.min(substrate.poolBefore[pool], substrate.poolLimit[pool]);
                running = Math.min(running, substrate.runningPrice[pool]);
            }
            int arrived = Math.max(0, fewest - staying);
            int deployed = Math.max(0, fewest - substrate.roleBefore[role]);
            double arrival = substrate.roleBefore[role] == 0
                    ? substrate.deploymentPrice[role]
                    : Math.min(substrate.deploymentPrice[role], substrate.migrationPrice[role]);
            bound += fewest * running + deployed * substrate.deploymentPrice[role] + (arrived - deployed) * arrival;
            cheapestArrival = Math.min(cheapestArrival, arrival);
            newSites -= arrived;
            room -= (double) fewest * substrate.roleMicroCpu[role];
        }
        return room < 0 ? ResourcePrices.BARRED : bound + Math.max(0, newSites) * cheapestArrival;
    }
}

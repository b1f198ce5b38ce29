package io.reanchor.solver.exact;

import io.reanchor.solver.core.Estate;
import io.reanchor.solver.core.Profile;
import io.reanchor.solver.pooled.Choice;
import io.reanchor.solver.pooled.ChoiceSearch;
import io.reanchor.solver.pooled.Cohort;
import io.reanchor.solver.pooled.Tolls;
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
    private final Goal goal;
    private final Estate estate;
    private final Tolls tolls;
    private final ChoiceSearch search;
    private final List<Band> bands = new ArrayList<>();

    /** The sessions of one profile, and those of them that could save by staying. */
    private static final class Band {
        final Profile profile;
        final List<Stayers> stayers = new ArrayList<>();
        int sessions;
        double reassignment;

        Band(Profile profile) {
            this.profile = profile;
        }
    }

    private static final class Stayers {
        final Choice home;
        final double saving;
        int sessions;

        Stayers(Choice home, double saving) {
            this.home = home;
            this.saving = saving;
        }
    }

    private record Stay(int profile, List<Integer> sites, double saving) {}

    QuickBound(Goal goal) {
        this.goal = goal;
        estate = goal.estate;
        tolls = new Tolls(estate);
        search = new ChoiceSearch(goal.workload, tolls);
        Map<Integer, Band> byProfile = new TreeMap<>();
        Map<Stay, Stayers> known = new HashMap<>();
        for (Cohort cohort : goal.cohorts) {
            Band band = byProfile.computeIfAbsent(cohort.profile.number, key -> new Band(cohort.profile));
            band.sessions += cohort.sessions.size();
            band.reassignment += cohort.sessions.size() * cohort.reassignmentPrice;
            Choice home = cohort.home;
            if (home != null) {
                Stay stay = new Stay(
                        cohort.profile.number, Arrays.stream(home.sites).boxed().toList(), cohort.reassignmentPrice);
                Stayers stayers = known.get(stay);
                if (stayers == null) {
                    stayers = new Stayers(home, cohort.reassignmentPrice);
                    known.put(stay, stayers);
                    band.stayers.add(stayers);
                }
                stayers.sessions += cohort.sessions.size();
            }
        }
        bands.addAll(byProfile.values());
    }

    /** The least that routing, risk, reassignment and rejections cost on these sites. */
    double ofSessions(BitSet allowed) {
        for (int pool = 0; pool < estate.pools; pool++) {
            tolls.bar(pool, estate.poolLimit[pool] == 0 || !allowed.get(estate.site(pool)));
        }
        double bound = 0;
        for (Band band : bands) {
            double cheapest = search.cheapest(band.profile, 1, 0, 0, null, Tolls.BARRED);
            if (search.cutShort()) {
                continue;
            }
            if (cheapest == Tolls.BARRED) {
                bound += band.sessions * goal.rejectionPrice;
                if (bound >= goal.value()) {
                    return bound;
                }
                continue;
            }
            bound += band.sessions * cheapest + band.reassignment;
            for (Stayers stayers : band.stayers) {
                double change = stayers.home.cost - stayers.saving - cheapest;
                if (change < 0 && tolls.of(stayers.home, 0, 0) == 0) {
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
            bound += estate.activationPrice[site];
            boolean hosted = false;
            for (int role = 0; role < estate.roles; role++) {
                hosted |= estate.poolBefore[estate.pool(role, site)] > 0;
            }
            newSites += hosted ? 0 : 1;
        }
        double cheapestArrival = Double.MAX_VALUE;
        double room =
                allowed.stream().mapToDouble(site -> estate.siteMicroCpu[site]).sum();
        for (int role = 0; role < estate.roles; role++) {
            int fewest = goal.fewest(role);
            int staying = 0;
            double running = Double.MAX_VALUE;
            for (int site = allowed.nextSetBit(0); site >= 0; site = allowed.nextSetBit(site + 1)) {
                int pool = estate.pool(role, site);
                staying += Math.min(estate.poolBefore[pool], estate.poolLimit[pool]);
                running = Math.min(running, estate.runningPrice[pool]);
            }
            int arrived = Math.max(0, fewest - staying);
            int deployed = Math.max(0, fewest - estate.roleBefore[role]);
            double arrival = estate.roleBefore[role] == 0
                    ? estate.deploymentPrice[role]
                    : Math.min(estate.deploymentPrice[role], estate.migrationPrice[role]);
            bound += fewest * running + deployed * estate.deploymentPrice[role] + (arrived - deployed) * arrival;
            cheapestArrival = Math.min(cheapestArrival, arrival);
            newSites -= arrived;
            room -= (double) fewest * estate.roleMicroCpu[role];
        }
        return room < 0 ? Tolls.BARRED : bound + Math.max(0, newSites) * cheapestArrival;
    }
}

package io.reanchor.model.check;

import io.reanchor.model.Instance;
import io.reanchor.model.Role;
import io.reanchor.model.Site;
import io.reanchor.model.route.NetworkIndex;
import java.util.BitSet;
import java.util.List;

/** The unweighted amounts of the four cost terms that follow from instances alone: equations (1) to (4). */
record InstanceCosts(double activation, double deployment, double running, double migration) {

    static InstanceCosts of(NetworkIndex index, List<Instance> before, List<Instance> after) {
        List<Role> roles = index.network().roles();
        List<Site> sites = index.network().sites();
        int[][] was = counts(index, before);
        int[][] is = counts(index, after);
        BitSet hosting = new BitSet();
        double deployment = 0;
        double running = 0;
        double migration = 0;
        for (int r = 0; r < roles.size(); r++) {
            Role role = roles.get(r);
            int arrived = 0;
            int left = was[r][sites.size()];
            for (int site = 0; site < sites.size(); site++) {
                arrived += Math.max(0, is[r][site] - was[r][site]);
                left += Math.max(0, was[r][site] - is[r][site]);
                running += is[r][site] * role.runningCost() * sites.get(site).runningCostFactor();
                if (is[r][site] > 0) {
                    hosting.set(site);
                }
            }
            migration += Math.min(arrived, left) * role.migrationCost();
            deployment += Math.max(0, arrived - left) * role.deploymentCost();
        }
        double activation = hosting.stream()
                .mapToDouble(site -> sites.get(site).activationCost())
                .sum();
        return new InstanceCosts(activation, deployment, running, migration);
    }

    /** Instances by role and site. A last column holds those on sites that the network no longer has. */
    private static int[][] counts(NetworkIndex index, List<Instance> instances) {
        int[][] counts = new int[index.network().roles().size()][index.siteCount() + 1];
        for (Instance instance : instances) {
            int role = index.role(instance.role());
            int site = index.site(instance.site());
            if (role != NetworkIndex.NONE) {
                counts[role][site == NetworkIndex.NONE ? index.siteCount() : site]++;
            }
        }
        return counts;
    }
}

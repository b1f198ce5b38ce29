package io.reanchor.solver.bound;

import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.RoleDemand;
import java.util.stream.IntStream;

/**
 * Goes through the ranges that the roles' totals may have: first all of them at once, then each combination of roles
 * that grow and roles that do not. Where a deployment is cheaper than a migration, a relaxation of all at once claims
 * part of the difference without growing, and so is weak.
 */
final class GrowthCases {
    private static final int MOST_ROLES = 4;

    private final Substrate substrate;
    private final RoleDemand demand;

    /** For each role, its bit in the number of a case; 0 if it is not divided. */
    private final int[] bit;

    private final int count;
    private int current = -1;

    GrowthCases(Substrate substrate, RoleDemand demand) {
        this.substrate = substrate;
        this.demand = demand;
        int[] divided = IntStream.range(0, substrate.roles)
                .filter(role -> substrate.deploymentPrice[role] < substrate.migrationPrice[role]
                        && demand.fewest[role] < substrate.roleBefore[role]
                        && substrate.roleBefore[role] < demand.most[role])
                .limit(MOST_ROLES)
                .toArray();
        bit = new int[substrate.roles];
        for (int i = 0; i < divided.length; i++) {
            bit[divided[i]] = 1 << i;
        }
        count = divided.length == 0 ? 0 : 1 << divided.length;
    }

    boolean undivided() {
        return current < 0;
    }

    boolean done() {
        return current == count;
    }

    void next() {
        current++;
    }

    int fewest(int role) {
        return !undivided() && (current & bit[role]) != 0 ? substrate.roleBefore[role] + 1 : demand.fewest[role];
    }

    int most(int role) {
        return !undivided() && bit[role] != 0 && (current & bit[role]) == 0
                ? substrate.roleBefore[role]
                : Math.max(demand.fewest[role], demand.most[role]);
    }
}

package io.reanchor.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An edge server at an aggregation point. With no CPU it forwards traffic and hosts nothing.
 *
 * @param roles the roles that it may run; null for all
 */
public record Site(
        String id,
        @Nullable Position position,
        long microCpu,
        @Nullable List<String> roles,
        double activationCost,
        double runningCostFactor) {

    /** A site that runs every role, at unit costs. */
    public static Site of(String id, @Nullable Position position, long microCpu) {
        return new Site(id, position, microCpu, null, 1, 1);
    }

    /** Whether one instance of the role is allowed here and fits the empty site. */
    public boolean canHost(Role role) {
        return microCpu >= role.microCpu() && (roles == null || roles.contains(role.name()));
    }

    public Site withMicroCpu(long newMicroCpu) {
        return new Site(id, position, newMicroCpu, roles, activationCost, runningCostFactor);
    }
}

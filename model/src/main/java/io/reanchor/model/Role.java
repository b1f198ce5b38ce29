package io.reanchor.model;

import org.jspecify.annotations.Nullable;

/**
 * A kind of user plane function.
 *
 * @param microCpu the CPU of one instance
 * @param maxInstances null for the default, which follows from a problem's demand
 */
public record Role(
        String name,
        long microCpu,
        long processingNanos,
        @Nullable Integer maxInstances,
        double deploymentCost,
        double runningCost,
        double migrationCost) {
    public static final String PSA = "psa";
    public static final String I_UPF = "i-upf";
    public static final String MI_UPF = "mi-upf";

    private static final int SPARE_INSTANCES = 3;

    /** A role with unit costs and the default limit on instances. */
    public static Role of(String name, long microCpu, long processingNanos) {
        return new Role(name, microCpu, processingNanos, null, 1, 1, 1);
    }

    /** The most instances that may run while sessions ask this role for the given CPU in all. */
    public int instanceLimit(long demandMicroCpu) {
        return maxInstances != null
                ? maxInstances
                : (int) Math.min(Integer.MAX_VALUE, -Math.floorDiv(-demandMicroCpu, microCpu) + SPARE_INSTANCES);
    }

    /** Whether two functions of one session with these roles must be on different sites. */
    public static boolean keptApart(String a, String b) {
        return a.equals(b) || (a.equals(PSA) && b.equals(I_UPF)) || (a.equals(I_UPF) && b.equals(PSA));
    }
}

package io.reanchor.solver.pooled;

import io.reanchor.solver.core.Estate;
import java.util.List;

/** What a set of cohorts asks of each role. */
public final class Needs {
    /** The largest amount of CPU that divides every session's. */
    public final long[] grainMicroCpu;

    /** The part of an instance's CPU that sessions of these sizes could fill. */
    public final long[] usableMicroCpu;

    public final long[] largestMicroCpu;
    public final long[] totalMicroCpu;

    /** The fewest instances that could serve them all, and the most that could each serve one. */
    public final int[] fewest;

    public final int[] most;
    public final int sessions;

    /** Whether some session takes no CPU, and so needs an instance that its size alone would not call for. */
    public final boolean weightless;

    public Needs(Estate estate, List<Cohort> cohorts) {
        grainMicroCpu = new long[estate.roles];
        usableMicroCpu = new long[estate.roles];
        largestMicroCpu = new long[estate.roles];
        totalMicroCpu = new long[estate.roles];
        fewest = new int[estate.roles];
        most = new int[estate.roles];
        for (Cohort cohort : cohorts) {
            int[] apart = new int[estate.roles];
            for (int function = 0; function < cohort.profile.chain.size(); function++) {
                int role = cohort.profile.chain.role(function);
                grainMicroCpu[role] = commonGrain(grainMicroCpu[role], cohort.microCpu);
                largestMicroCpu[role] = Math.max(largestMicroCpu[role], cohort.microCpu);
                totalMicroCpu[role] += cohort.microCpu * cohort.sessions.size();
                fewest[role] = Math.max(fewest[role], ++apart[role]);
                most[role] += cohort.sessions.size();
            }
        }
        for (int role = 0; role < estate.roles; role++) {
            long size = estate.roleMicroCpu[role];
            grainMicroCpu[role] = grainMicroCpu[role] == 0 ? size : Math.min(size, grainMicroCpu[role]);
            usableMicroCpu[role] = size - size % grainMicroCpu[role];
            fewest[role] = Math.max(fewest[role], instances(totalMicroCpu[role], usableMicroCpu[role]));
            most[role] = Math.min(most[role], estate.instanceLimit[role]);
        }
        sessions = cohorts.stream().mapToInt(cohort -> cohort.sessions.size()).sum();
        weightless = cohorts.stream().anyMatch(cohort -> cohort.microCpu == 0);
    }

    /** The greatest common divisor. */
    public static long commonGrain(long a, long b) {
        return b == 0 ? a : commonGrain(b, a % b);
    }

    /** The instances of this size that hold so much CPU between them. */
    public static int instances(long microCpu, long sizeMicroCpu) {
        return (int) Math.min(Integer.MAX_VALUE, (microCpu + sizeMicroCpu - 1) / sizeMicroCpu);
    }
}

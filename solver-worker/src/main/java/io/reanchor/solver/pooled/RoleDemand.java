package io.reanchor.solver.pooled;

import io.reanchor.model.route.ChainShape;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.Substrate;
import java.util.Arrays;
import java.util.List;

/** What a set of sessions asks of each role. */
public final class RoleDemand {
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

    public RoleDemand(IndexedProblem indexed, int[] served) {
        Substrate substrate = indexed.substrate;
        grainMicroCpu = new long[substrate.roles];
        usableMicroCpu = new long[substrate.roles];
        largestMicroCpu = new long[substrate.roles];
        totalMicroCpu = new long[substrate.roles];
        fewest = new int[substrate.roles];
        most = new int[substrate.roles];
        boolean anyWeightless = false;
        for (int session : served) {
            ChainShape chain = indexed.profile(session).chain;
            long microCpu = indexed.microCpu[session];
            int[] apart = new int[substrate.roles];
            for (int function = 0; function < chain.size(); function++) {
                int role = chain.role(function);
                grainMicroCpu[role] = commonGrain(grainMicroCpu[role], microCpu);
                largestMicroCpu[role] = Math.max(largestMicroCpu[role], microCpu);
                totalMicroCpu[role] += microCpu;
                fewest[role] = Math.max(fewest[role], ++apart[role]);
                most[role]++;
            }
            anyWeightless |= microCpu == 0;
        }
        for (int role = 0; role < substrate.roles; role++) {
            long size = substrate.roleMicroCpu[role];
            grainMicroCpu[role] = grainMicroCpu[role] == 0 ? size : Math.min(size, grainMicroCpu[role]);
            usableMicroCpu[role] = size - size % grainMicroCpu[role];
            fewest[role] = Math.max(fewest[role], instances(totalMicroCpu[role], usableMicroCpu[role]));
            most[role] = Math.min(most[role], substrate.instanceLimit[role]);
        }
        sessions = served.length;
        weightless = anyWeightless;
    }

    public static RoleDemand of(IndexedProblem indexed, List<SessionBatch> batches) {
        return new RoleDemand(
                indexed,
                batches.stream()
                        .flatMapToInt(batch -> Arrays.stream(batch.sessions))
                        .toArray());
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

package io.reanchor.stream.region;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The instances of one role on one site. A tree of their free CPU finds the first with room, however many there are. */
final class InstanceGroup {
    private final List<RunningInstance> instances;
    private final int leaves;

    /** A heap-ordered tree: each node holds the most free CPU of any instance below it. */
    private final long[] mostFree;

    InstanceGroup(List<RunningInstance> instances) {
        this.instances = instances;
        leaves = Integer.highestOneBit(2 * instances.size() - 1);
        mostFree = new long[2 * leaves];
        Arrays.fill(mostFree, -1);
        for (int i = 0; i < instances.size(); i++) {
            instances.get(i).placeInGroup = i;
            update(instances.get(i));
        }
    }

    /** Must follow each change to an instance's load. */
    void update(RunningInstance instance) {
        int node = leaves + instance.placeInGroup;
        mostFree[node] = instance.failed ? -1 : instance.capacityMicroCpu - instance.usedMicroCpu;
        for (node /= 2; node > 0; node /= 2) {
            mostFree[node] = Math.max(mostFree[2 * node], mostFree[2 * node + 1]);
        }
    }

    @Nullable
    RunningInstance firstWithRoom(long microCpu) {
        if (mostFree[1] < microCpu) {
            return null;
        }
        int node = 1;
        while (node < leaves) {
            node = mostFree[2 * node] >= microCpu ? 2 * node : 2 * node + 1;
        }
        return instances.get(node - leaves);
    }

    long freeMicroCpu() {
        return Arrays.stream(mostFree, leaves, leaves + instances.size())
                .map(free -> Math.max(0, free))
                .sum();
    }
}

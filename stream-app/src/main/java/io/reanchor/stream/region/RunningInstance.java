package io.reanchor.stream.region;

import io.reanchor.model.Instance;
import io.reanchor.model.Role;
import io.reanchor.model.route.NetworkIndex;

/** An instance, with what its sessions take of it. */
final class RunningInstance {
    final Instance instance;
    final int number;
    final int role;
    final int site;
    final long capacityMicroCpu;

    /** Its site can no longer run it. */
    final boolean failed;

    long usedMicroCpu;
    int sessions;
    int placeInGroup;

    RunningInstance(Instance instance, int number, NetworkIndex index) {
        this.instance = instance;
        this.number = number;
        role = index.role(instance.role());
        site = index.site(instance.site());
        Role spec = index.network().roles().get(role);
        capacityMicroCpu = spec.microCpu();
        failed = !index.network().sites().get(site).canHost(spec);
    }

    boolean hasRoomFor(long microCpu) {
        return usedMicroCpu + microCpu <= capacityMicroCpu;
    }
}

package io.reanchor.schemas.mapping;

import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A version of a region's network.
 *
 * @param version counts the region's networks; on {@code device-events}, any number that tells publications apart
 * @param effectiveAt when it takes effect, in event time; null for at once
 * @param instances those that already run; as a rule empty
 */
public record NetworkVersion(long version, @Nullable Instant effectiveAt, Network network, List<Instance> instances) {
    public NetworkVersion {
        instances = List.copyOf(instances);
    }

    public NetworkVersion takingEffectAt(Instant time) {
        return new NetworkVersion(version, time, network, instances);
    }
}

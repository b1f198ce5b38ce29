package io.reanchor.connect;

import io.reanchor.avro.NetworkPart;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Follows the topic {@code networks}. Safe to share between threads. */
final class NetworkFeed implements AutoCloseable {
    private final TopicTail<NetworkPart> tail;
    private final NetworkParts parts = new NetworkParts();
    private final Map<String, NetworkVersion> published = new TreeMap<>();
    private final Map<String, NetworkVersion> inForce = new TreeMap<>();
    private @Nullable Regions regions;

    NetworkFeed(Cluster cluster) {
        tail = new TopicTail<>(cluster, Topics.NETWORKS);
    }

    synchronized Regions now() {
        tail.catchUp((key, part) -> {
            if (part != null) {
                parts.add(part).ifPresent(version -> take(version, part.getMeasured()));
            }
        });
        if (regions == null) {
            regions = new Regions(published.entrySet().stream()
                    .map(entry -> {
                        NetworkVersion newest = inForce.getOrDefault(entry.getKey(), entry.getValue());
                        return new Regions.Region(entry.getValue().network(), newest.network(), newest.version());
                    })
                    .toList());
        }
        return regions;
    }

    /** Versions lie on several partitions, and so come in any order. */
    private void take(NetworkVersion version, boolean measured) {
        BinaryOperator<NetworkVersion> newer = BinaryOperator.maxBy(Comparator.comparingLong(NetworkVersion::version));
        inForce.merge(version.network().name(), version, newer);
        if (!measured) {
            published.merge(version.network().name(), version, newer);
        }
        regions = null;
    }

    @Override
    public synchronized void close() {
        tail.close();
    }
}

package io.reanchor.cli.history;

import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The versions of each region's network, as the regions numbered them on {@code networks}. Those that measurements made are left out. */
public final class PublishedNetworks {
    /** A version, and when its record was written, by the broker's clock. */
    public record Entry(NetworkVersion version, long writtenMillis) {}

    private PublishedNetworks() {}

    /** By region, then by version. */
    public static NavigableMap<String, NavigableMap<Long, Entry>> read(Cluster cluster) {
        NavigableMap<String, NavigableMap<Long, Entry>> regions = new TreeMap<>();
        NetworkParts parts = new NetworkParts();
        Scan.forEach(
                cluster,
                Topics.NETWORKS,
                (record, part) -> parts.add(part)
                        .filter(version -> !part.getMeasured())
                        .ifPresent(version -> regions.computeIfAbsent(part.getRegion(), name -> new TreeMap<>())
                                .put(version.version(), new Entry(version, record.timestamp()))));
        return regions;
    }
}

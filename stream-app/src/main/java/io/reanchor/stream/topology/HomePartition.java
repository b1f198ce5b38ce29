package io.reanchor.stream.topology;

import io.reanchor.schemas.Topics;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Keeps each device on one partition, whatever keys and partitioners its producers use. Its home is the partition that
 * Kafka's Java client gives its id.
 */
final class HomePartition {
    private final int partition;
    private final int partitions;

    /** Devices whose state is here although their home is not, since their first events could not be forwarded. */
    private final Set<String> guests = new HashSet<>();

    HomePartition(int partition, int partitions, Stream<String> knownDevices) {
        this.partition = partition;
        this.partitions = partitions;
        knownDevices.filter(device -> !isHome(device)).forEach(guests::add);
    }

    boolean isGuest(String device) {
        return guests.contains(device);
    }

    void adopt(String device) {
        guests.add(device);
    }

    boolean isHome(String device) {
        return partitions == 1 || Topics.partitionOf(device, partitions) == partition;
    }
}

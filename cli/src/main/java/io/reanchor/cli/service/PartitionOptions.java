package io.reanchor.cli.service;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.schemas.Cluster;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The size of the topics, for whichever service is first to find them missing. */
@HelpSection(Heading.KAFKA)
public final class PartitionOptions {
    @Option(
            names = "--partitions",
            paramLabel = "N",
            defaultValue = "6",
            description =
                    "Partitions of each topic that is still missing. It bounds how many processes can share the work.")
    private int partitions;

    @Option(names = "--device-partitions", paramLabel = "N", description = "Another count for device-events.")
    private @Nullable Integer devicePartitions;

    /** Creates or checks the topics, waiting for the brokers and the registry as long as it takes. */
    public void ensureTopics(Service service, Cluster cluster) {
        service.watchBrokers(cluster);
        service.patiently(
                () -> cluster.ensureTopics(Objects.requireNonNullElse(devicePartitions, partitions), partitions));
    }
}

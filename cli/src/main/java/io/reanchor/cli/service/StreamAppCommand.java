package io.reanchor.cli.service;

import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.cli.stream.LiveOptions;
import io.reanchor.cli.stream.StreamOptions;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.stream.StreamApp;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.region.LatencyDetail;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the topology as a service. */
@Command(
        name = "stream-app",
        description = {
            "Follows the sessions, closes windows, asks for plans and applies them, until stopped.",
            "Run several, with the same options, to share the regions."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor stream-app --bootstrap-servers localhost:9092 --health-port 9401",
            "  reanchor stream-app --config reanchor.yml --mode approve"
        })
public final class StreamAppCommand implements Callable<Integer> {
    @Mixin
    private StreamOptions stream;

    @Mixin
    private LiveOptions live;

    @HelpSection(Heading.KAFKA)
    @Option(
            names = "--threads",
            paramLabel = "N",
            defaultValue = "1",
            description = "The threads of the topology in this process.")
    private int threads;

    @HelpSection(Heading.KAFKA)
    @Option(
            names = "--state-dir",
            paramLabel = "DIR",
            description = "A folder of this process's own. Kafka holds all its state too. Without it: a temporary one.")
    private @Nullable Path stateDir;

    @Mixin
    private ClusterOptions connection;

    @Mixin
    private PartitionOptions partitions;

    @Mixin
    private ServiceOptions serving;

    @Override
    public Integer call() throws IOException {
        if (threads < 1) {
            throw new BadInputException("--threads must be at least 1.");
        }
        StreamSettings settings = live.applyTo(stream.settings(null, LatencyDetail.ALL));
        try (Service service = serving.start("stream-app")) {
            Cluster cluster = connection.cluster();
            Path folder = stateDir == null ? temporaryFolder(service) : Files.createDirectories(stateDir);
            partitions.ensureTopics(service, cluster);
            StreamApp app = service.own(new StreamApp(cluster, settings, threads, folder, service.meters()));
            service.patiently(app::start);
            service.readyWhen(app::ready);
            service.runUntil(
                    () -> app.failure().isDone() ? Optional.of(app.failure().join()) : Optional.empty());
        }
        return 0;
    }

    private static Path temporaryFolder(Service service) throws IOException {
        Path folder = Files.createTempDirectory("reanchor-");
        service.own(() -> Utils.delete(folder.toFile()));
        return folder;
    }
}

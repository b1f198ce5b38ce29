package io.reanchor.cli.connect;

import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.console.IngestOptions;
import io.reanchor.cli.history.PublishedNetworks;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.cli.service.PartitionOptions;
import io.reanchor.cli.service.Service;
import io.reanchor.cli.service.ServiceOptions;
import io.reanchor.connect.Connector;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Network;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.schemas.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs a connector, or checks its file. */
@Command(
        name = "connect",
        description =
                "Watches a real network, until stopped: delays and failures from Prometheus, and sessions from a 5G core.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor connect examples/lab/connect.yaml --check --network examples/lab/network.yaml",
            "  reanchor connect examples/lab/connect.yaml --health-port 9403"
        })
public final class ConnectCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "A YAML file that names what to watch.")
    private Path file;

    @Option(
            names = "--check",
            description =
                    "Poll once, change nothing, and say what was found and what matches nothing. Exits with 1 if a source fails or a name is unmatched.")
    private boolean check;

    @Option(
            names = "--network",
            paramLabel = "FILE",
            description = "With --check: a network to match against, in place of the deployment's. Repeatable.")
    private @Nullable List<Path> networks;

    @Mixin
    private IngestOptions ingest;

    @HelpSection(Heading.CORE)
    @Option(
            names = "--ingest-token",
            paramLabel = "TOKEN",
            description = "The console's ingest token, which subscriptions hand to the core.")
    private @Nullable String ingestToken;

    @Mixin
    private ClusterOptions connection;

    @Mixin
    private PartitionOptions partitions;

    @Mixin
    private ServiceOptions serving;

    @Override
    public Integer call() {
        if (networks != null && !check) {
            throw new BadInputException("--network needs --check. Publish a network with 'reanchor network apply'.");
        }
        if (check) {
            return connector().check(networksToCheck(), spec.commandLine().getOut()) ? 0 : 1;
        }
        try (Service service = serving.start("connector")) {
            Connector connector = connector();
            Cluster cluster = connection.cluster();
            partitions.ensureTopics(service, cluster);
            service.own(connector).start(cluster, service.meters());
            service.readyWhen(connector::ready);
            service.runUntil(connector::failure);
        }
        return 0;
    }

    private Connector connector() {
        return new Connector(file, ingest.rules(), ingestToken == null ? null : ingestToken.strip());
    }

    private List<Network> networksToCheck() {
        if (networks != null) {
            return networks.stream().map(NetworkFile::read).toList();
        }
        Cluster cluster = connection.cluster();
        cluster.checkRegistry();
        List<Network> published = PublishedNetworks.read(cluster).values().stream()
                .map(versions -> versions.lastEntry().getValue().version().network())
                .toList();
        if (published.isEmpty()) {
            throw new BadInputException(
                    "The deployment has no network yet. Run 'reanchor network apply', or give --network FILE.");
        }
        return published;
    }
}

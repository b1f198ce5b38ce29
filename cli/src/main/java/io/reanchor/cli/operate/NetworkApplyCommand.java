package io.reanchor.cli.operate;

import io.reanchor.avro.NetworkPart;
import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.history.Moment;
import io.reanchor.cli.history.PublishedNetworks;
import io.reanchor.cli.history.Scan;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Cell;
import io.reanchor.model.Network;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Publishes networks, and waits for their regions to take them. */
@Command(
        name = "apply",
        description = {
            "Publishes a new region, or a new version of one.",
            "To report a failure, give the site a cpu of 0 or take the link out. The region then asks for a plan at once."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor network apply city.json --bootstrap-servers kafka:9092",
            "  reanchor network apply north.json south.json --at 2026-01-06T02:00:00Z"
        })
final class NetworkApplyCommand implements Callable<Integer> {
    private static final Duration POLL = Duration.ofMillis(100);

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "NETWORK", arity = "1..*", description = "A region's network file.")
    private List<Path> files;

    @Option(
            names = "--at",
            paramLabel = "WHEN",
            converter = Moment.Exact.class,
            description = "When it takes effect, in event time, like 2026-01-06T02:00:00Z. Without it: at once.")
    private @Nullable Instant at;

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            defaultValue = "30s",
            description = "How long to wait for the regions to confirm.")
    private Duration wait;

    @Mixin
    private ClusterOptions connection;

    @Override
    public Integer call() {
        Map<String, Network> networks = read();
        Cluster cluster = connection.cluster();
        cluster.checkRegistry();
        PrintWriter out = spec.commandLine().getOut();
        Map<String, NetworkVersion> current = new TreeMap<>();
        PublishedNetworks.read(cluster)
                .forEach((name, versions) ->
                        current.put(name, versions.lastEntry().getValue().version()));
        warnOfSharedCells(networks, current);
        publish(cluster, networks.values());
        Map<String, Long> awaited = new TreeMap<>();
        networks.forEach((name, network) -> {
            NetworkVersion old = current.get(name);
            if (old != null && at != null) {
                out.println(name + ": published, to take effect at " + at + ".");
            } else if (old != null && old.network().equals(network)) {
                out.println(name + ": version " + old.version() + " is this network already.");
            } else {
                awaited.put(name, old == null ? 0 : old.version());
            }
        });
        confirm(cluster, awaited, out);
        awaited.keySet()
                .forEach(
                        name -> out.println(
                                name
                                        + ": published, but not confirmed yet. It takes effect when a stream-app runs and the clock moves."));
        return 0;
    }

    private Map<String, Network> read() {
        Map<String, Network> networks = new LinkedHashMap<>();
        for (Path file : files) {
            Network network = NetworkFile.read(file);
            if (networks.put(network.name(), network) != null) {
                throw new BadInputException(file + ": another of the files is named " + Spelling.quoted(network.name())
                        + " too. Each region needs a name of its own.");
            }
        }
        return networks;
    }

    private void warnOfSharedCells(Map<String, Network> networks, Map<String, NetworkVersion> current) {
        Map<String, String> regionOfCell = new HashMap<>();
        Stream<Network> others =
                current.values().stream().map(NetworkVersion::network).filter(old -> !networks.containsKey(old.name()));
        others.forEach(old -> old.cells().forEach(cell -> regionOfCell.put(cell.id(), old.name())));
        for (Network network : networks.values()) {
            Map<String, Integer> taken = new TreeMap<>();
            for (Cell cell : network.cells()) {
                String other = regionOfCell.put(cell.id(), network.name());
                if (other != null) {
                    taken.merge(other, 1, Integer::sum);
                }
            }
            taken.forEach((other, cells) -> spec.commandLine()
                    .getErr()
                    .println("reanchor: " + network.name() + " takes " + cells + " of its cells from " + other + "."));
        }
    }

    /** To every partition, or to none. */
    private void publish(Cluster cluster, Collection<Network> networks) {
        int partitions = cluster.partitions(Topics.DEVICE_EVENTS);
        long now = System.currentTimeMillis();
        List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
        for (Network network : networks) {
            for (NetworkPart part : NetworkParts.split(new NetworkVersion(now, at, network, List.of()))) {
                IntStream.range(0, partitions)
                        .forEach(partition -> records.add(cluster.record(
                                Topics.DEVICE_EVENTS, partition, null, DeviceEvents.network(now, part))));
            }
        }
        Transaction.send(cluster, records);
    }

    /** Removes each region that announces a version after the one given. */
    private void confirm(Cluster cluster, Map<String, Long> awaited, PrintWriter out) {
        long deadline = System.nanoTime() + wait.toNanos();
        try (KafkaConsumer<String, byte[]> reader = cluster.reader(Topics.NETWORKS)) {
            while (!awaited.isEmpty() && System.nanoTime() - deadline < 0) {
                reader.poll(POLL).forEach(record -> {
                    NetworkPart part = Scan.decoded(cluster, Topics.NETWORKS, record);
                    if (part != null
                            && !part.getMeasured()
                            && part.getVersion() > awaited.getOrDefault(part.getRegion(), Long.MAX_VALUE)) {
                        awaited.remove(part.getRegion());
                        out.println(part.getRegion() + ": version " + part.getVersion() + " is in force.");
                    }
                });
            }
        }
    }
}

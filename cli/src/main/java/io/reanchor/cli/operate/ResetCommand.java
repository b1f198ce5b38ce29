package io.reanchor.cli.operate;

import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.history.PublishedNetworks;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Network;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.internal.Admins;
import io.reanchor.stream.internal.StateCheck;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.common.GroupState;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Takes a deployment back to nothing, so that no old record meets new state. */
@Command(
        name = "reset",
        description = {
            "Deletes a deployment's topics, state and offsets, so that it can start again from nothing.",
            "Stop its services and producers first. Without --yes it only lists what it would delete."
        },
        footerHeading = "%nExample:%n",
        footer = "  reanchor reset --config reanchor.yml --save-networks networks --yes")
public final class ResetCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--yes", description = "Really delete. This cannot be undone.")
    private boolean yes;

    @Option(
            names = "--save-networks",
            paramLabel = "DIR",
            description = "First write each region's network there, to apply it again.")
    private @Nullable Path saved;

    @Mixin
    private ClusterOptions connection;

    @Override
    public Integer call() throws IOException {
        Cluster cluster = connection.cluster();
        PrintWriter out = spec.commandLine().getOut();
        try (Admin admin = cluster.admin()) {
            List<String> topics = topics(cluster, admin);
            List<String> groups = idleGroups(cluster, admin);
            if (topics.isEmpty() && groups.isEmpty()) {
                throw new BadInputException("There is no deployment at " + cluster + ". Check --topic-prefix.");
            }
            out.println("Topics: " + String.join(", ", topics));
            out.println("Groups: " + (groups.isEmpty() ? "none" : String.join(", ", groups)));
            if (saved != null && topics.contains(cluster.name(Topics.NETWORKS))) {
                saveNetworks(cluster, saved, out);
            }
            if (!yes) {
                out.println("Nothing was deleted. Add --yes to delete these.");
                return 0;
            }
            // The groups go first: that fails if a service has started meanwhile, and then the topics are still whole.
            Admins.await(admin.deleteConsumerGroups(groups).all(), cluster.bootstrapServers());
            Admins.await(admin.deleteTopics(topics).all(), cluster.bootstrapServers());
        }
        out.println(
                "Deleted. Start the services, the consoles too, and apply the networks again. Plans and steps count from 1.");
        return 0;
    }

    private static List<String> topics(Cluster cluster, Admin admin) {
        Set<String> existing = Admins.await(admin.listTopics().names(), cluster.bootstrapServers());
        return Stream.concat(
                        Topics.ALL.stream().map(cluster::name),
                        Stream.of(StateCheck.DEVICES, StateCheck.REGIONS)
                                .map(stage -> StateCheck.changelog(cluster, stage)))
                .filter(existing::contains)
                .toList();
    }

    private static List<String> idleGroups(Cluster cluster, Admin admin) {
        List<String> ours = Stream.of("stream-app", "solver-worker", "webhook")
                .map(cluster::groupId)
                .toList();
        List<String> groups = new ArrayList<>();
        for (GroupListing group : Admins.await(admin.listGroups().all(), cluster.bootstrapServers())) {
            if (!ours.contains(group.groupId())) {
                continue;
            }
            if (group.groupState().filter(state -> state != GroupState.EMPTY).isPresent()) {
                throw new BadInputException(
                        "The group " + group.groupId()
                                + " has a member. Stop every service first. One that was killed counts as a member for 10 s more.");
            }
            groups.add(group.groupId());
        }
        return groups;
    }

    private static void saveNetworks(Cluster cluster, Path folder, PrintWriter out) throws IOException {
        cluster.checkRegistry();
        Files.createDirectories(folder);
        int number = 0;
        for (var versions : PublishedNetworks.read(cluster).values()) {
            Network network = versions.lastEntry().getValue().version().network();
            Path file = folder.resolve("network-" + ++number + ".json");
            NetworkFile.write(network, file);
            out.println("Wrote " + Spelling.printable(network.name()) + " to " + file + ".");
        }
    }
}

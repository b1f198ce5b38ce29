package io.reanchor.cli.replay;

import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.Shutdown;
import io.reanchor.cli.local.LocalCluster;
import io.reanchor.schemas.Cluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.utils.Utils;

/**
 * Empty topics for one run, which go when it ends: on a broker of its own, or on the user's under a prefix that
 * nothing else uses, so that a replay never touches a live deployment.
 */
public final class Stage implements AutoCloseable {
    private final Cluster cluster;
    private final Path folder;
    private final Shutdown.Guard cleanUp;

    private Stage(Cluster cluster, Path folder, AutoCloseable cleanUp, int partitions) {
        this.cluster = cluster;
        this.folder = folder;
        this.cleanUp = Shutdown.guard(cleanUp);
        try {
            cluster.ensureTopics(partitions, partitions);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public static Stage open(ClusterOptions options, int partitions) {
        if (!options.named()) {
            LocalCluster local = LocalCluster.temporary();
            return new Stage(local.cluster(), local.folder(), local, partitions);
        }
        return on(options.cluster(), partitions);
    }

    /** Beside whatever else runs on these brokers. Its groups start like the services' own, so the same ACLs cover them. */
    public static Stage on(Cluster named, int partitions) {
        named.checkRegistry();
        Cluster own = named.withPrefix(
                named.groupId("replay-") + UUID.randomUUID().toString().substring(0, 8) + ".");
        try {
            Path folder = Files.createTempDirectory("reanchor-");
            return new Stage(own, folder, () -> remove(own, folder), partitions);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot make a temporary folder", e);
        }
    }

    private static void remove(Cluster own, Path folder) throws IOException, ExecutionException, InterruptedException {
        Utils.delete(folder.toFile());
        try (Admin admin = own.admin()) {
            List<String> topics = admin.listTopics().names().get().stream()
                    .filter(name -> name.startsWith(own.prefix()))
                    .toList();
            admin.deleteTopics(topics).all().get();
        }
    }

    public Cluster cluster() {
        return cluster;
    }

    /** A place for the topology's state. */
    public Path stateDir() {
        return folder.resolve("state");
    }

    @Override
    public void close() {
        cleanUp.close();
    }
}

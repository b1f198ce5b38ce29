package io.reanchor.cli.faults;

import static org.awaitility.Awaitility.await;

import io.reanchor.schemas.Cluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.utils.Utils;

/** Stream-apps and workers as processes, under the replay clock and with re-anchoring on, with topics of their own. */
final class Deployment implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(100);
    static final int PARTITIONS = 6;

    final Cluster cluster;
    final List<Program> apps = new ArrayList<>();
    final List<Program> workers = new ArrayList<>();
    private final Infrastructure infrastructure;
    private final Map<Program, Path> stateFolders = new HashMap<>();
    private final Map<String, String> kafka;
    private int started;

    Deployment(Infrastructure infrastructure, String name) {
        this(infrastructure, name, infrastructure.kafka, Map.of());
    }

    /** On other brokers than the infrastructure's. */
    Deployment(Infrastructure infrastructure, String name, String brokers, Map<String, String> kafka) {
        this.infrastructure = infrastructure;
        this.kafka = kafka;
        cluster = new Cluster(brokers, name + ".", kafka, Map.of("schema.registry.url", infrastructure.registryUrl));
        cluster.ensureTopics(PARTITIONS, PARTITIONS);
    }

    void addApp() {
        addApp(infrastructure.folder.resolve(cluster.prefix() + "state-" + started));
    }

    void addWorker() {
        workers.add(start("solver-worker"));
    }

    /** Kills the app, deletes its state, and starts it again. */
    void crash(Program app) {
        app.kill();
        apps.remove(app);
        try {
            Utils.delete(stateFolders.get(app).toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        addApp(stateFolders.get(app));
    }

    /** Waits until every process has its share of the partitions. */
    void settle() {
        try (Admin admin = cluster.admin()) {
            Map.of("stream-app", apps, "solver-worker", workers)
                    .forEach((service, programs) -> await(service + " settles")
                            .atMost(PATIENCE)
                            .pollInterval(Duration.ofMillis(250))
                            .failFast(this::assertAlive)
                            .ignoreExceptions()
                            .until(() -> {
                                String id = cluster.groupId(service);
                                ConsumerGroupDescription group = admin.describeConsumerGroups(List.of(id))
                                        .all()
                                        .get()
                                        .get(id);
                                return group.groupState() == GroupState.STABLE
                                        && group.members().size() == programs.size()
                                        && group.members().stream()
                                                .noneMatch(member -> member.assignment()
                                                        .topicPartitions()
                                                        .isEmpty());
                            }));
        }
    }

    void assertAlive() {
        apps.forEach(Program::assertAlive);
        workers.forEach(Program::assertAlive);
    }

    private void addApp(Path state) {
        Program app = start("stream-app", "--clock=replay", "--reanchor", "--state-dir=" + state);
        stateFolders.put(app, state);
        apps.add(app);
    }

    private Program start(String service, String... flags) {
        List<String> arguments = new ArrayList<>(List.of(
                service,
                "--bootstrap-servers=" + cluster.bootstrapServers(),
                "--schema-registry=" + infrastructure.registryUrl,
                "--topic-prefix=" + cluster.prefix()));
        arguments.addAll(List.of(flags));
        kafka.forEach((name, value) -> arguments.add("--kafka=" + name + "=" + value));
        return new Program(
                infrastructure.folder.resolve(cluster.prefix() + service + "-" + ++started + ".log"), arguments);
    }

    @Override
    public void close() {
        apps.forEach(Program::kill);
        workers.forEach(Program::kill);
    }
}

package io.reanchor.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.schemas.Cluster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** Three Kafka nodes on loopback, each a broker and a controller in a process of its own. */
final class ThreeBrokers implements AutoCloseable {
    final String addresses;
    private final List<Program> nodes = new ArrayList<>();

    ThreeBrokers(Path folder) throws IOException {
        List<Integer> ports = freePorts(6);
        addresses = ports.stream().limit(3).map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
        String voters = IntStream.range(0, 3)
                .mapToObj(node -> node + "@127.0.0.1:" + ports.get(3 + node))
                .collect(Collectors.joining(","));
        String cluster = Uuid.randomUuid().toString();
        for (int node = 0; node < 3; node++) {
            String listeners =
                    "PLAINTEXT://127.0.0.1:" + ports.get(node) + ",CONTROLLER://127.0.0.1:" + ports.get(3 + node);
            nodes.add(new Program(
                    folder.resolve("node-" + node + ".log"),
                    ThreeBrokers.class,
                    List.of(
                            Integer.toString(node),
                            cluster,
                            folder.resolve("node-" + node).toString(),
                            listeners,
                            voters)));
        }
        nodes.forEach(node -> node.logged("(started)"));
    }

    private static List<Integer> freePorts(int count) throws IOException {
        if (count == 0) {
            return new ArrayList<>();
        }
        try (ServerSocket held = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            List<Integer> ports = freePorts(count - 1);
            ports.add(held.getLocalPort());
            return ports;
        }
    }

    /** Runs one node, given its number, the cluster's id, its folder, its listeners and the voters. */
    public static void main(String[] args) throws Exception {
        new Formatter()
                .setNodeId(Integer.parseInt(args[0]))
                .setClusterId(args[1])
                .setControllerListenerName("CONTROLLER")
                .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                .setMetadataLogDirectory(args[2])
                .addDirectory(args[2])
                .run();
        Map<String, String> settings = new HashMap<>(Map.of(
                "node.id",
                args[0],
                "log.dirs",
                args[2],
                "listeners",
                args[3],
                "controller.quorum.voters",
                args[4],
                "process.roles",
                "broker,controller",
                "controller.listener.names",
                "CONTROLLER"));
        settings.putAll(Map.of(
                "offsets.topic.num.partitions",
                "3",
                "transaction.state.log.num.partitions",
                "3",
                "group.initial.rebalance.delay.ms",
                "0",
                "log.cleaner.dedupe.buffer.size",
                "16777216"));
        KafkaRaftServer server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
        server.startup();
        System.out.println("started");
        server.awaitShutdown();
    }

    /** Kills the node that leads the partitions with the most records, once every topic is seen to have three replicas. */
    void killBusiestLeader(Cluster cluster) {
        long[] records = new long[nodes.size()];
        try (Admin admin = cluster.admin()) {
            List<String> names = admin.listTopics().names().get().stream()
                    .filter(name -> name.startsWith(cluster.prefix()))
                    .toList();
            for (TopicDescription topic :
                    admin.describeTopics(names).allTopicNames().get().values()) {
                for (TopicPartitionInfo info : topic.partitions()) {
                    assertThat(info.replicas()).as(topic.name()).hasSize(3);
                    TopicPartition partition = new TopicPartition(topic.name(), info.partition());
                    records[info.leader().id()] += admin.listOffsets(Map.of(partition, OffsetSpec.latest()))
                            .partitionResult(partition)
                            .get()
                            .offset();
                }
            }
        } catch (ExecutionException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
        nodes.get(IntStream.range(0, records.length)
                        .boxed()
                        .max(Comparator.comparingLong(node -> records[node]))
                        .orElseThrow())
                .kill();
    }

    @Override
    public void close() {
        nodes.forEach(Program::kill);
    }
}

package io.reanchor.cli.local;

import io.reanchor.cli.NamedValues;
import io.reanchor.model.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** One Kafka node that is both broker and KRaft controller. Its limits on records and requests are Kafka's defaults. */
final class Broker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int NODE = 1;

    /** One node, few threads, small internal topics, and no waiting for peers that will never come. */
    private static final String SETTINGS = """
            process.roles=broker,controller
            controller.listener.names=CONTROLLER
            inter.broker.listener.name=CLIENT
            listener.security.protocol.map=CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT
            auto.create.topics.enable=false
            offsets.topic.replication.factor=1
            offsets.topic.num.partitions=1
            transaction.state.log.replication.factor=1
            transaction.state.log.min.isr=1
            transaction.state.log.num.partitions=1
            transaction.abort.timed.out.transaction.cleanup.interval.ms=1000
            share.coordinator.state.topic.replication.factor=1
            share.coordinator.state.topic.min.isr=1
            group.initial.rebalance.delay.ms=0
            group.coordinator.threads=1
            broker.heartbeat.interval.ms=500
            num.network.threads=2
            num.io.threads=4
            background.threads=2
            log.cleaner.dedupe.buffer.size=16777216
            """;

    private final KafkaRaftServer server;
    private final String address;

    private Broker(KafkaRaftServer server, String address) {
        this.server = server;
        this.address = address;
    }

    static Broker start(Path folder, int port, Map<String, String> overrides) throws IOException {
        String address;
        String controller;
        try (ServerSocket clients = reserve(port);
                ServerSocket quorum = reserve(0)) {
            address = HOST + ":" + clients.getLocalPort();
            controller = HOST + ":" + quorum.getLocalPort();
        }
        String logs = folder.toAbsolutePath().toString();
        if (logs.contains(",")) {
            throw new BadInputException(logs + ": Kafka cannot keep its data in a path with a comma.");
        }
        Map<String, String> settings =
                new TreeMap<>(NamedValues.parse("broker", SETTINGS.lines().toList()));
        settings.put("node.id", Integer.toString(NODE));
        settings.put("log.dirs", logs);
        settings.put("listeners", "CLIENT://" + address + ",CONTROLLER://" + controller);
        settings.put("controller.quorum.voters", NODE + "@" + controller);
        settings.putAll(overrides);
        KafkaConfig config;
        try {
            config = new KafkaConfig(settings, false);
        } catch (ConfigException | IllegalArgumentException e) {
            throw new BadInputException("The broker's settings cannot be used: " + e.getMessage(), e);
        }
        if (!Files.exists(folder.resolve("meta.properties"))) {
            format(logs);
        }
        KafkaRaftServer server = new KafkaRaftServer(config, Time.SYSTEM);
        try {
            server.startup();
        } catch (RuntimeException e) {
            server.shutdown();
            throw new KafkaException("The broker did not start", e);
        }
        return new Broker(server, address);
    }

    String address() {
        return address;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static ServerSocket reserve(int port) throws IOException {
        try {
            return new ServerSocket(port, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
        } catch (BindException | IllegalArgumentException e) {
            throw new BadInputException("The broker cannot listen on port " + port + ": " + e.getMessage() + ".", e);
        }
    }

    private static void format(String logs) throws IOException {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(NODE)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setControllerListenerName("CONTROLLER")
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .setMetadataLogDirectory(logs)
                    .addDirectory(logs)
                    .run();
        } catch (Exception e) {
            throw new IOException("cannot format " + logs, e);
        }
    }
}

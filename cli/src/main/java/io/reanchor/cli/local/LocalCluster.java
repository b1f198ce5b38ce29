package io.reanchor.cli.local;

import io.reanchor.cli.Shutdown;
import io.reanchor.cli.registry.RegistryServer;
import io.reanchor.schemas.Cluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/** A broker and a registry on loopback. They stop when it is closed or the JVM ends, on Ctrl-C too. */
public final class LocalCluster implements AutoCloseable {
    private final Path folder;
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final Shutdown.Guard guard;
    private String bootstrapServers = "";
    private String registryUrl = "";

    private LocalCluster(Path folder, boolean temporary) {
        this.folder = folder;
        if (temporary) {
            parts.push(() -> Utils.delete(folder.toFile()));
        }
        guard = Shutdown.guard(this::stop);
    }

    /** Starts one on free ports, in a temporary folder that goes when it stops. */
    public static LocalCluster temporary() {
        return temporary(Map.of());
    }

    /** The same, with broker settings that override ours. */
    public static LocalCluster temporary(Map<String, String> brokerSettings) {
        // It never starts again, so it need not hand over when it stops, nor be fenced for a pause of its JVM.
        Map<String, String> settings =
                new HashMap<>(Map.of("controlled.shutdown.enable", "false", "broker.session.timeout.ms", "120000"));
        settings.putAll(brokerSettings);
        try {
            return new LocalCluster(Files.createTempDirectory("reanchor-"), true).started(0, 0, settings);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot make a temporary folder", e);
        }
    }

    /** Starts one whose topics and schemas stay in the folder. A port of 0 takes a free one. */
    public static LocalCluster lasting(
            Path folder, int kafkaPort, int registryPort, Map<String, String> brokerSettings) {
        return new LocalCluster(folder, false).started(kafkaPort, registryPort, brokerSettings);
    }

    public Cluster cluster() {
        return Cluster.of(bootstrapServers, registryUrl);
    }

    public String bootstrapServers() {
        return bootstrapServers;
    }

    public String registryUrl() {
        return registryUrl;
    }

    /** Where its data is. What a caller puts in a temporary cluster's folder, such as state, is deleted with it. */
    public Path folder() {
        return folder;
    }

    @Override
    public void close() {
        guard.close();
    }

    private LocalCluster started(int kafkaPort, int registryPort, Map<String, String> brokerSettings) {
        boolean started = false;
        try {
            start(kafkaPort, registryPort, brokerSettings);
            started = true;
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot use " + folder, e);
        } finally {
            if (!started) {
                close();
            }
        }
    }

    /** Synchronised with stop, so Ctrl-C during the start still leaves nothing behind. */
    private synchronized void start(int kafkaPort, int registryPort, Map<String, String> brokerSettings)
            throws IOException {
        Files.createDirectories(folder);
        parts.push(FolderLock.take(folder));
        RegistryServer registry = RegistryServer.start(folder.resolve("schemas.jsonl"), registryPort);
        parts.push(registry);
        registryUrl = registry.url();
        Broker broker = Broker.start(folder.resolve("kafka"), kafkaPort, brokerSettings);
        parts.push(broker);
        bootstrapServers = broker.address();
    }

    private synchronized void stop() {
        while (!parts.isEmpty()) {
            Utils.closeQuietly(parts.pop(), "a part of the local cluster");
        }
    }
}

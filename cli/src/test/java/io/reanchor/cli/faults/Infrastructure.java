package io.reanchor.cli.faults;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.cli.registry.RegistryServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A broker in a process of its own and a registry in this one. Each can go away, and come back on the same port. */
final class Infrastructure implements AutoCloseable {
    final Path folder;
    final String kafka;
    final String registryUrl;
    private Program broker;
    private RegistryServer registry;
    private int starts;

    Infrastructure(Path folder) throws IOException {
        this.folder = folder;
        kafka = startBroker("0");
        registry = RegistryServer.start(folder.resolve("schemas.jsonl"), 0);
        registryUrl = registry.url();
    }

    void restartBroker(Consumer<Program> ending) {
        ending.accept(broker);
        startBroker(kafka.substring(kafka.indexOf(':') + 1));
    }

    void withoutRegistry(Runnable meanwhile) {
        registry.close();
        meanwhile.run();
        try {
            registry = RegistryServer.start(
                    folder.resolve("schemas.jsonl"), URI.create(registryUrl).getPort());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Adds a schema to the registry, and returns its id. */
    int register(String schema) {
        ObjectMapper json = new ObjectMapper();
        try {
            URLConnection http =
                    URI.create(registryUrl + "/subjects/other/versions").toURL().openConnection();
            http.setDoOutput(true);
            http.setRequestProperty("Content-Type", "application/json");
            json.writeValue(http.getOutputStream(), Map.of("schema", schema));
            return json.readTree(http.getInputStream()).path("id").asInt();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String startBroker(String port) {
        broker = new Program(
                folder.resolve("broker-" + ++starts + ".log"),
                List.of(
                        "broker",
                        "--data",
                        folder.resolve("broker").toString(),
                        "--kafka-port",
                        port,
                        "--registry-port",
                        "0"));
        return broker.logged("Kafka: +(\\S+)\\s");
    }

    @Override
    public void close() {
        broker.kill();
        registry.close();
    }
}

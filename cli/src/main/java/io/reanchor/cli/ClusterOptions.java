package io.reanchor.cli;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.internal.RegistrySettings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** How a command reaches Kafka and the schema registry. */
@HelpSection(Heading.KAFKA)
public final class ClusterOptions {
    private static final String REGISTRY_URL = "schema.registry.url";

    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            description = "Kafka's brokers, separated by commas. A command that starts none of its own takes"
                    + " localhost:9092.")
    private @Nullable String bootstrapServers;

    @Option(
            names = "--schema-registry",
            paramLabel = "URL",
            description = "The schema registry's URLs, separated by commas. Without it: http://localhost:8081.")
    private @Nullable String registryUrl;

    @Option(
            names = "--topic-prefix",
            paramLabel = "TEXT",
            description = "Goes before each topic's and group's name, so that deployments can share a cluster.")
    private @Nullable String prefix;

    @Option(
            names = "--kafka",
            paramLabel = NamedValues.LABEL,
            description = "Any Kafka client or Streams setting, such as security.protocol=SASL_SSL. Repeatable.")
    private @Nullable List<String> kafka;

    @Option(
            names = "--registry",
            paramLabel = NamedValues.LABEL,
            description = "A registry client setting, such as basic.auth.user.info=USER:PASSWORD. Repeatable.")
    private @Nullable List<String> registry;

    /** Whether the user named any brokers. */
    public boolean named() {
        return bootstrapServers != null || NamedValues.parse("--kafka", kafka).containsKey("bootstrap.servers");
    }

    public Cluster cluster() {
        Map<String, String> client = NamedValues.parse("--kafka", kafka);
        warnOfUnknown(client.keySet());
        Map<String, String> serde = NamedValues.parse("--registry", registry);
        RegistrySettings.warnings(serde).forEach(LoggerFactory.getLogger(ClusterOptions.class)::warn);
        serde.put(
                REGISTRY_URL,
                Objects.requireNonNullElse(registryUrl, serde.getOrDefault(REGISTRY_URL, "http://localhost:8081")));
        String servers = Objects.requireNonNullElse(
                bootstrapServers, client.getOrDefault("bootstrap.servers", "localhost:9092"));
        for (String server : servers.split(",", -1)) {
            if (!server.strip().matches("(\\w+://)?[\\w.%:\\[\\]-]+:\\d{1,5}")) {
                throw new BadInputException("--bootstrap-servers: " + Spelling.quoted(server)
                        + " is not a broker's address. Write it like localhost:9092.");
            }
        }
        return new Cluster(servers, Objects.requireNonNullElse(prefix, ""), client, serde);
    }

    /** Only a warning, since plug-ins bring settings of their own. */
    private static void warnOfUnknown(Set<String> names) {
        if (names.isEmpty()) {
            return;
        }
        Set<String> known = new TreeSet<>(ProducerConfig.configNames());
        known.addAll(ConsumerConfig.configNames());
        known.addAll(AdminClientConfig.configNames());
        known.addAll(StreamsConfig.configDef().names());
        for (String name : names) {
            String bare = name.replaceFirst("^(producer|admin|((main|restore|global)\\.)?consumer)\\.", "");
            if (!known.contains(bare) && !name.startsWith("topic.") && !name.startsWith("config.providers")) {
                LoggerFactory.getLogger(ClusterOptions.class)
                        .warn("Kafka has no setting {}.{}", Spelling.quoted(name), Spelling.suggestion(bare, known));
            }
        }
    }
}

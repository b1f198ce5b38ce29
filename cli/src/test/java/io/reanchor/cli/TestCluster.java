package io.reanchor.cli;

import io.reanchor.cli.local.LocalCluster;
import io.reanchor.schemas.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/**
 * The broker and registry that the integration tests share: the embedded ones, or containers under the Maven profile
 * {@code testcontainers}. A test that uses them has the tag {@link #BROKER}.
 */
public final class TestCluster {
    /** Marks the tests that the profile {@code quick} leaves out. */
    public static final String BROKER = "broker";

    private static final String KAFKA_IMAGE = "apache/kafka:4.1.0";
    private static final String REGISTRY_IMAGE = "confluentinc/cp-schema-registry:8.0.0";
    private static final AtomicInteger DEPLOYMENTS = new AtomicInteger();
    private static final Addresses SHARED =
            "containers".equals(System.getProperty("reanchor.test.cluster")) ? containers() : embedded();

    private record Addresses(String kafka, String registry) {}

    private TestCluster() {}

    /** A deployment of its own, whose topics do not exist yet. */
    public static Cluster fresh() {
        return Cluster.of(SHARED.kafka(), SHARED.registry()).withPrefix("test" + DEPLOYMENTS.incrementAndGet() + ".");
    }

    /** The same, with its topics. */
    public static Cluster withTopics(int partitions) {
        Cluster cluster = fresh();
        cluster.ensureTopics(partitions, partitions);
        return cluster;
    }

    public static String registryUrl() {
        return SHARED.registry();
    }

    /** The flags that lead a command to a deployment. */
    public static List<String> flags(Cluster cluster) {
        return List.of(
                "--bootstrap-servers=" + SHARED.kafka(),
                "--schema-registry=" + SHARED.registry(),
                "--topic-prefix=" + cluster.prefix());
    }

    private static Addresses embedded() {
        LocalCluster local = LocalCluster.temporary();
        return new Addresses(local.bootstrapServers(), local.registryUrl());
    }

    private static Addresses containers() {
        org.testcontainers.containers.Network network = org.testcontainers.containers.Network.newNetwork();
        KafkaContainer kafka =
                new KafkaContainer(KAFKA_IMAGE).withNetwork(network).withListener("kafka:19092");
        kafka.start();
        GenericContainer<?> registry = new GenericContainer<>(REGISTRY_IMAGE)
                .withNetwork(network)
                .withExposedPorts(8081)
                .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
                .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:8081")
                .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://kafka:19092")
                .waitingFor(Wait.forHttp("/subjects").withStartupTimeout(Duration.ofMinutes(2)));
        registry.start();
        return new Addresses(
                kafka.getBootstrapServers(), "http://" + registry.getHost() + ":" + registry.getMappedPort(8081));
    }
}

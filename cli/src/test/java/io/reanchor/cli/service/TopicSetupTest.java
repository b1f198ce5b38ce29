package io.reanchor.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.reanchor.cli.TestCluster;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag(TestCluster.BROKER)
class TopicSetupTest {
    private final Cluster cluster = TestCluster.fresh();

    @Test
    void missingTopicsTakeTheCountOfTheRegionTopicsThatExist() throws Exception {
        create(Topics.PLANS, 2, Map.of());

        cluster.ensureTopics(3, 1);
        cluster.ensureTopics(9, 9);

        assertThat(cluster.partitions(Topics.DEVICE_EVENTS)).isEqualTo(3);
        assertThat(Topics.BY_REGION).allMatch(topic -> cluster.partitions(topic) == 2);
        ConfigResource networks = new ConfigResource(ConfigResource.Type.TOPIC, cluster.prefix() + "networks");
        try (Admin admin = cluster.admin()) {
            assertThat(admin.describeConfigs(List.of(networks))
                            .all()
                            .get()
                            .get(networks)
                            .get("cleanup.policy")
                            .value())
                    .isEqualTo("compact");
        }
    }

    @Test
    void regionTopicsOfDifferentSizesAreRefused() throws Exception {
        create(Topics.PLANS, 2, Map.of());
        create(Topics.COMMANDS, 1, Map.of());

        assertThatThrownBy(() -> cluster.ensureTopics(1, 1))
                .hasMessageContainingAll("one partition count", "plans=2", "commands=1");
    }

    @Test
    void aCompactedEventTopicIsRefused() throws Exception {
        create(Topics.DEVICE_EVENTS, 1, Map.of("cleanup.policy", "compact"));

        assertThatThrownBy(() -> cluster.ensureTopics(1, 1)).hasMessageContaining("device-events is compacted");
    }

    @Test
    void readingAMissingTopicSaysWhatToDo() {
        assertThatThrownBy(() -> cluster.reader(Topics.PLANS))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--topic-prefix");
    }

    @Test
    void topicSettingsReachEveryTopicButLeaveItsCleanupPolicy() throws Exception {
        Cluster tuned = with(Map.of("topic.segment.ms", "7200000", "topic.cleanup.policy", "compact"));

        tuned.ensureTopics(1, 1);

        try (Admin admin = tuned.admin()) {
            for (Topic<?> topic : Topics.ALL) {
                ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, tuned.name(topic));
                Config config =
                        admin.describeConfigs(List.of(resource)).all().get().get(resource);
                assertThat(config.get("segment.ms").value()).isEqualTo("7200000");
                assertThat(config.get("cleanup.policy").value())
                        .isEqualTo(topic.retention() == null ? "compact" : "delete");
            }
        }
    }

    @Test
    void moreReplicasThanBrokersAreRefused() {
        assertThatThrownBy(() -> with(Map.of("replication.factor", "3")).ensureTopics(1, 1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("replication factor of 3");
    }

    private Cluster with(Map<String, String> settings) {
        return new Cluster(
                cluster.bootstrapServers(),
                cluster.prefix(),
                settings,
                Map.of("schema.registry.url", TestCluster.registryUrl()));
    }

    private void create(Topic<?> topic, int partitions, Map<String, String> settings) throws Exception {
        try (Admin admin = cluster.admin()) {
            admin.createTopics(List.of(new NewTopic(cluster.name(topic), partitions, (short) 1).configs(settings)))
                    .all()
                    .get();
        }
        await().ignoreExceptions().until(() -> cluster.partitions(topic) == partitions);
    }
}

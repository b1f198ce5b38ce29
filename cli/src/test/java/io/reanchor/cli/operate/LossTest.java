package io.reanchor.cli.operate;

import static io.reanchor.cli.operate.LiveDeployment.MINUTE;
import static io.reanchor.cli.operate.LiveDeployment.NEAR;
import static io.reanchor.cli.operate.LiveDeployment.START;
import static io.reanchor.cli.operate.LiveDeployment.TWIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.reanchor.avro.Notice;
import io.reanchor.avro.NoticeKind;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.SessionLatency;
import io.reanchor.cli.TestCluster;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.internal.StateCheck;
import io.reanchor.stream.policy.CustomScheduler;
import io.reanchor.stream.policy.Decision;
import io.reanchor.stream.policy.PolicySettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lost input and lost state are reported, and a long restore loses nothing. */
@Tag(TestCluster.BROKER)
class LossTest {
    private static final StreamSettings SETTINGS = LiveDeployment.live(60 * MINUTE);

    @TempDir
    Path folder;

    /** Stopped after one window with one session. */
    private LiveDeployment stopped(StreamSettings settings) {
        LiveDeployment live = new LiveDeployment(settings, folder.resolve("state"));
        live.network(TWIN, new Instance("psa-1", "psa", "west"));
        live.event(new Event.Opened(START, "a", "a1", "w", NEAR));
        live.close(1);
        live.first(1, Topics.QOS_WINDOWS);
        live.app.close();
        return live;
    }

    private static void assertRefuses(LiveDeployment live, String... words) {
        assertThatThrownBy(() -> live.startApp(SETTINGS, Map.of()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(words);
        live.app.close();
    }

    @Test
    void eventsThatRetentionDeletedUnreadAreReportedAndTheRestIsRead() throws Exception {
        try (LiveDeployment live = stopped(SETTINGS);
                Admin admin = live.cluster.admin()) {
            IntStream.range(0, 7)
                    .forEach(i -> live.event(new Event.Opened(START + 70_000, "a", "lost" + i, "w", NEAR)));
            TopicPartition partition =
                    new TopicPartition(live.cluster.name(Topics.DEVICE_EVENTS), Topics.partitionOf("a", 2));
            admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(-1)))
                    .all()
                    .get();
            live.event(new Event.Opened(START + 80_000, "a", "kept", "w", NEAR));
            live.close(2);

            live.startApp(SETTINGS, Map.of());

            assertThat(live.first(2, Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getSessions)
                    .containsExactly(1, 2);
            assertThat(live.until(
                            Topics.NOTICES,
                            notices ->
                                    notices.stream().anyMatch(notice -> notice.getKind() == NoticeKind.deleted_unread)))
                    .filteredOn(notice -> notice.getKind() == NoticeKind.deleted_unread)
                    .extracting(Notice::getPartition, Notice::getCount)
                    .containsExactly(tuple(partition.partition(), 7L));
            assertThat(live.meters
                            .get("reanchor.notices")
                            .tag("kind", "deleted_unread")
                            .counter()
                            .count())
                    .isEqualTo(7);
        }
    }

    @Test
    void lostOffsetsAddedPartitionsAndLostStateEachStopTheStartUntilAReset() throws Exception {
        LiveDeployment live = stopped(SETTINGS);
        try (live;
                Admin admin = live.cluster.admin()) {
            String devices = StateCheck.changelog(live.cluster, StateCheck.DEVICES);
            String regions = StateCheck.changelog(live.cluster, StateCheck.REGIONS);

            admin.createPartitions(Map.of(live.cluster.name(Topics.DEVICE_EVENTS), NewPartitions.increaseTo(3)))
                    .all()
                    .get();
            await().until(() -> live.cluster.partitions(Topics.DEVICE_EVENTS) == 3);
            assertRefuses(live, "has 3 partitions", "made for 2", "Do not delete");

            delete(admin, devices);
            assertRefuses(live, "state is lost", devices, "reanchor reset");

            admin.deleteConsumerGroups(List.of(live.cluster.groupId("stream-app")))
                    .all()
                    .get();
            assertRefuses(live, "lost its offsets");

            delete(admin, regions);
            assertRefuses(live, "state is lost", regions);
            assertThat(live.run("reset", "--yes").err()).contains("solver-worker has a member");
        }

        assertThat(live.run("reset").out()).contains("plan-updates", "Nothing was deleted");
        assertThat(live.run("reset", "--yes", "--save-networks=" + folder).status())
                .isZero();

        assertThat(NetworkFile.read(folder.resolve("network-1.json"))).isEqualTo(TWIN);
        await().untilAsserted(() -> assertThat(live.run("reset").err()).contains("There is no deployment"));
    }

    private static void delete(Admin admin, String topic) throws Exception {
        admin.deleteTopics(List.of(topic)).all().get();
        await().until(() -> !admin.listTopics().names().get().contains(topic));
    }

    /** Takes longer to restore than the consumer may stay away. */
    public static final class SlowToRestore implements CustomScheduler {
        @Override
        public Decision decide(Window window) {
            return new Decision(false, "Never.");
        }

        @Override
        public byte[] save() {
            return new byte[1];
        }

        @Override
        public void restore(byte[] saved) {
            Utils.sleep(5_000);
        }
    }

    @Test
    void aRestoreThatOutlastsThePollIntervalEnds() {
        StreamSettings slow = SETTINGS.withRegion(
                SETTINGS.region().withPolicy(PolicySettings.DEFAULTS.with("scheduler", SlowToRestore.class.getName())));
        try (LiveDeployment live = stopped(slow)) {
            live.close(2);

            live.startApp(slow, Map.of("max.poll.interval.ms", "2000"));

            assertThat(live.first(2, Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getSessions)
                    .containsExactly(1, 1);
        }
    }

    @Test
    void aDevicesMovesCountWhateverTheirKeyAndPartition() {
        StreamSettings quick = new StreamSettings(
                new DeviceSettings(2_000, MINUTE), SETTINGS.region().withWindowMillis(1_000), 1_000, List.of());
        try (LiveDeployment live = new LiveDeployment(quick, folder)) {

            live.networkAt(null, TWIN, new Instance("psa-1", "psa", "west"));
            for (String device : List.of("a", "b")) {
                int away = 1 - Topics.partitionOf(device, 2);
                live.event(new Event.Opened(System.currentTimeMillis(), device, device, "w", NEAR));
                live.send(live.cluster.record(
                        Topics.DEVICE_EVENTS,
                        away,
                        device.equals("a") ? "a" : "e",
                        DeviceEvents.of(new Event.Moved(System.currentTimeMillis(), device, "e"))));
            }

            live.until(
                    Topics.SESSION_LATENCY,
                    changes -> changes.stream()
                                    .filter(change -> change.getCell().equals("e"))
                                    .map(SessionLatency::getSession)
                                    .distinct()
                                    .count()
                            == 2);
            live.until(
                    Topics.NOTICES,
                    notices -> notices.stream()
                                    .filter(notice -> notice.getKind() == NoticeKind.misplaced_event)
                                    .mapToLong(Notice::getCount)
                                    .sum()
                            == 2);
        }
    }
}

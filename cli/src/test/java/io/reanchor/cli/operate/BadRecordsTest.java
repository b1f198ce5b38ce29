package io.reanchor.cli.operate;

import static io.reanchor.cli.operate.LiveDeployment.MINUTE;
import static io.reanchor.cli.operate.LiveDeployment.NEAR;
import static io.reanchor.cli.operate.LiveDeployment.START;
import static io.reanchor.cli.operate.LiveDeployment.TWIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.avro.QosWindow;
import io.reanchor.cli.TestCluster;
import io.reanchor.model.Cell;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.stream.StreamSettings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag(TestCluster.BROKER)
class BadRecordsTest {
    private static final Instance WEST = new Instance("psa-1", "psa", "west");

    @TempDir
    Path folder;

    @Test
    void eachBadRecordIsADeadLetterThatChangesNoWindowAndCanBeSentAgain() throws IOException {
        try (LiveDeployment live = new LiveDeployment(LiveDeployment.live(60 * MINUTE), folder.resolve("state"))) {
            String topic = live.cluster.name(Topics.DEVICE_EVENTS);
            byte[] strange = live.cluster
                    .record(Topics.DEVICE_EVENTS, "a", DeviceEvents.of(new Event.Moved(START + 2, "a", "e")))
                    .value();
            ByteBuffer.wrap(strange).putInt(1, 999_999);
            live.network(TWIN, WEST);
            live.watermark(START);
            live.event(new Event.Opened(START, "a", "a1", "w", NEAR));
            live.send(new ProducerRecord<>(topic, "a", new byte[] {27, '[', '2', 'J'}));
            live.send(new ProducerRecord<>(topic, "a", strange));
            live.send(new ProducerRecord<>(topic, "a", null));
            live.event(new Event.Opened(START + 3, "b", "b1", "new", NEAR));
            live.event(new Event.Opened(START + 4, "c", "c1", "w", Demand.of("direct", -100_000, 1_000, 800_000)));
            live.event(new Event.Moved(Instant.parse("2099-01-01T00:00:00Z").toEpochMilli(), "a", "e"));
            live.close(2);

            assertThat(live.first(2, Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getSessions, QosWindow::getViolations, QosWindow::getEvents)
                    .containsExactly(tuple(1, 0, 1L), tuple(1, 0, 0L));
            live.first(6, Topics.DEAD_LETTERS);
            assertThat(live.run("dead-letters", "list").out())
                    .contains(
                            "does not start with byte 0",
                            "no schema with id 999999",
                            "null",
                            "unknown cell 'new'",
                            "negative",
                            "2099",
                            "6 dead letters.");
            assertThat(live.run("dead-letters", "list", "--json", "--reason", "UNKNOWN CELL")
                            .out())
                    .hasLineCount(1)
                    .contains("b1");
            assertThat(live.run("dead-letters", "resend", "0:99").status()).isEqualTo(2);

            assertThat(live.run("network", "apply", withNewCell().toString()).out())
                    .contains("twin: version 2 is in force.");
            assertThat(live.run("dead-letters", "resend", "--all").out())
                    .contains("Sent 5 again.", "Skipped 1: no value.");
            live.close(3);

            assertThat(live.first(3, Topics.QOS_WINDOWS).get(2))
                    .extracting(QosWindow::getSessions, QosWindow::getViolations, QosWindow::getLateEvents)
                    .containsExactly(2, 0, 1L);
        }
    }

    @Test
    void aSilentPartitionHoldsNoWindowBack() {
        try (LiveDeployment live = new LiveDeployment(LiveDeployment.live(1_000), folder)) {
            live.network(TWIN, WEST);
            live.event(new Event.Opened(START, "a", "a1", "w", NEAR));
            live.event(new Event.Moved(START + 2 * MINUTE + 10_000, "a", "w"));

            assertThat(live.first(2, Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getSessions)
                    .containsExactly(1, 1);
        }
    }

    /** Under the replay clock each answer is back before the next window, which is the worst case for a storm. */
    @Test
    void aProblemWithNoValidPlanBringsNoStormOfRequests() {
        try (LiveDeployment live = new LiveDeployment(StreamSettings.DEFAULTS, folder)) {
            live.network(TWIN);
            live.watermark(START);
            live.event(new Event.Opened(START, "a", "a1", "w", NEAR.withBudgetNanos(700_000)));
            for (int minute = 1; minute <= 60; minute++) {
                live.close(minute);
                live.event(new Event.Moved(START + minute * MINUTE + 10_000, "a", minute % 2 == 0 ? "w" : "e"));
            }

            List<QosWindow> windows = live.first(60, Topics.QOS_WINDOWS);

            assertThat(windows.get(59).getUnserved()).isEqualTo(1);
            assertThat(windows)
                    .filteredOn(window -> window.getRequestId() != null)
                    .hasSizeBetween(1, 8);
        }
    }

    private Path withNewCell() {
        Path file = folder.resolve("network.json");
        NetworkFile.write(
                new Network(
                        TWIN.name(),
                        TWIN.ranRttNanos(),
                        TWIN.dataNetworkNanos(),
                        1,
                        TWIN.roles(),
                        List.of(),
                        TWIN.sites(),
                        Stream.concat(TWIN.cells().stream(), Stream.of(Cell.of("new", null)))
                                .toList(),
                        Stream.concat(TWIN.links().stream(), Stream.of(new Link("new", "west", 10_000, 1_000_000)))
                                .toList()),
                file);
        return file;
    }
}

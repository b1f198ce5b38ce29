package io.reanchor.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.avro.DeadLetter;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.load.layout.PaperSizes;
import io.reanchor.load.scenario.Scenario;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.Weights;
import io.reanchor.model.file.EventJson;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublisherTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Duration GRACE = Duration.ofSeconds(10);
    private static final Network CITY =
            new Scenario(Scenario.Kind.PAPER, 1, 10, MINUTE).networks().get(0);

    private final Cluster cluster = Cluster.of("unused", "mock://");
    private final MockProducer<String, byte[]> producer =
            new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
    private long nanos;

    @TempDir
    Path folder;

    private Path log(String... lines) throws IOException {
        return Files.write(folder.resolve("events.jsonl"), List.of(lines));
    }

    private static String moved(String time) {
        return EventJson.format(new Event.Moved(Instant.parse(time).toEpochMilli(), "d1", "cell-001"));
    }

    private Publisher.Progress publish(Feed feed, Timing timing) {
        Pace.Ticker ticker = new Pace.Ticker() {
            @Override
            public long nanos() {
                return nanos;
            }

            @Override
            public void sleep(long asked) {
                nanos += asked;
            }
        };
        return new Publisher(new Outbox(cluster, producer, 2, Clock.systemUTC()), timing, ticker, progress -> {})
                .publish(feed);
    }

    private <V> V value(Topic<V> topic, ProducerRecord<String, byte[]> record) {
        return cluster.serde(topic).deserializer().deserialize(record.topic(), record.headers(), record.value());
    }

    /** The events, and the control records of one partition. */
    private List<String> sent(int partition) {
        return producer.history().stream()
                .filter(record -> record.topic().equals("device-events"))
                .filter(record -> record.partition() == null || record.partition() == partition)
                .map(record -> {
                    DeviceEvent event = value(Topics.DEVICE_EVENTS, record);
                    return event.getType() + " " + event.getTime().toString().replace("2026-01-05T", "");
                })
                .toList();
    }

    @Test
    void aLogGoesOutAsNetworkStartEventsAndALastWatermark() throws IOException {
        Session open = new Session("s1", "d1", "cell-002", PaperSizes.DEMANDS.get(0), List.of("psa-1"));
        Problem start =
                new Problem(CITY, Weights.SET_2, List.of(new Instance("psa-1", "psa", "site-01")), List.of(open));
        Path log = log(moved("2026-01-05T08:00:20.500Z"), moved("2099-01-01T00:00:00Z"), moved("2026-01-05T08:01:00Z"));

        publish(Feed.of(log, start), Timing.flatOut(MINUTE, GRACE));

        assertThat(sent(0))
                .isEqualTo(sent(1))
                .containsExactly(
                        "network 08:00:00Z",
                        "watermark 07:59:59Z",
                        "opened 07:59:59.999Z",
                        "watermark 08:00:20Z",
                        "moved 08:00:20.500Z",
                        "moved 2099-01-01T00:00:00Z",
                        "watermark 08:01:00Z",
                        "moved 08:01:00Z",
                        "watermark 08:02:10Z");
        assertThat(nanos).isZero();
    }

    @Test
    void aBadLineBecomesADeadLetterWithItsNumberAndText() throws IOException {
        Path log = log(moved("2026-01-05T08:00:00Z"), "{oops", moved("2026-01-05T08:00:01Z"));

        Publisher.Progress done = publish(Feed.of(log, List.of(CITY)), Timing.flatOut(MINUTE, GRACE));

        List<DeadLetter> letters = producer.history().stream()
                .filter(record -> record.topic().equals("dead-letters"))
                .map(record -> value(Topics.DEAD_LETTERS, record))
                .toList();
        assertThat(letters)
                .extracting(
                        DeadLetter::getOffset,
                        letter ->
                                StandardCharsets.UTF_8.decode(letter.getValue()).toString())
                .containsExactly(tuple(2L, "{oops"));
        assertThat(done.events()).isEqualTo(2);
        assertThat(done.badLines()).isEqualTo(1);
    }

    @Test
    void aPacedLogIsShiftedAndItsSilenceStillBringsWatermarks() throws IOException {
        Path log = log(moved("2008-05-21T16:00:00Z"), moved("2008-05-21T16:00:30Z"));

        publish(Feed.of(log, List.of(CITY)), new Timing(MINUTE, GRACE, 2, Instant.parse("2026-01-05T09:00:00Z")));

        assertThat(sent(0)).containsSubsequence("moved 09:00:00Z", "watermark 09:00:15Z", "moved 09:00:30Z");
        assertThat(Duration.ofNanos(nanos)).isEqualTo(Duration.ofSeconds(70 / 2));
    }

    @Test
    void aLogWithNoValidEventIsRefusedWithItsFirstFault() throws IOException {
        Feed feed = Feed.of(log("time,device,cell"), List.of(CITY));

        assertThatThrownBy(feed::span)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Line 1: not valid JSON");
    }

    @Test
    void twoRegionsMayNotShareACell() {
        Network twin = new Network("twin", 0, 0, 1, CITY.roles(), List.of(), CITY.sites(), CITY.cells(), CITY.links());

        assertThatThrownBy(() -> Feed.of(folder, List.of(CITY, twin))).hasMessageContaining("'cell-001' is in both");
    }
}

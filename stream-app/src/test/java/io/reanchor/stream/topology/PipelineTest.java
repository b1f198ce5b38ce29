package io.reanchor.stream.topology;

import static io.reanchor.stream.Street.START;
import static io.reanchor.stream.Street.anchorAtHome;
import static io.reanchor.stream.Street.at;
import static io.reanchor.stream.Street.closed;
import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.named;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.avro.ActionKind;
import io.reanchor.avro.CommandResult;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.DeadLetter;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.NetworkPart;
import io.reanchor.avro.Notice;
import io.reanchor.avro.NoticeKind;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.SessionLatency;
import io.reanchor.model.Cell;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.schemas.mapping.RequestParts;
import io.reanchor.stream.Rig;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.device.DeviceStage;
import io.reanchor.stream.policy.Scheduler;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PipelineTest {
    private static final StreamSettings REPLAY = StreamSettings.DEFAULTS.withRegion(Rig.under(Scheduler.REACTIVE));
    private static final StreamSettings LIVE = REPLAY.withRegion(REPLAY.region().live(5_000));
    private static final long A_MONTH_LATER = at(30 * 86_400);

    @Test
    void aRequestGoesOutAndItsPlanClosesTheLoop() {
        try (Driver driver = new Driver(REPLAY, 0).network(named("c"))) {
            driver.events(opened(1, "u", "c0"), opened(2, "v", "c4")).watermark(at(130));
            Request request = new RequestParts()
                    .add(driver.read(Topics.RECONFIGURATION_REQUESTS).get(0))
                    .orElseThrow();

            PlanParts.split(anchorAtHome(request)).forEach(part -> driver.send(Topics.PLANS, "c", part));

            assertThat(driver.read(Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getViolations)
                    .containsExactly(2, 0);
            assertThat(driver.read(Topics.ACTIONS))
                    .extracting(each -> each.getAction().getKind())
                    .contains(ActionKind.deploy_instance, ActionKind.move_sessions);
            assertThat(driver.read(Topics.NETWORKS))
                    .extracting(NetworkPart::getVersion)
                    .containsExactly(1L);
            assertThat(driver.meters
                            .get("reanchor.sessions")
                            .tag("region", "c")
                            .gauge()
                            .value())
                    .isEqualTo(2);
        }
    }

    @Test
    void badRecordsBecomeDeadLettersAndChangeNoWindow() {
        for (StreamSettings settings : List.of(REPLAY, LIVE)) {
            try (Driver driver = new Driver(settings, A_MONTH_LATER).network(named("c"), psa("a", 0))) {
                driver.watermark(START).events(opened(1, "u", "c0"));
                DeviceEvent negative = DeviceEvents.of(opened(2, "v", "c0"));
                negative.setCpu(-1.0);
                long year2099 = Instant.parse("2099-01-01T00:00:00Z").toEpochMilli();

                driver.sendBytes(Topics.DEVICE_EVENTS, "u", new byte[] {7, 7});
                driver.sendBytes(Topics.DEVICE_EVENTS, "u", null);
                driver.send(Topics.DEVICE_EVENTS, "v", negative);
                driver.events(moved(3, "u", "nowhere"), new Event.Moved(year2099, "u", "c4"))
                        .watermark(year2099);
                driver.sendBytes(Topics.PLANS, "c", new byte[] {7});
                driver.watermark(at(70));

                List<DeadLetter> letters = driver.read(Topics.DEAD_LETTERS);
                assertThat(letters)
                        .hasSize(7)
                        .noneMatch(letter -> letter.getReason().isBlank());
                assertThat(letters.get(0).getValue()).isEqualTo(ByteBuffer.wrap(new byte[] {7, 7}));
                assertThat(driver.read(Topics.QOS_WINDOWS))
                        .extracting(QosWindow::getSessions, QosWindow::getViolations, QosWindow::getEvents)
                        .containsExactly(tuple(1, 0, 1L));
            }
        }
    }

    @Test
    void liveWindowsGoOnClosingWhileNothingHappens() {
        try (Driver driver = new Driver(LIVE, at(1)).network(named("c"), psa("a", 0))) {
            driver.events(opened(1, "u", "c0")).waitMillis(131_000);

            assertThat(driver.read(Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getSessions)
                    .containsExactly(1, 1);
        }
    }

    @Test
    void anIdlePartitionOfPastEventsReleasesThemAndDoesNotLeapToThePresent() {
        try (Driver driver = new Driver(LIVE, A_MONTH_LATER).network(named("c"), psa("a", 0))) {
            driver.events(opened(1, "u", "c0")).waitMillis(15_000);

            assertThat(driver.read(Topics.SESSION_LATENCY))
                    .extracting(SessionLatency::getLatencyUs)
                    .containsExactly(720.0);
            assertThat(driver.read(Topics.QOS_WINDOWS)).isEmpty();
        }
    }

    @Test
    void aProbeThatComesBackBehindOtherRecordsProvesNoIdleness() {
        LiveClock clock = new LiveClock(10_000, 0);
        DeviceStage stage = new DeviceStage(DeviceSettings.DEFAULTS, (region, change) -> {});
        assertThat(clock.probes(10_000)).isTrue();

        clock.sawEvent(5, 10_500);
        clock.sawProbe(10_000, stage, 10_600);

        assertThat(clock.idleUntilWallMillis()).isZero();
    }

    @Test
    void anUnansweredLiveRequestExpiresWithNoFurtherInput() {
        try (Driver driver = new Driver(LIVE, A_MONTH_LATER).network(named("c"))) {
            driver.events(opened(1, "u", "c0")).watermark(at(70)).waitMillis(5_200);

            assertThat(driver.read(Topics.PLAN_UPDATES))
                    .extracting(PlanUpdate::getState)
                    .containsExactly(PlanState.requested, PlanState.expired);
        }
    }

    @Test
    void aNetworkLargerThanARecordReachesItsRegion() {
        Network street = named("c");
        List<Cell> cells = new ArrayList<>(street.cells());
        IntStream.range(0, 6_000).forEach(i -> cells.add(Cell.of("x".repeat(200) + i, null)));
        Network large =
                new Network("c", 500_000, 100_000, 1, street.roles(), List.of(), street.sites(), cells, street.links());

        try (Driver driver = new Driver(REPLAY, 0).network(large)) {
            assertThat(driver.read(Topics.REGION_INPUTS))
                    .hasSizeGreaterThan(4)
                    .allMatch(value -> value.length < 300_000);
            assertThat(driver.read(Topics.REGION_STATUS).get(0).getCellSessions())
                    .hasSize(6_005);
        }
    }

    @Test
    void anEventIsInTheStoreWhenItsOffsetIsCommitted() {
        try (Driver driver = new Driver(REPLAY, 0).network(named("c"))) {
            // The test driver commits after each record.
            driver.events(opened(1, "u", "c0"), moved(7, "u", "c1"));

            DeviceTask restored = Journal.restoring(
                            driver.store(Pipeline.DEVICES),
                            REPLAY.device(),
                            REPLAY.device(),
                            (stored, format) -> new DeviceTask(stored, true, (region, change) -> {}))
                    .get()
                    .machine();

            assertThat(restored.stage().clockThatReleasesAll()).isEqualTo(at(17.001));
        }
    }

    @Test
    void aCommandForAnUnknownRegionIsAnswered() {
        try (Driver driver = new Driver(REPLAY, 0)) {
            driver.send(
                    Topics.COMMANDS, "c", Rig.commandOf(CommandType.pause, "1").build());

            assertThat(driver.read(Topics.COMMAND_RESULTS))
                    .extracting(CommandResult::getAccepted)
                    .containsExactly(false);
        }
    }

    @Test
    void aRestartedClockStillKnowsThatItFollowsTheWallAndThatWatermarksLeadIt() {
        DeviceStage stage = new DeviceStage(DeviceSettings.DEFAULTS, (region, change) -> {});
        stage.advanceClock(START);
        LiveClock before = new LiveClock(10_000, START);
        before.sawWatermark(START);

        LiveClock after = new LiveClock(10_000, A_MONTH_LATER, before.memory(START, START));

        assertThat(after.sawEvent(at(60), A_MONTH_LATER)).isLessThan(START);
        assertThat(after.probes(A_MONTH_LATER + 10_000)).isTrue();
        assertThat(after.sawProbe(A_MONTH_LATER + 10_000, stage, A_MONTH_LATER + 10_001))
                .isEqualTo(A_MONTH_LATER + 10_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0464310877657374", "020002630200", "0200026300", "0600020200", "06", "0800", "0c", ""})
    void aStrayRecordThatStartsLikeOursIsADeadLetter(String hex) {
        try (Driver driver = new Driver(REPLAY, 0).network(named("c"), psa("a", 0))) {
            driver.sendBytes(Topics.REGION_INPUTS, "c", HexFormat.of().parseHex(hex));
            driver.events(opened(1, "u", "c0")).watermark(at(70));

            assertThat(driver.read(Topics.DEAD_LETTERS)).hasSize(1);
            assertThat(driver.read(Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getSessions)
                    .containsExactly(1);
        }
    }

    @Test
    void whatNoWindowCountsIsANoticeAndAMetric() {
        StreamSettings expiring =
                new StreamSettings(new DeviceSettings(0, 3_600_000, 100_000), REPLAY.region(), 10_000, List.of());
        try (Driver driver = new Driver(expiring, 0).network(named("c"), psa("a", 0))) {
            driver.events(
                    opened(1, "u", "c0"), closed(2, "stranger"), closed(3, "another"), opened(90, "nowhere", null));
            driver.watermark(at(120)).waitMillis(5_000);

            assertThat(driver.read(Topics.NOTICES))
                    .extracting(Notice::getKind, Notice::getCount)
                    .containsExactlyInAnyOrder(
                            tuple(NoticeKind.unmatched_closing, 2L),
                            tuple(NoticeKind.expired_session, 1L),
                            tuple(NoticeKind.unlocated_sessions, 1L));
            assertThat(driver.meters.get("reanchor.unlocated.sessions").gauge().value())
                    .isEqualTo(1);
            assertThat(driver.meters
                            .get("reanchor.notices")
                            .tag("kind", "unmatched_closing")
                            .counter()
                            .count())
                    .isEqualTo(2);
        }
    }

    @Test
    void inAReplayAnEventUnderAnotherKeyOnAnotherPartitionIsADeadLetter() {
        String away = IntStream.range(0, 9)
                .mapToObj(i -> "u" + i)
                .filter(id -> Topics.partitionOf(id, 2) == 1)
                .findFirst()
                .orElseThrow();
        try (Driver driver = new Driver(REPLAY, 0, 2).network(named("c"))) {
            driver.send(Topics.DEVICE_EVENTS, "c0", DeviceEvents.of(moved(1, away, "c0")));

            assertThat(driver.read(Topics.DEAD_LETTERS).get(0).getReason()).contains("its key is not its device");
        }
    }

    @Test
    void aHugeCommandAndAStrayRecordBetweenTheStagesAreDeadLetters() {
        try (Driver driver = new Driver(REPLAY, 0).network(named("c"), psa("a", 0))) {
            driver.send(
                    Topics.COMMANDS,
                    "c",
                    Rig.commandOf(CommandType.reconfigure, "1")
                            .setWho("x".repeat(600_000))
                            .build());
            driver.sendBytes(Topics.REGION_INPUTS, "c", "{}".getBytes(StandardCharsets.UTF_8));

            assertThat(driver.read(Topics.DEAD_LETTERS)).hasSize(2);
            assertThat(driver.read(Topics.PLAN_UPDATES)).isEmpty();
        }
    }
}

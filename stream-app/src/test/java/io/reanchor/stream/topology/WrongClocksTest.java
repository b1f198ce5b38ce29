package io.reanchor.stream.topology;

import static io.reanchor.stream.Street.START;
import static io.reanchor.stream.Street.at;
import static io.reanchor.stream.Street.closed;
import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.named;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.Notice;
import io.reanchor.avro.NoticeKind;
import io.reanchor.avro.QosWindow;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.stream.Rig;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.device.DeviceStage;
import io.reanchor.stream.policy.Scheduler;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No device or producer with a wrong clock stops a live run's windows, or sends them ahead. */
class WrongClocksTest {
    private static final StreamSettings LIVE =
            StreamSettings.DEFAULTS.withRegion(Rig.under(Scheduler.NEVER).live(5_000));

    private static Driver presentDay() {
        return new Driver(LIVE, at(1)).network(named("c"), psa("a", 0));
    }

    private static List<Long> windowEnds(Driver driver) {
        return driver.read(Topics.QOS_WINDOWS).stream()
                .map(window -> (window.getWindowEnd().toEpochMilli() - START) / 1_000)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"200, 0", "7200, 1"})
    void aWatermarkAheadIsCappedOrRefused(int aheadSeconds, int deadLetters) {
        try (Driver driver = presentDay().events(opened(1, "u", "c0"))) {
            driver.watermark(at(aheadSeconds))
                    .waitMillis(20_000)
                    .events(opened(21, "v", "c0"))
                    .waitMillis(55_000);

            assertThat(driver.read(Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getSessions)
                    .containsExactly(2);
            assertThat(driver.read(Topics.DEAD_LETTERS)).hasSize(deadLetters);
        }
    }

    @Test
    void aSimulationMayRunAheadOfTheWallClock() {
        try (Driver driver = presentDay().events(opened(1, "u", "c0"))) {
            driver.send(Topics.DEVICE_EVENTS, null, DeviceEvents.simulatedWatermark(at(600)));
            driver.events(opened(601, "v", "c0"));
            driver.send(Topics.DEVICE_EVENTS, null, DeviceEvents.simulatedWatermark(at(670)));

            assertThat(driver.waitMillis(100).read(Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getSessions)
                    .hasSize(11)
                    .endsWith(1, 2);
        }
    }

    @ParameterizedTest
    @CsvSource({"120, 1, true", "600, 1, true", "600, 1, false", "86400, 3, true", "600, 30, true"})
    void slowDevicesHoldNoWindowBack(int slowSeconds, int devices, boolean honestFirst) {
        try (Driver driver = presentDay()) {
            if (!honestFirst) {
                driver.events(moved(1 - slowSeconds, "slow-0", "c0"));
            }
            driver.events(opened(1, "u", "c0"));
            for (int second = 1; second < 135; second++) {
                driver.events(moved(second - slowSeconds, "slow-" + second % devices, "c" + second % 2))
                        .waitMillis(1_000);
            }

            assertThat(windowEnds(driver)).endsWith(60L, 120L);
        }
    }

    @Test
    void aProducerWithSlowWatermarksHoldsNoWindowBackAndGetsNoEventRefused() {
        try (Driver driver = presentDay()) {
            driver.watermark(at(-600)).events(opened(1, "u", "c0"));
            for (int second = 1; second < 135; second++) {
                driver.watermark(at(second - 600)).waitMillis(900);
            }

            assertThat(windowEnds(driver)).endsWith(60L, 120L);
            assertThat(driver.read(Topics.DEAD_LETTERS)).isEmpty();
        }
    }

    @Test
    void windowsWaitForAWholeProducerThatIsAMinuteBehind() {
        try (Driver driver = new Driver(LIVE, at(61)).network(named("c"), psa("a", 0))) {
            for (int tick = 2; tick < 270; tick++) {
                driver.events(moved(tick / 2.0, "d" + tick % 40, "c" + tick % 3))
                        .waitMillis(500);
            }

            assertThat(driver.read(Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getLateEvents)
                    .containsExactly(0L, 0L);
        }
    }

    @Test
    void oneEventOfTodayDoesNotEndABackfill() {
        try (Driver driver = new Driver(LIVE, at(86_400)).network(named("c"), psa("a", 0))) {
            driver.events(opened(1, "u", "c0"), moved(86_400, "wrong", "c0"));
            for (int second = 10; second <= 260; second += 10) {
                driver.events(moved(second, "u", "c" + second / 10 % 2)).waitMillis(1_000);
            }

            assertThat(windowEnds(driver.waitMillis(30_000))).containsExactly(60L, 120L, 180L, 240L);
        }
    }

    @Test
    void oneDeviceAloneBringsAClockFromThePastToThePresent() {
        try (Driver driver = presentDay().events(moved(-600, "slow", "c0"))) {
            for (int second = 1; second < 135; second += 5) {
                driver.events(moved(second, "u", "c0")).waitMillis(5_000);
            }

            assertThat(windowEnds(driver)).endsWith(60L, 120L);
        }
    }

    @Test
    void afterAnOutageOneDeviceMovesAPresentDayClock() {
        DeviceStage stage = new DeviceStage(DeviceSettings.DEFAULTS, (region, change) -> {});
        stage.advanceClock(START);
        LiveClock restored = new LiveClock(10_000, at(600), new LiveClock.Memory(false, true, false));

        assertThat(restored.sawEvent(moved(600, "u", "c0"), stage, at(600), at(600)))
                .isEqualTo(at(600));
    }

    @Test
    void aFastDevicesRepeatedOpeningDoesNotReviveItsSession() {
        try (Driver driver = presentDay()) {
            driver.events(opened(31, "u", "c0"))
                    .waitMillis(5_000)
                    .events(closed(36, "u"))
                    .waitMillis(40_000);
            driver.events(opened(31, "u", "c0")).waitMillis(30_000);

            assertThat(driver.read(Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getSessions)
                    .containsExactly(0);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 20})
    void aSessionOpenedUnderAFastClockClosesOnceThatIsCorrected(double closedAt) {
        try (Driver driver = presentDay()) {
            driver.events(opened(240, "u", "c0"))
                    .waitMillis(20_000)
                    .events(closed(closedAt, "u"))
                    .waitMillis(300_000);

            assertThat(driver.read(Topics.QOS_WINDOWS))
                    .extracting(QosWindow::getSessions)
                    .hasSize(5)
                    .containsOnly(0);
            assertThat(driver.read(Topics.NOTICES)).extracting(Notice::getKind).contains(NoticeKind.fast_clock);
        }
    }
}

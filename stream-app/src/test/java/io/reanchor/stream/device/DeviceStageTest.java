package io.reanchor.stream.device;

import static io.reanchor.stream.Street.DIRECT;
import static io.reanchor.stream.Street.START;
import static io.reanchor.stream.Street.at;
import static io.reanchor.stream.Street.closed;
import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.named;
import static io.reanchor.stream.Street.opened;
import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.order.Change;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceStageTest {
    private static final double DAY = 86_400;

    private final List<String> told = new ArrayList<>();
    private final DeviceStage stage = new DeviceStage(DeviceSettings.DEFAULTS, (region, change) -> {
        Change.OfSession of = (Change.OfSession) change;
        told.add(region + " " + of.kind() + " " + of.session() + " " + of.cell());
    });

    DeviceStageTest() {
        Stream.of("c", "d").forEach(name -> stage.network(new NetworkVersion(0, null, named(name), List.of()), false));
    }

    private List<String> play(double untilSeconds, Event... events) {
        Stream.of(events).forEach(stage::accept);
        stage.advanceClock(at(untilSeconds));
        stage.release();
        return told;
    }

    @Test
    void eventsWaitOutTheGraceAndComeInOrder() {
        assertThat(play(11, moved(3, "u", "c2"), moved(2, "u", "c1"), opened(1, "u", "c0")))
                .isEmpty();
        assertThat(play(14)).containsExactly("c OPEN u c0", "c MOVE u c1", "c MOVE u c2");
    }

    @Test
    void aDevicesMoveMovesEachOfItsSessions() {
        assertThat(play(
                        60,
                        opened(1, "u", "c0"),
                        new Event.Opened(at(2), "u", "second", "c0", DIRECT),
                        moved(3, "u", "c1")))
                .endsWith("c MOVE u c1", "c MOVE second c1");
    }

    @Test
    void aSessionFollowsItsDeviceIntoAnotherRegion() {
        assertThat(play(60, opened(1, "u", "c4"), moved(2, "u", "d0")))
                .containsExactly("c OPEN u c4", "d OPEN u d0", "c CLOSE u c4");
    }

    @Test
    void repeatsAreOnlyCounted() {
        Event[] once = {opened(1, "u", "c0"), moved(2, "u", "c1"), closed(3, "u")};
        play(60, once);
        told.clear();

        assertThat(play(120, once)).hasSize(3).allMatch(line -> line.contains("IGNORE"));
    }

    @Test
    void aSessionWithNoCellWaitsForItsDevicesLocation() {
        assertThat(play(60, new Event.Opened(at(1), "u", "u", null, DIRECT))).isEmpty();
        assertThat(play(120, moved(70, "u", "c3"))).containsExactly("c OPEN u c3");
    }

    @Test
    void aLateOpeningTakesItsDevicesNewerCell() {
        play(60, moved(5, "u", "c3"));

        assertThat(play(120, opened(1, "u", "c0"))).containsExactly("c LOCATE u c3", "c OPEN u c3");
    }

    @Test
    void aSilentDeviceWithNoSessionIsForgotten() {
        play(60, moved(1, "gone", "c3"), opened(1, "kept", "c0"));
        double later = 366 * DAY;
        play(later);
        told.clear();
        assertThat(play(
                        later + 60,
                        new Event.Opened(at(later), "gone", "gone", null, DIRECT),
                        moved(later, "kept", "c1")))
                .containsExactly("c MOVE kept c1");
    }

    @Test
    void aDeviceThatHasStoodStillForMonthsIsStillInItsCell() {
        play(60, moved(1, "u", "c3"));

        assertThat(play(91 * DAY, new Event.Opened(at(90 * DAY), "u", "u", null, DIRECT)))
                .endsWith("c OPEN u c3");
    }

    @Test
    void sessionsWithNoLocationAreCountedUntilTheyHaveOneOrClose() {
        play(
                60,
                new Event.Opened(at(1), "u", "u", null, DIRECT),
                new Event.Opened(at(1), "u", "second", null, DIRECT),
                new Event.Opened(at(1), "v", "v", null, DIRECT));
        assertThat(stage.unlocatedSessions()).isEqualTo(3);

        play(120, moved(70, "u", "c3"));
        assertThat(stage.unlocatedSessions()).isEqualTo(1);

        play(180, closed(130, "v"));
        assertThat(stage.unlocatedSessions()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 400})
    void aSilentDevicesSessionsExpireOnTimeHoweverOftenTheClockMoves(int stepSeconds) {
        List<String> closings = new ArrayList<>();
        DeviceStage expiring = new DeviceStage(new DeviceSettings(0, 3_600_000, 100_000), (region, change) -> {
            if (change instanceof Change.OfSession of && of.kind() == Change.Kind.CLOSE) {
                closings.add(of.session() + " " + (of.applyAtMillis() - START) / 1_000 + " " + of.counted());
            }
        });
        expiring.network(new NetworkVersion(0, null, named("c"), List.of()), false);
        Stream.of(
                        opened(1, "silent", "c0"),
                        opened(1, "heard", "c0"),
                        moved(101, "heard", "c0"),
                        moved(250, "silent", "c1"))
                .forEach(expiring::accept);

        for (int second = 0; second <= 400; second += stepSeconds) {
            expiring.advanceClock(at(second));
            expiring.release();
        }

        assertThat(closings).containsExactly("silent 101 false", "heard 201 false");
    }

    @Test
    void faultsNameTheirCause() {
        assertThat(stage.fault(moved(1, "u", "x"), START)).contains("unknown cell 'x'");
        assertThat(stage.fault(new Event.Opened(at(1), "u", "u", "c0", Demand.of("deep", 1, 1, 1)), START))
                .contains("unknown chain 'deep'", "direct, relayed, branched");
        assertThat(stage.fault(moved(301, "u", "c0"), START)).contains("far ahead");
        assertThat(stage.fault(moved(300, "u", "c0"), START)).isNull();
    }

    @Test
    void aLateClosingDoesNotEndASessionThatHasOpenedAgainSince() {
        play(60, opened(1, "u", "c0"), opened(3, "u", "c0"));

        assertThat(play(120, closed(2, "u"))).noneMatch(line -> line.contains("CLOSE"));
    }

    @Test
    void aCellThatALaterNetworkDropsStaysKnownUntilThen() {
        Network old = named("c");
        Network smaller = new Network(
                "c", 0, 0, 1, old.roles(), List.of(), old.sites(), old.cells().subList(0, 1), List.of());

        stage.network(new NetworkVersion(0, Instant.ofEpochMilli(at(3_600)), smaller, List.of()), false);
        assertThat(stage.fault(moved(1, "u", "c4"), START)).isNull();

        stage.network(new NetworkVersion(0, null, smaller, List.of()), false);
        assertThat(stage.fault(moved(1, "u", "c4"), START)).contains("unknown cell");
    }
}

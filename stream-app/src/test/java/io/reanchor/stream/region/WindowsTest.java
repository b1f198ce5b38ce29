package io.reanchor.stream.region;

import static io.reanchor.stream.Street.closed;
import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reanchor.avro.QosWindow;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.stream.Rig;
import io.reanchor.stream.policy.Scheduler;
import org.junit.jupiter.api.Test;

class WindowsTest {
    private final Rig rig = new Rig(Rig.under(Scheduler.NEVER), psa("a", 0));

    @Test
    void aLatencyEqualToTheBudgetIsNoViolation() {
        rig.send(opened(1, "u", "c0"), moved(30, "u", "c1"), moved(90, "u", "c2"))
                .until(120);

        assertThat(rig.out.latencies).extracting(SessionLatency::getLatencyUs).containsExactly(720.0, 760.0, 800.0);
        assertThat(rig.out.violations()).containsExactly(0, 1);
    }

    @Test
    void anEventOnTheBoundaryBelongsToTheNextWindow() {
        rig.send(opened(1, "u", "c0"), moved(60, "u", "c4")).until(120);

        assertThat(rig.out.violations()).containsExactly(0, 1);
    }

    @Test
    void aWindowWithNoEventStillCountsTheSilentSessions() {
        rig.send(opened(1, "u", "c0"), moved(2, "u", "c4"), closed(185, "u")).until(240);

        assertThat(rig.out.violations()).containsExactly(1, 1, 1, 0);
        assertThat(rig.out.windows).extracting(QosWindow::getEvents).containsExactly(2L, 0L, 0L, 1L);
    }

    @Test
    void aWindowStaysOpenUntilTheWatermarkReachesItsEnd() {
        assertThat(rig.until(59.999).out.windows).isEmpty();
        assertThat(rig.until(60).out.windows).hasSize(1);
    }

    @Test
    void aLateEventCorrectsTheStateAndNoClosedWindow() {
        rig.send(opened(1, "u", "c0")).until(70).send(moved(50, "u", "c4")).until(120);

        assertThat(rig.out.violations()).containsExactly(0, 1);
        assertThat(rig.out.windows).extracting(QosWindow::getLateEvents).containsExactly(0L, 1L);
    }

    @Test
    void aLateEventThatANewerOneOvertookIsOnlyCounted() {
        rig.send(opened(1, "u", "c0"), moved(55, "u", "c1"))
                .until(70)
                .send(moved(50, "u", "c4"))
                .until(120);

        assertThat(rig.out.violations()).containsExactly(0, 0);
        assertThat(rig.out.windows.get(1))
                .extracting(QosWindow::getLateEvents, QosWindow::getIgnoredEvents)
                .containsExactly(1L, 1L);
    }

    @Test
    void aGapOfThreeDaysIsPlayedWindowByWindow() {
        rig.send(opened(1, "u", "c0")).until(3 * 86_400);

        assertThat(rig.out.windows).hasSize(3 * 1_440);
    }

    @Test
    void aLiveClockStartedByAnAncientEventJumpsToThePresent() {
        Rig live = new Rig(Rig.under(Scheduler.NEVER).live(60_000), psa("a", 0));

        live.until(30 * 86_400).until(30 * 86_400 + 60);

        assertThat(live.out.windows).hasSize(2);
    }

    @Test
    void theStandingCostIsActivationRunningAndRouting() {
        rig.send(opened(1, "u", "c1")).until(60);

        // One site of 5; one instance of (1 + 3) + 3 + 3; 30 µs of 100.
        assertThat(rig.out.windows.get(0).getStandingCost()).isCloseTo((1.0 / 5 + 1.0 / 10 + 0.3) / 6, within(1e-12));
    }

    @Test
    void withOnlyViolationsASessionThatStaysWithinBudgetSendsNothing() {
        Rig quiet = new Rig(Rig.under(Scheduler.NEVER).withLatencyDetail(LatencyDetail.VIOLATIONS), psa("a", 0));

        quiet.send(
                        opened(1, "u", "c0"),
                        moved(2, "u", "c1"),
                        moved(3, "u", "c3"),
                        moved(4, "u", "c4"),
                        moved(5, "u", "c0"))
                .until(60);

        assertThat(quiet.out.latencies)
                .extracting(SessionLatency::getState)
                .containsExactly(SessionState.violation, SessionState.ok);
    }
}

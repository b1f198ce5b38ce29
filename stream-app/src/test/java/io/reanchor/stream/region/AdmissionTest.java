package io.reanchor.stream.region;

import static io.reanchor.stream.Street.DIRECT;
import static io.reanchor.stream.Street.at;
import static io.reanchor.stream.Street.closed;
import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.named;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Role;
import io.reanchor.model.Weights;
import io.reanchor.stream.Recorder;
import io.reanchor.stream.Rig;
import io.reanchor.stream.policy.Scheduler;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private static final RegionSettings NEVER = Rig.under(Scheduler.NEVER);

    @Test
    void aNewSessionTakesTheNearestInstanceWithRoom() {
        Rig rig = new Rig(NEVER, psa("far", 1), psa("near", 0));

        IntStream.range(0, 5).forEach(i -> rig.send(opened(i, "u" + i, "c0")));
        rig.until(10);

        assertThat(rig.out.latencies)
                .extracting(each -> each.getInstances().get(0))
                .containsExactly("near", "near", "near", "near", "far");
    }

    @Test
    void theTwoAnchorsOfABranchedSessionGoOnDifferentSites() {
        Rig rig = new Rig(NEVER, new Instance("m", Role.MI_UPF, "s0"), psa("a", 0), psa("b", 0), psa("c", 2));

        rig.send(new Event.Opened(at(1), "u", "u", "c0", Demand.of("branched", 1, 1, 1_000_000)))
                .until(10);

        assertThat(rig.out.latest("u").getSites()).containsExactly("s0", "s0", "s2");
        assertThat(rig.out.latest("u").getLatencyUs()).isEqualTo(600 + 2 * (10 + 40 + 50 + 50));
    }

    @Test
    void aFullLinkAdmitsNoMore() {
        Rig rig = new Rig(NEVER, psa("a", 0));
        Demand heavy = Demand.of("direct", 1, 600_000, 760_000);

        rig.send(new Event.Opened(at(1), "u", "u", "c0", heavy), new Event.Opened(at(2), "v", "v", "c0", heavy))
                .until(10);

        assertThat(rig.out.latencies)
                .extracting(SessionLatency::getState)
                .containsExactly(SessionState.ok, SessionState.waiting);
    }

    @Test
    void sessionsThatBringTheirPlaceGoBeforeThoseThatLookForOne() {
        Rig rig = new Rig(NEVER, psa("a", 0));

        rig.send(opened(1, "new", "c0"));
        IntStream.range(0, 4).forEach(i -> rig.send(opened(1, "old" + i, "c0", "a")));

        assertThat(rig.until(10).out.latest("new").getState()).isEqualTo(SessionState.waiting);
    }

    @Test
    void aWaitingSessionCountsInLAndBringsAPlanEvenUnderNever() {
        Rig rig = new Rig(NEVER, psa("a", 0));

        rig.send(opened(1, "drifter", "c0"), moved(2, "drifter", "c3"), opened(3, "new", "c4"))
                .until(60);

        assertThat(rig.out.windows.get(0))
                .extracting(QosWindow::getViolations, QosWindow::getWaiting, QosWindow::getReconfigure)
                .containsExactly(2, 1, false);
        assertThat(rig.lastRequest().purpose()).isEqualTo(Purpose.admission);
        assertThat(rig.lastRequest().problem().sessions())
                .extracting(session -> session.demand().budgetNanos())
                .containsExactly(840_000L, 760_000L);
    }

    @Test
    void theFirstPlacementHasItsOwnWeightsAndIsNoReconfiguration() {
        Rig rig = new Rig(Rig.under(Scheduler.REACTIVE));

        rig.send(opened(1, "u", "c0"), opened(1, "v", "c4")).until(120).solve();

        assertThat(rig.lastRequest().purpose()).isEqualTo(Purpose.first_placement);
        assertThat(rig.lastRequest().problem().weights()).isEqualTo(new Weights(0.4, 0, 0.4, 0, 0.2, 0));
        assertThat(rig.out.windows)
                .extracting(QosWindow::getViolations, QosWindow::getReconfigure)
                .containsExactly(tuple(2, false), tuple(0, false));
    }

    @Test
    void aRejectedSessionIsCountedApartAndTriedAgainWhenItMoves() {
        Rig rig = new Rig(NEVER).network(named("c").withSitesDown(List.of("s4")));

        rig.send(opened(1, "u", "c0"), opened(1, "v", "c4")).until(600).solve();
        assertThat(rig.out.latest("v"))
                .extracting(SessionLatency::getState, SessionLatency::getReason)
                .containsExactly(SessionState.unserved, "its site is down");
        assertThat(Recorder.last(rig.out.windows))
                .extracting(QosWindow::getViolations, QosWindow::getUnserved)
                .containsExactly(0, 1);
        assertThat(rig.out.requests).hasSize(1);

        assertThat(rig.send(moved(601, "v", "c1")).until(610).out.latest("v").getState())
                .isEqualTo(SessionState.ok);
    }

    @Test
    void aSecondDeviceCannotTakeOverASessionsId() {
        Rig rig = new Rig(NEVER, psa("a", 0));

        rig.send(opened(1, "u", "c0"), new Event.Opened(at(2), "other", "u", "c0", DIRECT), moved(3, "other", "c4"))
                .until(60);

        assertThat(rig.out.refusals).containsExactly("session 'u' is already open in c, on device 'u'");
        assertThat(rig.out.violations()).containsExactly(0);
    }

    @Test
    void aRefusedOpeningTakesEffectWhenItIsSentAgain() {
        Rig rig = new Rig(NEVER, psa("a", 0));
        Event refused = new Event.Opened(at(2), "other", "u", "c0", DIRECT);

        rig.send(opened(1, "u", "c0"), refused, closed(3, "u"))
                .until(10)
                .send(refused)
                .until(20);

        assertThat(rig.out.latest("u"))
                .extracting(SessionLatency::getDevice, SessionLatency::getState)
                .containsExactly("other", SessionState.ok);
    }

    @Test
    void aSessionThatReopensOnItsInstancesInTheSameMillisecondStaysOpen() {
        Rig rig = new Rig(NEVER, psa("a", 0));

        rig.send(opened(1, "u", "c0"), closed(2, "u"), opened(2, "u", "c0", "a"))
                .until(60);

        assertThat(rig.out.refusals).isEmpty();
        assertThat(rig.out.windows.get(0).getSessions()).isEqualTo(1);
    }

    @Test
    void unservedSessionsGetOneMorePlanWhenSitesComeBack() {
        Rig rig = new Rig(NEVER).network(named("c").withSitesDown(List.of("s4")));
        rig.send(opened(1, "u", "c4")).until(120).solve();

        rig.network(named("c")).until(600).solve();

        assertThat(rig.out.latest("u").getState()).isEqualTo(SessionState.ok);
        assertThat(rig.out.requests).hasSize(2);
    }
}

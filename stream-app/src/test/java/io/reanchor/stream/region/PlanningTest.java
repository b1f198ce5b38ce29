package io.reanchor.stream.region;

import static io.reanchor.stream.Street.START;
import static io.reanchor.stream.Street.anchorAtHome;
import static io.reanchor.stream.Street.answer;
import static io.reanchor.stream.Street.at;
import static io.reanchor.stream.Street.closed;
import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.named;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static io.reanchor.stream.Street.withLinks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.avro.InstanceLoad;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Action;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Site;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.stream.Recorder;
import io.reanchor.stream.Rig;
import io.reanchor.stream.policy.Scheduler;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlanningTest {
    private static final RegionSettings REACTIVE = Rig.under(Scheduler.REACTIVE);
    private static final RegionSettings LIVE = REACTIVE.live(5_000);

    /** Two sessions have left their anchor behind, which is above θ = 1. */
    static Rig drifted(RegionSettings settings) {
        return new Rig(settings, psa("a", 0))
                .send(opened(1, "u", "c0"), opened(1, "v", "c0"), moved(2, "u", "c4"), moved(2, "v", "c4"));
    }

    @Test
    void aReplayHoldsItsClockUntilThePlanIsBack() {
        Rig rig = drifted(REACTIVE).until(180);
        assertThat(rig.out.violations()).containsExactly(2);

        assertThat(rig.solve().out.violations()).containsExactly(2, 0, 0);
        assertThat(Recorder.last(rig.out.updates))
                .extracting(PlanUpdate::getTime, PlanUpdate::getSessionsMoved)
                .containsExactly(Instant.ofEpochMilli(at(60)), 2);
        assertThat(rig.out.actions)
                .extracting(Action::kind)
                .startsWith(Action.Kind.OPEN_SITE)
                .endsWith(Action.Kind.CLOSE_SITE);
    }

    @Test
    void aLiveRegionGoesOnWithOneRequestInFlightAndRecordsWhenThePlanCame() {
        Rig rig = drifted(LIVE).until(130).solve().until(180);

        assertThat(rig.out.violations()).containsExactly(2, 2, 0);
        assertThat(rig.out.requests).hasSize(1);
        assertThat(rig.out.windows.get(1).getReason()).contains("Plan 1 is on its way");
        assertThat(Recorder.last(rig.out.updates).getTime()).isEqualTo(Instant.ofEpochMilli(at(130)));
    }

    @Test
    void aReplayAppliesADatedAnswerAtItsTime() {
        Rig rig = drifted(REACTIVE).until(180);

        rig.answer(anchorAtHome(rig.lastRequest()).arrivingAt(Instant.ofEpochMilli(at(130))));

        assertThat(rig.out.windows).isEqualTo(drifted(LIVE).until(130).solve().until(180).out.windows);
    }

    @Test
    void aPlanThatComesAfterItsDeadlineIsDropped() {
        Rig rig = drifted(LIVE).until(60);
        rig.wallMillis = 5_001;

        rig.advance().solve().until(120);

        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.expired);
        assertThat(rig.out.violations()).containsExactly(2, 2);
    }

    @Test
    void failuresAreRetriedAfterPausesThatDouble() {
        Rig rig = drifted(REACTIVE).until(20 * 60);

        for (int i = 0; i < 4; i++) {
            rig.answer(Answer.failed(rig.lastRequest(), "test", "out of memory"));
        }

        assertThat(rig.out.requests)
                .extracting(request -> (request.time().toEpochMilli() - START) / 60_000)
                .containsExactly(1L, 3L, 7L, 15L);
        assertThat(rig.out.windows.get(1).getReason())
                .contains("Backing off until 2026-01-05T08:03:00Z", "out of memory");
    }

    @Test
    void aPlanThatLeavesLNoLowerStartsAPause() {
        Rig rig = drifted(LIVE)
                .until(60)
                .send(moved(61, "u", "c2"), moved(61, "v", "c2"))
                .until(70)
                .solve()
                .until(120);

        assertThat(rig.out.requests).hasSize(1);
        assertThat(rig.out.windows.get(1).getReason()).contains("did not lower L_t");
    }

    @Test
    void sessionsThatOpenedMeanwhileGetOnlyTheRoomThatIsLeft() {
        Rig rig = drifted(LIVE).until(60);
        IntStream.range(0, 4).forEach(i -> rig.send(opened(61, "new" + i, "c4")));

        rig.send(closed(62, "v")).until(70).solve();

        assertThat(Recorder.last(rig.out.statuses).getInstances())
                .extracting(InstanceLoad::getCpu)
                .containsExactly(2.0);
        assertThat(rig.out.latest("new2").getState()).isEqualTo(SessionState.ok);
        assertThat(rig.out.latest("new3").getState()).isEqualTo(SessionState.waiting);
    }

    @Test
    void aSessionReopenedUnderTheSameIdDoesNotInheritThePlannedPlace() {
        Rig rig = drifted(LIVE)
                .until(60)
                .send(closed(61, "u"), opened(62, "u", "c0"))
                .until(70)
                .solve();

        assertThat(rig.out.latest("u").getInstances()).containsExactly("a");
    }

    @Test
    void aPlanThatOverbooksASiteIsNotApplied() {
        Rig rig = drifted(REACTIVE).until(60);
        List<Instance> tooMany =
                IntStream.range(0, 21).mapToObj(i -> psa("p" + i, 4)).toList();

        rig.answer(answer(
                rig.lastRequest(), new Placement(tooMany, List.of(new Assignment("u", List.of("p0"))), List.of())));

        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.failed);
        assertThat(rig.out.latest("u").getInstances()).containsExactly("a");
    }

    @Test
    void aFailedSiteCutsItsSessionsOffAndBringsAPlanAtOnce() {
        Rig rig = new Rig(Rig.under(Scheduler.NEVER), psa("a", 0))
                .send(opened(1, "u", "c1"))
                .until(30);

        rig.network(named("c").withSitesDown(List.of("s0")));
        assertThat(rig.out.latest("u"))
                .extracting(SessionLatency::getState, SessionLatency::getReason)
                .containsExactly(SessionState.violation, "site s0 has failed");
        assertThat(rig.lastRequest())
                .extracting(Request::purpose, Request::networkVersion)
                .containsExactly(Purpose.failure, 2L);

        assertThat(rig.solve().until(60).out.windows)
                .extracting(QosWindow::getViolations, QosWindow::getReconfigure)
                .containsExactly(tuple(0, true));
    }

    @Test
    void aFailedLinkCutsOffOnlyTheSessionsThatUsedIt() {
        Rig rig = new Rig(Rig.under(Scheduler.NEVER), psa("a", 0))
                .send(opened(1, "u", "c1"), opened(1, "v", "c0"))
                .until(30);

        rig.network(
                withLinks(named("c"), links -> links.filter(link -> !link.a().equals("s0"))));

        assertThat(rig.out.latest("u").getReason()).isEqualTo("the link from s1 to s0 has failed");
        assertThat(rig.out.latest("v").getState()).isEqualTo(SessionState.ok);
        assertThat(rig.lastRequest().purpose()).isEqualTo(Purpose.failure);
    }

    @Test
    void aPlanForAnOlderNetworkIsDropped() {
        Rig rig = drifted(LIVE).until(60);

        rig.network(named("c").withSitesDown(List.of("s2"))).solve();

        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.superseded);
    }

    @Test
    void theSameNetworkAgainChangesNothing() {
        assertThat(drifted(LIVE).until(60).network(named("c")).solve().out.states())
                .containsExactly(PlanState.requested, PlanState.applied);
    }

    @Test
    void aSiteThatShrankIsAskedAboutUntilAPlanMendsIt() {
        Rig rig = new Rig(Rig.under(Scheduler.NEVER), psa("a", 0), psa("b", 0))
                .send(opened(1, "u", "c0"))
                .until(30);
        Network old = named("c");
        List<Site> small =
                old.sites().stream().map(site -> site.withMicroCpu(2_000_000)).toList();

        rig.network(new Network("c", 500_000, 100_000, 1, old.roles(), List.of(), small, old.cells(), old.links()));
        rig.answer(Answer.failed(rig.lastRequest(), "test", "out of memory"))
                .until(900)
                .solve();

        assertThat(rig.out.states())
                .containsExactly(PlanState.requested, PlanState.failed, PlanState.requested, PlanState.applied);
    }
}

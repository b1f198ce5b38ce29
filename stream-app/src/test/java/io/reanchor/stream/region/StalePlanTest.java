package io.reanchor.stream.region;

import static io.reanchor.stream.Street.START;
import static io.reanchor.stream.Street.answer;
import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.named;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static io.reanchor.stream.Street.withLinks;
import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.CommandResult;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.Mode;
import io.reanchor.avro.PlanEffect;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.RegionStatus;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Action;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.stream.Recorder;
import io.reanchor.stream.Rig;
import io.reanchor.stream.policy.Scheduler;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What becomes of a plan when the sessions change between its request and its taking effect. */
class StalePlanTest {
    private static final RegionSettings LIVE = Rig.under(Scheduler.REACTIVE).live(5_000);
    private static final RegionSettings APPROVE = LIVE.withMode(Mode.approve);

    private static CommandResult approve(Rig rig, long plan) {
        return rig.command(CommandType.approve, command -> command.setRequestId(plan));
    }

    private static PlanEffect effect(Rig rig) {
        return Recorder.last(rig.out.statuses).getWaitingPlan();
    }

    @Test
    void aWaitingPlanWhoseSessionsWentHomeShowsItsHarmAndIsWithdrawnOnApproval() {
        Rig rig = PlanningTest.drifted(APPROVE).until(60).solve();
        assertThat(effect(rig))
                .extracting(PlanEffect::getViolations, PlanEffect::getSessionsMoved, PlanEffect::getHarm)
                .containsExactly(0, 2, null);

        rig.send(moved(61, "u", "c0"), moved(61, "v", "c0"), opened(62, "new", "c0"))
                .until(120);
        assertThat(effect(rig).getHarm()).contains("from 0 to 2");

        assertThat(approve(rig, 1).getReason()).startsWith("Plan 1 is withdrawn.");
        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.waiting, PlanState.withdrawn);
        assertThat(rig.out.actions).isEmpty();
        assertThat(rig.until(180).out.violations()).containsExactly(2, 0, 0);
    }

    @Test
    void inAutoModeAHarmfulPlanMakesWayForANewOneAtOnceAndASecondStartsAPause() {
        Rig rig = new Rig(LIVE, psa("a", 0));
        List.of("u", "v", "w", "x").forEach(id -> rig.send(opened(1, id, "c0"), moved(2, id, "c4")));
        rig.until(60)
                .send(moved(61, "u", "c0"), moved(61, "v", "c2"), moved(61, "w", "c2"), moved(61, "x", "c2"))
                .until(70)
                .solve();
        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.withdrawn, PlanState.requested);

        rig.send(moved(71, "u", "c2"), moved(71, "v", "c0"), moved(71, "w", "c4"), moved(71, "x", "c4"))
                .until(80)
                .solve()
                .until(120);

        assertThat(rig.out.requests).hasSize(2);
        assertThat(Recorder.last(rig.out.windows).getReason()).contains("Backing off", "Plan 2 was withdrawn");
    }

    @Test
    void aFreshPlanThatRejectsHealthySessionsForNoReasonIsWithdrawn() {
        Rig rig = new Rig(LIVE, psa("a", 0)).send(opened(1, "u", "c0")).until(10);
        rig.command(CommandType.reconfigure, command -> command);

        rig.answer(answer(
                rig.lastRequest(),
                new Placement(List.of(), List.of(), List.of(new Placement.Rejection("u", "stuck")))));

        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.withdrawn);
    }

    @Test
    void aSessionThatThePlanRejectsAndThatHasRecoveredSinceStaysServed() {
        Rig rig = PlanningTest.drifted(APPROVE).until(60);
        rig.answer(answer(
                rig.lastRequest(),
                new Placement(
                        List.of(psa("b", 4)),
                        List.of(new Placement.Assignment("v", List.of("b"))),
                        List.of(new Placement.Rejection("u", "out of reach")))));

        approve(rig.send(moved(61, "u", "c0")).until(70), 1);

        assertThat(Recorder.last(rig.out.statuses))
                .extracting(RegionStatus::getViolations, RegionStatus::getUnserved)
                .containsExactly(0, 0);
    }

    @Test
    void aDrainExcusesNoMoreRejectionsThanItHasSessions() {
        Rig rig = new Rig(LIVE, psa("a", 0), psa("b", 4))
                .send(opened(1, "u", "c0"), opened(1, "v", "c4"))
                .until(10);
        rig.command(CommandType.drain, command -> command.setSites(List.of("s0")));

        rig.answer(answer(
                rig.lastRequest(),
                new Placement(
                        List.of(),
                        List.of(),
                        List.of(new Placement.Rejection("u", "stuck"), new Placement.Rejection("v", "stuck")))));

        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.withdrawn);
    }

    @Test
    void aDrainMayRejectTheSessionsThatItsPlanNames() {
        Rig rig = new Rig(LIVE, psa("a", 0)).send(opened(1, "u", "c0")).until(10);
        rig.command(CommandType.drain, command -> command.setSites(List.of("s0")));

        assertThat(rig.solve().out.latest("u").getState()).isEqualTo(SessionState.unserved);
    }

    @Test
    void anInstanceThatThePlanRetiresStaysForASessionThatCameMeanwhile() {
        Rig rig = PlanningTest.drifted(APPROVE)
                .until(60)
                .solve()
                .send(opened(61, "new", "c0"))
                .until(120);
        assertThat(effect(rig).getInstancesKept()).containsExactly("a");

        approve(rig, 1);

        assertThat(rig.out.actions)
                .extracting(Action::kind)
                .doesNotContain(Action.Kind.DROP_SESSIONS, Action.Kind.RETIRE_INSTANCE);
        assertThat(Recorder.last(rig.out.statuses).getViolations()).isZero();
    }

    @Test
    void aPlanThatLeavesNoRoomForAHealthySessionItDoesNotNameIsWithdrawn() {
        Rig rig = new Rig(LIVE, psa("a", 0), psa("b", 0));
        List<String> ids = List.of("u", "v", "w", "x");
        ids.forEach(id -> rig.send(opened(1, id, "c0"), moved(2, id, "c4")));
        rig.until(60).send(opened(61, "new", "c0")).until(70);

        // It moves the newcomer's instance away, and fills it.
        rig.answer(answer(
                rig.lastRequest(),
                new Placement(
                        List.of(psa("b", 4)),
                        ids.stream()
                                .map(id -> new Placement.Assignment(id, List.of("b")))
                                .toList(),
                        List.of())));

        assertThat(rig.out.updates.get(1).getReason())
                .isEqualTo("It would drop 1 session within budget that it does not name.");
    }

    @Test
    void aWaitingPlanWithNoPlaceForNewSessionsMakesWayEverMoreRarely() {
        Rig rig = PlanningTest.drifted(APPROVE).until(60).solve();
        for (int minute = 1; minute < 12; minute++) {
            int asked = rig.out.requests.size();
            for (int i = 0; i < 5; i++) {
                rig.send(opened(minute * 60 + 1, minute + "-" + i, "c2"));
            }
            if (rig.until(minute * 60 + 60).out.requests.size() > asked) {
                rig.solve();
            }
        }
        assertThat(rig.out.requests)
                .extracting(request -> (request.time().toEpochMilli() - START) / 60_000)
                .containsExactly(1L, 2L, 4L, 8L, 12L);

        approve(rig, 5);

        assertThat(Recorder.last(rig.out.statuses).getViolations()).isZero();
    }

    @Test
    void thoseWhoStillWaitAfterAnApprovalBringAPlanAtOnce() {
        Rig rig = PlanningTest.drifted(APPROVE)
                .until(60)
                .solve()
                .send(opened(61, "new", "c2"))
                .until(70);

        approve(rig, 1);

        assertThat(rig.lastRequest())
                .extracting(Request::requestId, Request::purpose)
                .containsExactly(2L, Purpose.admission);
    }

    @Test
    void aPlanDoesNotOverloadALinkWithSessionsThatHaveMoved() {
        Network narrow = withLinks(
                named("c"),
                links -> links.map(link -> link.a().equals("s3") ? new Link("s3", "s4", 20_000, 10_000) : link));
        Rig rig = new Rig(LIVE, psa("a", 0)).network(narrow);
        List.of("u", "v").forEach(id -> rig.send(opened(1, id, "c0"), moved(2, id, "c4")));

        rig.until(60).send(moved(61, "u", "c3"), moved(61, "v", "c3")).until(70).solve();

        // Both would cross the link to s4, which carries one.
        assertThat(Recorder.last(rig.out.statuses)
                        .getLinkMbps()
                        .get(narrow.links().size() - 1))
                .isEqualTo(10);
    }

    @Test
    void aSessionThatComesBackFromAnUnknownCellToAFullOneWaitsAndBringsAPlan() {
        Network street = named("c");
        Network smaller = new Network(
                "c",
                500_000,
                100_000,
                1,
                street.roles(),
                List.of(),
                street.sites(),
                street.cells().subList(0, 4),
                street.links().stream().filter(link -> !link.a().equals("c4")).toList());
        Rig rig =
                new Rig(LIVE, psa("a", 4)).send(opened(1, "u", "c4")).until(10).network(smaller);
        assertThat(rig.out.latest("u").getState()).isEqualTo(SessionState.unserved);
        rig.until(60).solve().send(moved(61, "u", "c0")).until(120);

        assertThat(rig.out.violations()).containsExactly(0, 1);
        assertThat(rig.solve().out.latest("u").getState()).isEqualTo(SessionState.ok);
    }

    @Test
    void withNoWorkerARepairIsAskedForInEveryWindow() {
        Rig rig = new Rig(LIVE, psa("a", 0)).send(opened(1, "u", "c1")).until(30);
        // A drain that failed has started a pause, which must not hold the repair back.
        rig.command(CommandType.drain, command -> command.setSites(List.of("s0")));
        rig.answer(Answer.failed(rig.lastRequest(), "test", "no luck"))
                .network(named("c").withSitesDown(List.of("s0")));
        for (int minute = 1; minute <= 40; minute++) {
            rig.wallMillis += 60_000;
            rig.until(minute * 60);
        }

        assertThat(rig.out.requests).hasSize(42);
        assertThat(rig.solve().out.latest("u").getState()).isEqualTo(SessionState.ok);
    }
}

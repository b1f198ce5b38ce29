package io.reanchor.stream.region;

import static io.reanchor.stream.Street.at;
import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.InstanceLoad;
import io.reanchor.avro.Mode;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Weights;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.stream.Recorder;
import io.reanchor.stream.Rig;
import io.reanchor.stream.policy.Scheduler;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CommandsTest {
    private static final RegionSettings REACTIVE = Rig.under(Scheduler.REACTIVE);

    private static Rig withWaitingPlan() {
        return PlanningTest.drifted(REACTIVE.withMode(Mode.approve)).until(60).solve();
    }

    @Test
    void approvingTwiceAppliesOnce() {
        Rig rig = withWaitingPlan().until(150);

        assertThat(rig.command(CommandType.approve, c -> c.setRequestId(1L)).getAccepted())
                .isTrue();
        assertThat(rig.command(CommandType.approve, c -> c.setRequestId(1L)).getAccepted())
                .isFalse();

        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.waiting, PlanState.applied);
        assertThat(rig.until(180).out.violations()).containsExactly(2, 2, 0);
    }

    @Test
    void aStalePlanIsRefusedAndNotSwappedForTheNextOne() {
        Rig rig = withWaitingPlan().until(20 * 60).solve();

        assertThat(rig.command(CommandType.approve, c -> c.setRequestId(1L)).getAccepted())
                .isFalse();

        assertThat(rig.out.states())
                .containsExactly(
                        PlanState.requested,
                        PlanState.waiting,
                        PlanState.expired,
                        PlanState.requested,
                        PlanState.waiting);
        assertThat(rig.out.updates.get(2).getTime()).isEqualTo(Instant.ofEpochMilli(at(16 * 60)));
    }

    @Test
    void anAdmissionThatWaitsForApprovalGivesWayToAReconfiguration() {
        Rig rig = new Rig(REACTIVE.withMode(Mode.approve), psa("a", 0))
                .send(opened(1, "u", "c0"), opened(1, "new", "c4"));

        rig.until(120).solve().send(moved(121, "u", "c4")).until(180);

        assertThat(rig.out.requests).extracting(Request::purpose).containsExactly(Purpose.admission, Purpose.scheduled);
        assertThat(rig.command(CommandType.approve, c -> c.setRequestId(1L)).getAccepted())
                .isFalse();
    }

    @Test
    void aRejectedPlanSaysWhoAndWhy() {
        Rig rig = withWaitingPlan();

        rig.command(CommandType.reject, c -> c.setRequestId(1L).setComment("rush hour"));

        assertThat(Recorder.last(rig.out.updates))
                .extracting(PlanUpdate::getState, PlanUpdate::getReason)
                .containsExactly(PlanState.refused, "operator rejected the plan: rush hour");
    }

    @Test
    void aDryRunShowsPlansAndAppliesNone() {
        Rig rig = PlanningTest.drifted(REACTIVE);
        rig.command(CommandType.set_mode, c -> c.setMode(Mode.dry_run));

        rig.until(120).solve();

        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.shown);
        assertThat(rig.out.violations()).containsExactly(2, 2);
        assertThat(rig.out.actions).isEmpty();
    }

    @Test
    void aPausedRegionAsksOnlyWhenTold() {
        Rig rig = PlanningTest.drifted(REACTIVE);
        rig.command(CommandType.pause, c -> c);

        assertThat(rig.until(60).out.windows.get(0).getReason()).endsWith("The region is paused.");
        assertThat(rig.out.requests).isEmpty();

        rig.command(CommandType.reconfigure, c -> c);
        assertThat(rig.solve().until(120).out.violations()).containsExactly(2, 0);
    }

    @Test
    void aDrainedSiteKeepsServingUntilItsPlanAndTakesNoNewSession() {
        Rig rig = new Rig(REACTIVE.live(60_000), psa("a", 0))
                .send(opened(1, "u", "c1"))
                .until(10);

        rig.command(CommandType.drain, c -> c.setSites(List.of("s0")));
        rig.send(opened(11, "v", "c1")).until(20);
        assertThat(rig.out.latest("u").getState()).isEqualTo(SessionState.ok);
        assertThat(rig.out.latest("v").getState()).isEqualTo(SessionState.waiting);
        assertThat(rig.lastRequest().problem().network().sites().get(0).microCpu())
                .isZero();

        assertThat(Recorder.last(rig.solve().out.statuses).getInstances())
                .extracting(InstanceLoad::getSite)
                .containsExactly("s1");
    }

    @Test
    void aWhatIfChangesNothingAndHoldsNoClock() {
        Rig rig = PlanningTest.drifted(Rig.under(Scheduler.NEVER)).until(10);

        rig.command(CommandType.what_if, c -> c.setSites(List.of("s2")).setWeights(Map.of("routing", 1.0)));
        rig.until(60).solve().until(120);

        assertThat(rig.lastRequest().problem().weights()).isEqualTo(new Weights(0, 0, 0, 0, 1, 0));
        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.shown);
        assertThat(rig.out.violations()).containsExactly(2, 2);
    }

    @Test
    void aCommandThatMakesNoSenseIsRefusedWithAReason() {
        Rig rig = new Rig(REACTIVE);

        assertThat(rig.command(CommandType.drain, c -> c.setSites(List.of("s9")))
                        .getReason())
                .isEqualTo("c has no site 's9'.");
        assertThat(rig.command(CommandType.what_if, c -> c.setWeights(Map.of("routing", Double.NaN)))
                        .getReason())
                .contains("routing must be between");
        assertThat(rig.command(CommandType.set_mode, c -> c).getAccepted()).isFalse();
    }

    @Test
    void aCommandSentTwiceIsCarriedOutOnce() {
        Rig rig = PlanningTest.drifted(REACTIVE).until(10);
        OperatorCommand command = Rig.commandOf(CommandType.what_if, "same").build();

        rig.execute(command);
        rig.execute(command);

        assertThat(rig.out.requests).hasSize(1);
    }

    @Test
    void aScriptedCommandRunsAtItsTime() {
        ScriptedCommand scripted = new ScriptedCommand(
                at(95), Rig.commandOf(CommandType.reconfigure, "1").build());
        Rig rig = new Rig(Rig.under(Scheduler.NEVER), List.of(scripted), psa("a", 0));

        assertThat(rig.until(180).lastRequest().time()).isEqualTo(Instant.ofEpochMilli(at(95)));
    }
}

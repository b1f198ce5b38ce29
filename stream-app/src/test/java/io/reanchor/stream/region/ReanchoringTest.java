package io.reanchor.stream.region;

import static io.reanchor.stream.Street.closed;
import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.named;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.Mode;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.RegionStatus;
import io.reanchor.avro.StepCause;
import io.reanchor.model.Anticipation;
import io.reanchor.model.Instance;
import io.reanchor.stream.Recorder;
import io.reanchor.stream.Rig;
import io.reanchor.stream.Street;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On the street, a direct session reaches its own cell's site and the next on either side. An instance takes four. */
class ReanchoringTest {
    private static RegionSettings reanchoring(String... flags) {
        PolicySettings policy =
                PolicySettings.DEFAULTS.withScheduler(Scheduler.NEVER).with("reanchor", "");
        for (int i = 0; i < flags.length; i += 2) {
            policy = policy.with(flags[i], flags[i + 1]);
        }
        return RegionSettings.DEFAULTS.withPolicy(policy);
    }

    /** Each re-anchoring as its second, its session and its new instance. */
    private static List<String> moves(Rig rig) {
        return rig.out.steps.stream()
                .filter(step -> step.getCause() == StepCause.reanchor)
                .map(step -> (step.getTime().toEpochMilli() - Street.START) / 1_000.0 + " "
                        + step.getAction().getSessions().get(0) + " "
                        + step.getAction().getTo().get(0))
                .toList();
    }

    @Test
    void aSessionMovesAtTheHandoverThatPutsItOverBudgetAndNoOtherDoes() {
        Rig rig = new Rig(reanchoring(), psa("west", 0), psa("east", 4));

        rig.send(opened(1, "u", "c0"), opened(1, "v", "c0"), moved(70, "u", "c1"), moved(75.5, "u", "c3"))
                .until(120);

        assertThat(moves(rig)).containsExactly("75.5 u east");
        assertThat(rig.out.steps)
                .extracting(OrderedStep::getSequence, OrderedStep::getCause)
                .containsExactly(tuple(1L, StepCause.admit), tuple(2L, StepCause.admit), tuple(3L, StepCause.reanchor));
        assertThat(rig.out.windows.get(1))
                .extracting(
                        QosWindow::getViolations,
                        QosWindow::getSecondsOverBudget,
                        QosWindow::getSessionsMoved,
                        QosWindow::getReanchorings)
                .containsExactly(0, 0.0, 1, 1);
    }

    @Test
    void withoutTheFlagItStaysAndItsTimeOverBudgetIsCountedFromTheFirstWindowsEnd() {
        Rig rig = new Rig(Rig.under(Scheduler.NEVER), psa("west", 0), psa("east", 4));

        rig.send(opened(1, "u", "c0"), moved(30, "u", "c4"), moved(72.25, "u", "c0"))
                .until(120);

        assertThat(moves(rig)).isEmpty();
        assertThat(rig.out.windows).extracting(QosWindow::getSecondsOverBudget).containsExactly(0.0, 12.25);
    }

    @Test
    void theDelayCountsAsTimeOverBudgetAndASessionThatRecoversMeanwhileStays() {
        Rig rig = new Rig(reanchoring("reanchor-delay", "10s"), psa("west", 0), psa("east", 4));

        rig.send(opened(1, "u", "c0"), opened(1, "v", "c0"), moved(70, "u", "c3"), moved(72, "u", "c4"));
        rig.send(moved(90, "v", "c4"), moved(93, "v", "c0")).until(120);

        assertThat(moves(rig)).containsExactly("80.0 u east");
        assertThat(rig.out.windows.get(1).getSecondsOverBudget()).isEqualTo(13);
    }

    @Test
    void underTheLimitTheWorstGoFirst() {
        Rig rig = new Rig(reanchoring("reanchor-rate", "1"), psa("west", 0), psa("east", 3));

        Stream.of("a", "b", "c").forEach(id -> rig.send(opened(1, id, "c0")));
        rig.send(moved(10, "a", "c2"), moved(10, "b", "c4"), moved(10, "c", "c3"))
                .until(20);

        assertThat(moves(rig)).containsExactly("10.0 b east", "11.0 c east", "12.0 a east");
    }

    @Test
    void oneThatFindsNoRoomCountsInLAndMovesWhenRoomAppears() {
        Rig rig = new Rig(reanchoring(), psa("west", 0), psa("east", 4));

        IntStream.range(0, 4).forEach(i -> rig.send(opened(1, "e" + i, "c4")));
        rig.send(opened(1, "u", "c0"), moved(10, "u", "c4"), closed(80, "e0")).until(120);

        assertThat(rig.out.violations()).containsExactly(1, 0);
        assertThat(moves(rig)).containsExactly("80.0 u east");
    }

    @Test
    void atACellsEdgeItTakesTheSiteThatServesBothSides() {
        Rig rig = new Rig(reanchoring(), psa("west", 0), psa("middle", 1), psa("east", 2));

        rig.send(opened(1, "u", "c0"));
        IntStream.range(1, 20).forEach(i -> rig.send(moved(2 * i, "u", i % 2 == 1 ? "c2" : "c0")));

        assertThat(moves(rig.until(50))).containsExactly("2.0 u east", "4.0 u middle");
    }

    @Test
    void withNoSuchSiteItGoesBackOnlyAfterAMinute() {
        Rig rig = new Rig(reanchoring(), psa("west", 0), psa("east", 2));

        rig.send(opened(1, "u", "c0"));
        IntStream.rangeClosed(1, 20).forEach(i -> rig.send(moved(2 * i, "u", i % 2 == 1 ? "c2" : "c0")));

        assertThat(moves(rig.until(100))).containsExactly("2.0 u east", "62.0 u west");
    }

    @Test
    void itTakesTheSiteThatWillServeLongestOverTheNearest() {
        Rig rig = new Rig(reanchoring(), psa("west", 0), psa("near", 2), psa("ahead", 3));
        // Others have shown that whoever comes to c2 goes on to c4.
        for (int i = 0; i < 30; i++) {
            rig.send(
                    opened(180 * i + 1, "d" + i, "c2"),
                    moved(180 * i + 61, "d" + i, "c4"),
                    closed(180 * i + 181, "d" + i));
        }

        rig.send(opened(5_330, "u", "c0"), moved(5_350, "u", "c2")).until(5_360);

        assertThat(Recorder.last(moves(rig))).isEqualTo("5350.0 u ahead");
    }

    @Test
    void aSessionThatLosesItsSiteMovesWithoutWaitingForThePlan() {
        Rig rig = new Rig(reanchoring().live(60_000), psa("a", 0), psa("b", 1));

        rig.send(opened(1, "u", "c0"))
                .until(10)
                .network(named("c").withSitesDown(List.of("s0")))
                .until(11);

        assertThat(moves(rig)).containsExactly("10.0 u b");
        assertThat(rig.lastRequest().purpose()).isEqualTo(Purpose.failure);
    }

    @Test
    void aPauseStopsItAndADryRunOnlyShowsIt() {
        Rig rig = new Rig(reanchoring(), psa("west", 0), psa("east", 4));
        rig.send(opened(1, "u", "c0")).until(5).command(CommandType.pause, same -> same);
        rig.send(moved(10, "u", "c4"))
                .until(20)
                .command(CommandType.set_mode, command -> command.setMode(Mode.dry_run));
        rig.command(CommandType.resume, same -> same);
        rig.send(opened(30, "v", "c0")).until(60);

        assertThat(rig.out.steps).hasSize(1);
        assertThat(rig.out.latest("u").getReason()).contains("would move to east on s4");
        assertThat(rig.out.windows.get(0))
                .extracting(QosWindow::getViolations, QosWindow::getReanchorings, QosWindow::getReanchoringsShown)
                .containsExactly(1, 0, 1);

        rig.command(CommandType.set_mode, command -> command.setMode(Mode.auto));
        assertThat(moves(rig.until(61))).containsExactly("60.0 u east");
    }

    @Test
    void aLatePlanDoesNotUndoAReanchoring() {
        Rig rig = new Rig(reanchoring().live(60_000), psa("psa-0-0", 0), psa("psa-4-0", 4));
        rig.send(opened(1, "u", "c0"), opened(1, "v", "c4")).until(5).command(CommandType.reconfigure, same -> same);

        rig.send(moved(10, "u", "c4")).until(20).solve();

        assertThat(rig.out.latest("u").getInstances()).containsExactly("psa-4-0");
        assertThat(Recorder.last(rig.out.updates))
                .extracting(PlanUpdate::getState, PlanUpdate::getSessionsMoved, PlanUpdate::getViolationsAfter)
                .containsExactly(PlanState.applied, 0, 0);
    }

    @Test
    void aRegionsOwnPolicyReplacesTheFlagsUntilItIsTakenBack() {
        Rig rig = new Rig(Rig.under(Scheduler.NEVER), psa("west", 0), psa("east", 4));
        rig.send(opened(1, "u", "c0"), moved(2, "u", "c4")).until(10);

        assertThat(rig.command(CommandType.set_policy, command -> command.setPolicy("osr+reanchor+theta=7"))
                        .getAccepted())
                .isTrue();
        assertThat(moves(rig.until(60))).containsExactly("10.0 u east");
        assertThat(rig.out.windows.get(0))
                .extracting(QosWindow::getScheduler, QosWindow::getTheta)
                .containsExactly("osr", 7);
        assertThat(Recorder.last(rig.out.statuses).getPolicy()).isEqualTo("osr+reanchor+theta=7");

        rig.command(CommandType.set_policy, same -> same);
        assertThat(moves(rig.send(moved(200, "u", "c0")).until(210))).hasSize(1);
        assertThat(Recorder.last(rig.out.statuses))
                .extracting(RegionStatus::getPolicy, RegionStatus::getOwnPolicy)
                .containsExactly("never", false);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "ors", "osr+reanchor=maybe", "osr+solver=auto", "osr+reanchor-rate=0", "java.lang.String"})
    void aTextThatIsNoPolicyIsRefusedAndChangesNothing(String text) {
        Rig rig = new Rig(Rig.under(Scheduler.NEVER));

        assertThat(rig.command(CommandType.set_policy, command -> command.setPolicy(text))
                        .getAccepted())
                .isFalse();
        assertThat(Recorder.last(rig.out.statuses).getPolicy()).isEqualTo("never");
    }

    @Test
    void aPlanComesForASessionThatNothingRunningCanTakeThoughLIsWithinTheta() {
        Rig rig = new Rig(reanchoring("scheduler", "reactive", "theta", "5"), psa("west", 0));

        rig.send(opened(1, "u", "c0"), moved(10, "u", "c4")).until(60);

        assertThat(rig.lastRequest().purpose()).isEqualTo(Purpose.cover);
        assertThat(rig.lastRequest().problem().cover().cells())
                .extracting(Anticipation.Share::cell)
                .contains("c4");
    }

    @Test
    void aPlanComesWhenRoomRunsShortBeforeAnySessionSuffers() {
        Rig rig = new Rig(reanchoring("scheduler", "reactive"), psa("all", 2), psa("west", 0), psa("east", 4));

        IntStream.range(0, 4).forEach(i -> rig.send(opened(1 + i, "u" + i, "c2")));
        rig.until(60);

        assertThat(rig.out.violations()).containsExactly(0);
        assertThat(rig.out.windows.get(0).getReason()).startsWith("Cover or room is short");
    }

    @Test
    void aPlanComesToGiveBackWhatStandsIdleButNotUnderNever() {
        Instance[] many = IntStream.range(0, 5).mapToObj(i -> psa("p" + i, 2)).toArray(Instance[]::new);
        Rig rig = new Rig(reanchoring("scheduler", "reactive", "cover-weight", "0"), many)
                .send(opened(1, "u", "c2"))
                .until(600);
        Rig never = new Rig(reanchoring(), many).send(opened(1, "u", "c2")).until(600);

        assertThat(Recorder.last(rig.out.windows).getReason()).isEqualTo("Room for 4 instances stands idle.");
        assertThat(never.out.requests).isEmpty();
    }
}

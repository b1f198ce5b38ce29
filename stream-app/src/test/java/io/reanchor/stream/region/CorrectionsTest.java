package io.reanchor.stream.region;

import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.opened;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.CommandResult;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.ObservedUpf;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.avro.Upf;
import io.reanchor.model.Event;
import io.reanchor.model.Session;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.stream.Recorder;
import io.reanchor.stream.Rig;
import io.reanchor.stream.Street;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** The street has the UPFs west on s0 and east on s4. The settling time is 60 s. */
class CorrectionsTest {
    private static final String WEST = "10.0.0.1";
    private static final String EAST = "fd00:0:0:0:0:0:0:2";
    private static final List<Upf> UPFS =
            List.of(new Upf("west", "psa", "s0", WEST, true), new Upf("east", "psa", "s4", "FD00::2", true));

    private static Rig lab(String policy) {
        Rig rig = new Rig(RegionSettings.DEFAULTS);
        rig.command(CommandType.set_policy, command -> command.setPolicy(policy));
        report(rig, UPFS);
        return rig;
    }

    private static CommandResult report(Rig rig, List<Upf> upfs) {
        return rig.command(CommandType.report_upfs, command -> command.setUpfs(upfs));
    }

    private static Event seen(double seconds, String device, String cell, String address) {
        return new Event.Opened(Street.at(seconds), device, device, cell, Street.DIRECT, List.of(), address);
    }

    private static void fail(Rig rig, ActionKind... kinds) {
        List.copyOf(rig.out.steps).stream()
                .map(OrderedStep::getAction)
                .filter(step -> List.of(kinds).contains(step.getKind()))
                .forEach(step -> assertThat(rig.command(CommandType.report_failure, command -> command.setStep(step))
                                .getAccepted())
                        .isTrue());
    }

    private static List<String> running(Rig rig) {
        return Recorder.last(rig.out.statuses).getInstances().stream()
                .map(each -> each.getId() + " on " + each.getSite())
                .toList();
    }

    @Test
    void aNewSessionStartsWhereTheCoreHasItWithNoStep() {
        Rig rig = lab("never")
                .send(seen(1, "u", null, "[fd00::2]:2152"), moved(2, "u", "c0"), seen(3, "v", "c0", "10.9.9.9"))
                .until(200);

        assertThat(rig.out.latest("u"))
                .extracting(SessionLatency::getInstances, SessionLatency::getState, SessionLatency::getUpfAddress)
                .containsExactly(List.of("east"), SessionState.violation, EAST);
        assertThat(rig.out.steps)
                .flatExtracting(step -> step.getAction().getSessions())
                .containsExactly("v");
        assertThat(Recorder.last(rig.out.statuses).getUpfs())
                .containsExactly(
                        new ObservedUpf("10.9.9.9", null, null, null, 1),
                        new ObservedUpf(EAST, "east", "s4", 1, 1),
                        new ObservedUpf(WEST, "west", "s0", 1, 0));
    }

    @Test
    void aMoveThatTheCoreFollowsInTimeStands() {
        Rig rig = lab("never+reanchor")
                .send(seen(1, "u", "c0", WEST), moved(10, "u", "c4"), seen(69, "u", "c4", EAST))
                .until(600);

        assertThat(rig.out.latest("u").getInstances()).containsExactly("east");
        assertThat(rig.out.windows).allMatch(window -> window.getCorrections() == 0);
    }

    @Test
    void aMoveThatItDoesNotFollowIsUndoneAndTriedEverMoreRarely() {
        Rig rig = lab("never+reanchor")
                .send(seen(1, "u", "c0", WEST), moved(10, "u", "c4"))
                .until(69);
        assertThat(rig.out.latest("u").getInstances()).containsExactly("east");
        assertThat(rig.until(70).out.latest("u").getInstances()).containsExactly("west");

        // Each try takes the settling time, and then 2, 4 and 8 minutes pass.
        assertThat(rig.until(1_200).out.steps)
                .extracting(step -> (step.getTime().toEpochMilli() - Street.START) / 1_000)
                .containsExactly(10L, 190L, 490L, 1_030L);
        assertThat(rig.out.windows.get(1).getCorrections()).isOne();
    }

    @Test
    void plansThatTheCoreDoesNotFollowBackOffAndWhatTheyRetiredRunsAgain() {
        Rig rig = lab("reactive").send(seen(1, "u", "c2", WEST), seen(1, "v", "c2", WEST));
        for (int second = 60, answered = 0; second <= 1_800; second += 60) {
            if (rig.until(second).out.requests.size() > answered) {
                answered++;
                rig.solve();
            }
        }
        assertThat(rig.out.requests)
                .extracting(request -> (request.time().toEpochMilli() - Street.START) / 60_000)
                .containsExactly(1L, 4L, 9L, 18L);
        assertThat(rig.out.latest("u").getInstances()).containsExactly("west");
        assertThat(Recorder.last(rig.out.windows).getReason()).contains("The core did not follow");
    }

    @Test
    void theCoresOwnMoveIsTakenAfterTheSettlingTimeAndHoldsNothingBack() {
        Rig rig = lab("never+reanchor")
                .send(seen(1, "u", "c0", WEST), seen(10, "u", "c0", EAST))
                .until(71);

        assertThat(rig.out.steps)
                .extracting(
                        OrderedStep::getTime,
                        step -> step.getAction().getFrom(),
                        step -> step.getAction().getTo())
                .containsExactly(tuple(Instant.ofEpochMilli(Street.at(70)), List.of("east"), List.of("west")));
    }

    @Test
    void aRepeatedListOfUpfsDoesNotBringBackWhatAPlanRetired() {
        Rig rig = lab("never").send(opened(1, "u", "c2")).until(60).solve();
        report(rig, UPFS);
        assertThat(running(rig)).containsExactly("psa-2-0 on s2");

        assertThat(report(rig, List.of(new Upf("x", "psa", "s9", null, false))).getReason())
                .isEqualTo("c has no site 's9'.");
        assertThat(report(rig, List.of(new Upf("x", "psa", "s1", "upf.example", false)))
                        .getReason())
                .isEqualTo("'upf.example' is no IP address.");
    }

    @Test
    void norDoesItMoveBackWhatTheOrchestratorHasReportedElsewhere() {
        Rig rig = lab("never");
        report(rig, List.of(new Upf("west", "psa", "s2", WEST, false)));
        report(rig, UPFS);
        assertThat(running(rig)).containsExactly("west on s2", "east on s4");
    }

    @Test
    void aRetiredInstanceThatOnlyLateNewsBroughtBackGoesAgain() {
        Rig rig = lab("reactive")
                .send(seen(1, "u", "c2", WEST), seen(1, "v", "c2", WEST))
                .until(60)
                .solve();
        report(rig, List.of(new Upf("psa-2-0", "psa", "s2", "10.0.0.3", false)));
        rig.command(CommandType.pause, command -> command);
        assertThat(running(rig.until(180))).containsExactly("psa-2-0 on s2", "west on s0");

        rig.send(seen(190, "u", "c2", "10.0.0.3"), seen(190, "v", "c2", "10.0.0.3"));
        assertThat(running(rig.until(300))).containsExactly("psa-2-0 on s2");
    }

    @Test
    void aFailureIsRepairedAgainAndAgainThoughEarlierStepsWereNotFollowed() {
        Rig rig = lab("reactive")
                .send(seen(1, "u", "c2", WEST), seen(1, "v", "c2", WEST))
                .until(60)
                .solve()
                .until(130);
        rig.network(Street.named("c").withSitesDown(List.of("s0")));
        rig.answer(Answer.failed(rig.lastRequest(), "test", Reply.UNANSWERED)).until(180);
        assertThat(rig.out.requests)
                .extracting(Request::purpose)
                .containsExactly(Purpose.scheduled, Purpose.failure, Purpose.failure);
    }

    @Test
    void aFailedDeploymentBringsAPlanThatAvoidsItsSiteForTenMinutes() {
        Rig rig = lab("never").send(opened(1, "u", "c2")).until(60).solve();
        fail(rig, ActionKind.deploy_instance);
        assertThat(rig.until(119).out.requests).hasSize(1);

        Request repair = rig.until(121).lastRequest();
        assertThat(repair.purpose()).isEqualTo(Purpose.failure);
        assertThat(repair.problem().instances()).isEmpty();
        assertThat(repair.problem().sessions()).noneMatch(Session::placed);
        assertThat(rig.solve().out.latest("u").getState()).isEqualTo(SessionState.unserved);

        assertThat(rig.until(719).out.requests).hasSize(2);
        assertThat(rig.until(720).solve().out.latest("u").getSites()).containsExactly("s2");
    }

    @Test
    void noSessionIsDroppedForWantOfThatSiteAndALaterReportHasItsOwnSettlingTime() {
        Rig rig = lab("never").send(seen(1, "u", "c2", WEST)).until(2);
        Function<String, String> failAt = site -> rig.command(
                        CommandType.report_failure,
                        command -> command.setStep(new ActionStep(
                                ActionKind.open_site, site, null, null, null, List.of(), List.of(), List.of(), false)))
                .getReason();
        assertThat(failAt.apply("s2")).endsWith("no new instance for ten minutes.");
        rig.until(50);
        assertThat(failAt.apply("s4")).startsWith("The step counts as not carried out from 2026-01-05T08:01:50Z.");

        assertThat(Recorder.last(rig.until(63).out.updates).getReason())
                .endsWith("no new instance goes to s2 for now.");
        assertThat(Recorder.last(rig.solve().out.updates).getState()).isEqualTo(PlanState.withdrawn);
        assertThat(rig.until(109).out.latest("u").getInstances()).containsExactly("west");
        assertThat(running(rig)).contains("east on s4");
        assertThat(running(rig.until(110))).containsExactly("west on s0");
    }

    @Test
    void aPlanThatWasAbandonedLeavesAllAsItWas() {
        Rig rig = lab("never").send(opened(1, "u", "c1")).until(2);
        rig.out.steps.clear();
        rig.command(CommandType.reconfigure, command -> command);
        rig.solve();
        assertThat(running(rig)).containsExactly("psa-1-0 on s1");
        fail(rig, ActionKind.values());

        assertThat(running(rig.until(120))).containsExactlyInAnyOrder("west on s0", "east on s4");
        assertThat(rig.out.latest("u").getInstances()).containsExactly("west");
        assertThat(rig.out.requests).hasSize(1);
    }

    @Test
    void aRetryThatWorksWithinTheSettlingTimeCancelsTheFailure() {
        Rig rig = lab("never").send(opened(1, "u", "c2")).until(60).solve();
        fail(rig, ActionKind.open_site, ActionKind.deploy_instance);
        report(rig.until(90), List.of(new Upf("psa-2-0", "psa", "s2", "10.0.0.3", false)));

        assertThat(rig.until(300).out.latest("u").getInstances()).containsExactly("psa-2-0");
        assertThat(rig.out.requests).hasSize(1);
    }

    @Test
    void aFailedMigrationLeavesTheInstanceAndItsSessionsOnTheOldSite() {
        Rig rig = lab("never").send(opened(1, "u", "c0")).until(2);
        rig.command(
                CommandType.report_failure,
                command -> command.setStep(new ActionStep(
                        ActionKind.migrate_instance,
                        "s0",
                        "west",
                        "psa",
                        "s3",
                        List.of(),
                        List.of(),
                        List.of(),
                        false)));

        assertThat(rig.until(63).out.latest("u").getSites()).containsExactly("s3");
        assertThat(rig.lastRequest().purpose()).isEqualTo(Purpose.failure);
    }
}

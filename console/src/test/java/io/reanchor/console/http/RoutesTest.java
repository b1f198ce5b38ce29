package io.reanchor.console.http;

import static io.reanchor.console.Records.update;
import static io.reanchor.console.Records.window;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.CommandResult;
import io.reanchor.avro.InstanceLoad;
import io.reanchor.avro.Measurement;
import io.reanchor.avro.MeasurementPart;
import io.reanchor.avro.Mode;
import io.reanchor.avro.ObservedUpf;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.RegionStatus;
import io.reanchor.avro.RuleInputs;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.avro.StepCause;
import io.reanchor.avro.WindowForecast;
import io.reanchor.console.Records;
import io.reanchor.schemas.Topics;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutesTest {
    private static final String COMMANDS = "regions/town/commands";

    private final Desk desk = new Desk();

    @AfterEach
    void close() {
        desk.close();
    }

    private static RegionStatus.Builder status(String region, int violations, int theta) {
        return RegionStatus.newBuilder()
                .setRegion(region)
                .setTime(Records.START)
                .setNetworkVersion(1)
                .setMode(Mode.dry_run)
                .setPaused(false)
                .setSessions(1_000)
                .setViolations(violations)
                .setWaiting(0)
                .setUnserved(0)
                .setTheta(theta);
    }

    private static SessionLatency.Builder session(String id, SessionState state, double latencyUs) {
        return SessionLatency.newBuilder()
                .setRegion("town")
                .setSession(id)
                .setDevice("of-" + id)
                .setTime(Records.START)
                .setState(state)
                .setCell("north")
                .setChain("branched")
                .setLatencyUs(latencyUs)
                .setBudgetUs(850)
                .setUpfAddress("10.0.0.7")
                .setInstances(List.of("mi-1", "psa-1", "psa-2"))
                .setSites(List.of("a", "b", "c"));
    }

    private void answer(String commandId, boolean accepted, Long plan) {
        desk.give(
                Topics.COMMAND_RESULTS,
                CommandResult.newBuilder()
                        .setRegion("town")
                        .setCommandId(commandId)
                        .setAccepted(accepted)
                        .setReason("So it is.")
                        .setRequestId(plan)
                        .build());
    }

    @Test
    void everyAnswerKeepsToTheOpenApiDescription() {
        desk.give(
                Topics.REGION_STATUS,
                status("town", 3, 30)
                        .setOpenRequestId(1L)
                        .setPolicy("osr+reanchor")
                        .setUpfs(List.of(new ObservedUpf("10.0.0.7", "psa-1", "a", 1, 0)))
                        .setInstances(List.of(InstanceLoad.newBuilder()
                                .setId("psa-1")
                                .setRole("psa")
                                .setSite("a")
                                .setSessions(1)
                                .setCpu(0.1)
                                .build()))
                        .build());
        desk.give(
                Topics.QOS_WINDOWS,
                window("town", 1, 3)
                        .setRule(new RuleInputs(28.5, 27.0, 0.75, 18.7, 60.0, 20.0))
                        .setForecast(new WindowForecast(4.0, 1.0, 0.0))
                        .build());
        desk.give(
                Topics.PLAN_UPDATES,
                update("town", 1, Purpose.what_if, PlanState.requested, 1).build());
        desk.give(
                Topics.SESSION_LATENCY,
                session("s1", SessionState.violation, 900).build());
        desk.give(
                Topics.STEPS, Records.move("town", 1, StepCause.reanchor, "s1").build());
        desk.give(
                Topics.PLAN_UPDATES,
                update("town", 2, Purpose.cover, PlanState.applied, 1)
                        .setInterruptions(0)
                        .build());
        desk.give(
                Topics.MEASUREMENTS,
                new MeasurementPart(
                        "town",
                        List.of(
                                new Measurement("b", "a", true, 21.5, Records.START),
                                new Measurement("c", null, false, null, Records.START))));
        answer("c1", true, 1L);
        answer("c2", true, null);
        desk.post(
                COMMANDS, "{\"id\": \"c1\", \"type\": \"what-if\", \"sites\": [\"a\"], \"weights\": {\"routing\": 1}}");
        desk.post(COMMANDS, "{\"id\": \"c2\", \"type\": \"set-policy\", \"policy\": \"osr\"}");
        desk.sent(Topics.COMMANDS).forEach(command -> desk.give(Topics.COMMANDS, command));

        for (Description.Operation operation : Description.operations()) {
            JsonNode schema = operation.node().at("/responses/200/content/application~1json/schema");
            if (operation.method().equals("get") && !schema.isMissingNode()) {
                assertThat(Description.departures(desk.get(operation.example()).json(), schema, operation.path()))
                        .isEmpty();
            }
        }
    }

    @Test
    void aMoveOfTheWebhookCanBeReportedAsItCameAndOnlyAConnectorMeasures() {
        answer("c1", true, null);
        desk.post(COMMANDS, """
        {"id": "c1", "type": "report-failure", "step": {"sequence": 813, "cause": "reanchor", "session": "s1", "from": ["psa-2"], "to": ["psa-9"]}}""");
        assertThat(desk.sent(Topics.COMMANDS))
                .extracting(OperatorCommand::getStep)
                .containsExactly(new ActionStep(
                        ActionKind.move_sessions,
                        null,
                        null,
                        null,
                        null,
                        List.of("s1"),
                        List.of("psa-2"),
                        List.of("psa-9"),
                        false));
        assertThat(desk.post(COMMANDS, "{\"type\": \"report-failure\"}").detail())
                .isEqualTo("/step is missing.");
        assertThat(desk.post(COMMANDS, "{\"type\": \"measured\"}").status()).isEqualTo(400);
    }

    @Test
    void theRegionFurthestOverItsOwnThetaComesFirst() {
        List.of("large", "small").forEach(desk::addRegion);
        desk.give(Topics.REGION_STATUS, status("large", 200, 300).build());
        desk.give(Topics.REGION_STATUS, status("small", 4, 3).build());

        assertThat(desk.get("regions").json().findValuesAsText("name")).containsExactly("small", "large", "town");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a/b", "50% + more?", "Zürich #1", "<b>", "a\\b;c"})
    void aRegionCanHaveAnyName(String name) {
        desk.addRegion(name);

        String path =
                "regions/" + URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20") + "/network";
        assertThat(desk.get(path).json().path("name").asText()).isEqualTo(name);
    }

    @Test
    void aSessionsHopsAddUpToEachBranchsLatency() {
        desk.give(
                Topics.SESSION_LATENCY,
                session("s1", SessionState.violation, 900).build());

        JsonNode branches = desk.get("regions/town/sessions/s1").json().get("branches");

        assertThat(branches.findValuesAsText("latencyUs")).containsExactly("820.0", "900.0");
        assertThat(branches.get(1).findValuesAsText("us"))
                .containsExactly("500.0", "20.0", "60.0", "120.0", "100.0", "100.0");
        assertThat(branches.at("/1/steps/3/nodes").toString()).isEqualTo("[\"a\",\"b\",\"c\"]");
    }

    @Test
    void sessionsAreListedByLeastSlackUntilTheyClose() {
        desk.give(Topics.SESSION_LATENCY, session("fine", SessionState.ok, 700).build());
        desk.give(
                Topics.SESSION_LATENCY,
                session("gone", SessionState.violation, 990).build());
        desk.give(
                Topics.SESSION_LATENCY,
                session("late", SessionState.violation, 860).build());
        desk.give(
                Topics.SESSION_LATENCY,
                session("later", SessionState.violation, 900).build());
        desk.give(
                Topics.SESSION_LATENCY,
                session("gone", SessionState.closed, 990).build());

        JsonNode page = desk.get("regions/town/sessions?limit=2").json();

        assertThat(page.get("matches").asInt()).isEqualTo(3);
        assertThat(page.findValuesAsText("id")).containsExactly("later", "late");
        assertThat(desk.get("regions/town/sessions?search=of-fi").json().findValuesAsText("id"))
                .containsExactly("fine");
        assertThat(desk.get("regions/town/sessions/gone").status()).isEqualTo(404);
    }

    @Test
    void aFloodOfOtherMovesLeavesASessionsReanchoringsInItsHistory() {
        desk.give(Topics.SESSION_LATENCY, session("s1", SessionState.ok, 700).build());
        desk.give(Topics.STEPS, Records.move("town", 1, StepCause.admit, "s1").build());
        desk.give(
                Topics.STEPS, Records.move("town", 2, StepCause.reanchor, "s1").build());
        desk.give(
                Topics.STEPS, Records.move("town", 3, StepCause.reanchor, "s2").build());
        OrderedStep flood =
                Records.move("town", 4, StepCause.plan, "s2").setRequestId(7L).build();
        flood.getAction()
                .setSessions(
                        IntStream.range(0, 10_000).mapToObj(n -> "other-" + n).toList());
        desk.give(Topics.STEPS, flood);
        desk.give(
                Topics.STEPS,
                Records.move("town", 5, StepCause.plan, "s1").setRequestId(7L).build());

        assertThat(desk.get("regions/town/sessions/s1").json().get("history").findValuesAsText("sequence"))
                .containsExactly("5", "2");
        assertThat(desk.get("regions/town/reanchorings").json().findValuesAsText("session"))
                .containsExactly("s2", "s1");
    }

    @Test
    void windowsCanBeFetchedFromWhereOneLeftOff() {
        IntStream.rangeClosed(1, 5)
                .forEach(minute -> desk.give(
                        Topics.QOS_WINDOWS, window("town", minute, minute).build()));

        assertThat(desk.get("regions/town/windows?after=" + Records.minute(3))
                        .json()
                        .findValuesAsText("violations"))
                .containsExactly("4", "5");
        assertThat(desk.get("regions/town/windows?limit=1").json().findValuesAsText("violations"))
                .containsExactly("5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"type": "explode"}                              | /type must be one of set-mode, pause
            {"type": "set-policy", "policy": " "}            | /policy is blank
            {"type": "approve"}                              | /plan is missing
            {"type": "approve", "plan": 1.5}                 | /plan must be a whole number
            {"type": "drain", "sites": []}                   | must name at least one site
            {"type": "drain", "sites": ["zzz"]}              | /sites/0 names no site
            {"type": "what-if", "site": "a"}                 | Did you mean 'sites'?
            {"type": "what-if", "weights": {"routing": -1}}  | /weights/routing must be a number
            {"type": "pause", "type": "resume"}              | not valid JSON at line 1
            {"type": "pause"} {"type": "resume"}             | must hold one
            []                                               | must be an object
            """)
    void aMalformedCommandIsRefusedWithItsCause(String body, String cause) {
        Desk.Reply reply = desk.post(COMMANDS, body);

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.detail()).contains(cause);
        assertThat(desk.producer.history()).isEmpty();
    }

    @Test
    void aRetryWithTheSameIdIsSentOnceAndAnotherCommandCannotTakeTheId() {
        String pause = "{\"id\": \"c1\", \"type\": \"pause\", \"who\": \"night shift\"}";
        answer("c1", true, null);
        desk.post(COMMANDS, pause);
        desk.give(Topics.COMMANDS, desk.sent(Topics.COMMANDS).get(0));

        assertThat(desk.post(COMMANDS, pause).json().get("outcome").asText()).isEqualTo("accepted");
        assertThat(desk.post(COMMANDS, pause.replace("pause", "resume")).status())
                .isEqualTo(422);
        assertThat(desk.sent(Topics.COMMANDS))
                .extracting(OperatorCommand::getWho)
                .containsExactly("night shift");
    }

    @Test
    void aThirdWhatIfWaitsUntilOneOfTwoHasEnded() {
        Function<Long, Integer> whatIf = id -> {
            answer("w" + id, true, id);
            return desk.post(COMMANDS, "{\"type\": \"what-if\", \"id\": \"w" + id + "\"}")
                    .status();
        };

        assertThat(Stream.of(1L, 2L, 3L).map(whatIf)).containsExactly(200, 200, 429);
        desk.give(
                Topics.PLAN_UPDATES,
                update("town", 1, Purpose.what_if, PlanState.shown, 1).build());
        assertThat(whatIf.apply(4L)).isEqualTo(200);
    }

    @Test
    void whatDoesNotExistGetsAProblemDocument() {
        assertThat(desk.get("regions/twon").detail()).isEqualTo("No region is named 'twon'. Did you mean 'town'?");
        assertThat(List.of(desk.get("nothing"), desk.get("/assets/nothing.js"), desk.get("regions/town/plans/x")))
                .extracting(Desk.Reply::status, Desk.Reply::type)
                .containsOnly(tuple(404, "application/problem+json"));
    }
}

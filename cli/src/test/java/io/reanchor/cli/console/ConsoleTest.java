package io.reanchor.cli.console;

import static io.reanchor.cli.console.Town.REGION;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.avro.Mode;
import io.reanchor.cli.Reanchor;
import io.reanchor.cli.TestCluster;
import io.reanchor.model.Weights;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.region.LatencyDetail;
import io.reanchor.stream.region.RegionSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag(TestCluster.BROKER)
class ConsoleTest {
    @TempDir
    Path state;

    private record Run(int status, String out, String err) {}

    private static Run reanchor(Town town, String... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Reanchor.commandLine(Map.of("REANCHOR_CONSOLE", town.url()))
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(words);
        return new Run(status, out.toString(), err.toString());
    }

    private static String waitingPlanAfterAMove(Town town) {
        town.command(Map.of("type", "set-mode", "mode", "approve"));
        town.move(10, "east");
        return Long.toString(town.waitingPlan());
    }

    @Test
    void approvingTwiceAppliesOnceAndARestartedConsoleShowsTheSame() throws IOException {
        try (Town town = Town.settled(state)) {
            String plan = waitingPlanAfterAMove(town);
            assertThat(reanchor(town, "status").out())
                    .containsPattern("town +approve +40 +10 +1 .*plan 2 awaits approval");
            assertThat(new ObjectMapper()
                            .readTree(reanchor(town, "plans", "--waiting", "--json")
                                    .out())
                            .findValuesAsText("id"))
                    .containsExactly(plan);
            assertThat(reanchor(town, "plans", "--plan", plan).out()).contains("Sessions moved: 10", "deploy-instance");

            Run first = reanchor(town, "approve", plan, "--who", "day shift");
            Run second = reanchor(town, "approve", "town", plan);

            assertThat(first.status()).isZero();
            assertThat(second.status()).isEqualTo(1);
            assertThat(second.err()).contains("not waiting for approval");
            town.pass(1);
            JsonNode history = town.get(REGION + "/plans/" + plan).at("/plan/history");
            assertThat(history.findValuesAsText("state")).containsExactly("requested", "waiting", "applied");
            assertThat(history.at("/2/who").asText()).isEqualTo("day shift");
            town.until(
                    REGION + "/sessions?state=ok", page -> page.path("matches").asInt() == 40);
            town.until(REGION, region -> region.path("time").asText().startsWith("2026-01-05T08:05"));

            List<String> views = List.of(
                    "",
                    "/network",
                    "/load",
                    "/windows",
                    "/plans",
                    "/plans/" + plan,
                    "/sessions",
                    "/sessions/s1",
                    "/commands");
            List<String> before =
                    views.stream().map(view -> town.text(REGION + view)).toList();
            town.restartConsole();
            assertThat(views.stream().map(view -> town.text(REGION + view))).containsExactlyElementsOf(before);
        }
    }

    @Test
    void aRegionsPolicyIsSetShownAndClearedFromATerminal() {
        try (Town town = Town.settled(state)) {
            assertThat(reanchor(town, "policy", "town", "osr+reanchor").status())
                    .isZero();
            town.until(REGION, region -> region.path("reanchoring").asBoolean());
            assertThat(reanchor(town, "status").out()).containsPattern("town +auto .* osr\\+reanchor");
            assertThat(reanchor(town, "policy").out()).containsPattern("town +osr\\+reanchor +a command");

            Run misspelt = reanchor(town, "policy", "town", "osr+reanchr");
            assertThat(misspelt.status()).isEqualTo(2);
            assertThat(misspelt.err()).contains("Did you mean 'reanchor'?");
            assertThat(reanchor(town, "policy", "town", "osr", "--default").status())
                    .isEqualTo(2);

            assertThat(reanchor(town, "policy", "town", "--default").status()).isZero();
            town.until(REGION, region -> !region.path("ownPolicy").asBoolean());
            assertThat(reanchor(town, "policy", "town").out())
                    .containsPattern("town +reactive +the stream-app's flags");
        }
    }

    @Test
    void aStalePlanIsRefusedAndItsApprovalNeverPassesToTheNext() {
        try (Town town = Town.settled(state)) {
            String stale = waitingPlanAfterAMove(town);
            town.pass(20);
            long next = town.until(
                            REGION,
                            region -> region.at("/openPlan/id").asLong() > Long.parseLong(stale)
                                    && region.at("/openPlan/state").asText().equals("waiting"))
                    .at("/openPlan/id")
                    .asLong();

            assertThat(reanchor(town, "approve", stale).status()).isEqualTo(1);

            assertThat(town.get(REGION + "/plans/" + stale).at("/plan/state").asText())
                    .isEqualTo("expired");
            assertThat(town.get(REGION).get("violations").asInt()).isEqualTo(10);
            assertThat(reanchor(town, "reject", Long.toString(next), "--comment", "not now")
                            .status())
                    .isZero();
            assertThat(town.until(
                                    REGION + "/plans/" + next,
                                    plan -> plan.at("/plan/state").asText().equals("refused"))
                            .at("/plan/reason")
                            .asText())
                    .endsWith("not now");
        }
    }

    @Test
    void aWhatIfShowsItsRejectionsAndAppliesNothingAndAFormulaStaysText() {
        try (Town town = Town.settled(state)) {
            String load = town.text(REGION + "/load");

            town.command(Map.of("type", "what-if", "sites", List.of(Town.WEST)));

            JsonNode detail =
                    town.until(REGION + "/plans/2", plan -> plan.has("detail")).get("detail");
            assertThat(detail.get("rejectedCount").asInt()).isEqualTo(40);
            assertThat(detail.at("/sitesDown/0").asText()).isEqualTo(Town.WEST);
            assertThat(town.text(REGION + "/load")).isEqualTo(load);
            assertThat(town.text(REGION + "/plans/2/actions.csv"))
                    .contains(",close-site,'=1+1,")
                    .doesNotContain(",=1+1");
        }
    }

    @Test
    void aCoresNotificationsShowUpAsASessionAndItsLatency() {
        RegionSettings region = new RegionSettings(
                1_000, PolicySettings.DEFAULTS, Weights.SET_2, Mode.auto, LatencyDetail.ALL, false, 0, 60_000, 900_000);
        try (Town town =
                new Town(state, new StreamSettings(new DeviceSettings(200, 3_600_000), region, 500, List.of()))) {
            town.until(REGION, known -> known.has("name"));

            town.post("ingest/smf", """
                    {"notifId": "1", "eventNotifs": [
                      {"event": "PDU_SES_EST", "timeStamp": "%s", "supi": "imsi-208950000000031", "pduSeId": 1}]}""".formatted(Instant.now()));
            town.post("ingest/amf", """
                    {"reportList": [{"type": "LOCATION_REPORT", "state": {"active": true}, "timeStamp": "%s",
                      "supi": "imsi-208950000000031", "location": {"nrLocation": {
                        "tai": {"plmnId": {"mcc": "208", "mnc": "95"}, "tac": "0001"},
                        "ncgi": {"plmnId": {"mcc": "208", "mnc": "95"}, "nrCellId": "000000001"}}}}]}""".formatted(Instant.now()));

            JsonNode session = town.until(
                    REGION + "/sessions/imsi-208950000000031-1",
                    found -> found.at("/session/state").asText().equals("ok"));
            assertThat(session.at("/session/cell").asText()).isEqualTo("west");
            assertThat(session.at("/session/latencyUs").asDouble()).isEqualTo(500 + 100 + 2 * (10 + 50));
        }
    }
}

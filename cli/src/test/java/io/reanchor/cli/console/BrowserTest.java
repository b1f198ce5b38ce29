package io.reanchor.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.Measurement;
import io.reanchor.avro.MeasurementPart;
import io.reanchor.avro.Notice;
import io.reanchor.avro.NoticeKind;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.cli.TestCluster;
import io.reanchor.console.ConsoleService;
import io.reanchor.console.http.Listener;
import io.reanchor.console.http.Permission;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.report.RunReport;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

@Tag(TestCluster.BROKER)
class BrowserTest {
    private static final String INJECTED = "img[src=x]";

    @TempDir
    Path folder;

    @Test
    void anOperatorSeesViolationsRiseApprovesThePlanAndDrainsASite() throws IOException {
        try (Browser browser = new Browser();
                Town town = Town.settled(folder.resolve("state"))) {
            browser.open(town.url());
            browser.sees("#regions a", "town", "reactive", "0 over budget, Lₜ");
            browser.activate("Approve");
            browser.sees("[aria-pressed=true]", "Approve");

            town.move(10, "east");
            browser.sees(".figure.bad", "Sessions over budget", "10");
            browser.sees(".explanation", "08:04:00", "Asked for a plan", "Over tolerance");
            browser.type(".plot", Keys.ARROW_LEFT);
            browser.sees(".explanation", "08:03:00", "Waited");

            browser.activate("Sessions");
            browser.activate("s0");
            browser.sees("tr", "east → " + Town.EAST + " → " + Town.WEST, "140 µs");
            browser.sees(".figure.bad", "Slack", "-40 µs");

            browser.activate("Review the plan");
            browser.sees("tr", "Deploy", "on " + Town.EAST);
            browser.sees("#view", "If approved now", "It does no harm", "as proposed");
            browser.activate("Approve plan");
            browser.sees("dialog", "Approve plan 2?");
            browser.activate("Approve");
            browser.sees(".figure", "10 → 0", "when it took effect");
            browser.sees("#view", "as they ran");
            town.pass(1);
            browser.activate("Overview");
            browser.sees("#regions a", "0 over budget, Lₜ", "Within tolerance, θ 1");
            browser.sees("tr", Town.EAST, "Active");

            browser.activate("Drain: " + Town.EAST);
            browser.sees("dialog", "Drain " + Town.EAST + "?");
            browser.activate("Drain");
            browser.sees("tr", Town.EAST, "Draining");
            browser.activate("Review the plan");
            browser.activate("Approve plan");
            browser.sees("dialog", "Approve plan 3?");
            browser.activate("Approve");
            browser.sees("#view", "Applied");
            browser.activate("Overview");
            browser.sees("tr", Town.EAST, "Drained", "0 of 8");
            browser.sees("tr", "spare", "Active");
            browser.activate("Activity");
            browser.sees("tr", "Drain " + Town.EAST, "Accepted");
            browser.sees("tr", "Late events in this region", "0");
            assertThat(browser.count(INJECTED)).isZero();

            browser.open(report(town).toUri().toString());
            browser.sees("h1", Town.EAST);
            browser.sees("tr", "Plan 3", "drained " + Town.EAST);
            browser.sees(".explanation", "08:04:00", "10 → 0 over budget");
            browser.click(".u-over");
            browser.sees(".explanation", "08:03:00", "Waited");
            assertThat(browser.count(INJECTED)).isZero();
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void theObservedTabSetsWhatIsSoBesideWhatWasPlanned() {
        try (Browser browser = new Browser();
                Town town = Town.settled(folder.resolve("state"))) {
            browser.open(town.url() + "/#/town/observed");
            browser.sees("#view", "Nothing yet", "reanchor connect");

            town.command(Map.of(
                    "type",
                    "report-upfs",
                    "upfs",
                    List.of(Map.of("id", "lab-upf", "site", Town.EAST, "address", "10.0.0.7"))));
            Demand demand = Demand.of("direct", 50_000, 10_000, 800_000);
            town.send(DeviceEvents.of(new Event.Opened(
                    Instant.parse("2026-01-05T08:03:30Z").toEpochMilli(),
                    "new",
                    "new",
                    "east",
                    demand,
                    List.of(),
                    "10.0.0.7")));
            List<Measurement> measured = List.of(
                    new Measurement(
                            Town.WEST, Town.EAST, true, 75.0, Instant.now().minusSeconds(600)),
                    new Measurement("spare", null, false, null, Instant.now()));
            town.send(Topics.MEASUREMENTS, new MeasurementPart("town", measured));
            town.send(
                    Topics.COMMANDS,
                    OperatorCommand.newBuilder()
                            .setRegion("town")
                            .setId("m")
                            .setType(CommandType.measured)
                            .setWho("connect")
                            .setAt(Instant.now())
                            .setMeasurements(measured)
                            .build());
            town.send(
                    Topics.NOTICES,
                    new Notice(
                            Instant.now(),
                            NoticeKind.source_failing,
                            "connect/prometheus",
                            0,
                            1L,
                            "prometheus: It is away."));
            town.pass(1);

            browser.sees("tr", "10.0.0.7", "lab-upf", Town.EAST, "As planned");
            browser.sees("tr", Town.EAST, "Answers", "60 µs", "75 µs", "10 min");
            browser.sees("tr", "spare", "Down");
            browser.sees("#alerts", "prometheus: It is away.");
            browser.activate("Forget measurements");
            browser.activate("Forget");
            browser.sees("tr", "spare", "No answer");
            browser.open(town.url() + "/#/town/sessions/new");
            browser.sees(".facts", "Planned on", "Observed on", "lab-upf (10.0.0.7)");
            town.send(DeviceEvents.of(new Event.Opened(
                    Instant.parse("2026-01-05T08:04:30Z").toEpochMilli(),
                    "new",
                    "new",
                    "east",
                    demand,
                    List.of(),
                    "10.0.0.9")));
            town.pass(1);
            browser.sees(".notice", "10.0.0.9", "not its real one");
            assertThat(browser.count(INJECTED)).isZero();
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void switchingARegionToReanchoringEndsItsViolationsWithNoPlan() {
        try (Browser browser = new Browser();
                Town town = Town.settled(folder.resolve("state"))) {
            town.move(10, "east");
            town.until(
                    Town.REGION + "/plans/2",
                    plan -> plan.at("/plan/state").asText().equals("applied"));
            town.command(Map.of("type", "set-policy", "policy", "never"));
            town.move(10, "west");
            browser.open(town.url());
            browser.sees(".figure.bad", "Sessions over budget, Lₜ", "10");

            browser.activate("Policy: never");
            browser.click("[name=reanchor]");
            browser.activate("Set policy");
            browser.sees("button", "Policy: never+reanchor");
            town.pass(1);
            browser.sees(".figure", "Sessions over budget, Lₜ\n0\n");
            browser.sees(".figure", "Re-anchorings\n10\n");
            browser.sees(".figure", "Reconfigurations\n1\n");
            browser.sees(".figure", "Instances", "1 on standby");
            browser.sees(".map .legend", "Re-anchored");

            browser.open(town.url() + "/#/town/sessions/s0");
            browser.sees("tr", "Re-anchored", "on " + Town.EAST, "on " + Town.WEST, "840 µs → 720 µs");
            browser.sees("tr", "Moved by plan 2");

            town.addRegion("village");
            browser.activate("Side by side");
            browser.sees(".side", "village", "Policy: reactive", "Re-anchorings\n0\n");
            browser.sees(".side", "town", "Policy: never+reanchor", "Re-anchorings\n10\n");
            browser.activate("Policy: never+reanchor");
            browser.activate("Go back to the stream-app's flags");
            browser.sees(".side", "town", "Policy: reactive");
            browser.open(town.url() + "/#/town/activity");
            browser.sees("tr", "Set policy never+reanchor", "Accepted");
            assertThat(browser.count(INJECTED)).isZero();
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    void aPlanThatHasGoneStaleSaysSoAndFaultsInTheInputHaveTheirLines() {
        try (Browser browser = new Browser();
                Town town = Town.settled(folder.resolve("state"))) {
            town.command(Map.of("type", "set-mode", "mode", "approve"));
            town.move(10, "east");
            browser.open(town.url() + "/#/town/plans/" + town.waitingPlan());
            browser.sees("#view", "It does no harm");

            town.send(DeviceEvents.of(new Event.Closed(0, "stranger", "unknown")));
            town.move(10, "west");
            browser.sees("#view", "It would be withdrawn", "from 0 to 10");
            browser.activate("Approve plan");
            browser.sees("dialog", "Approve plan 2?");
            browser.activate("Approve");
            browser.sees("#view", "✕ Withdrawn");

            browser.activate("Activity");
            browser.sees("tr", "Closings of unknown sessions", "Its opening or its location may be lost");
        }
    }

    @Test
    void thePageSaysWhenItIsLockedEmptyOrCutOff() {
        String token = "read-0123456789abcdef";
        Listener locked = new Listener("127.0.0.1", 0, List.of(), Map.of(Permission.READ, token));
        try (Browser browser = new Browser()) {
            try (ConsoleService console =
                    ConsoleService.start(TestCluster.withTopics(1), locked, IngestRules.DEFAULT, null)) {
                browser.open(console.url());
                browser.sees("#view", "needs a token");
                browser.activate("Sign in");
                browser.type("[name=token]", token, Keys.ENTER);
                browser.sees("#view", "No region yet");
                browser.sees("#account", "read only");
                assertThat(browser.errors()).isEmpty();
            }
            browser.sees("#alerts", "does not answer");
        }
    }

    private Path report(Town town) throws IOException {
        Path file = folder.resolve("report.html");
        RunReport.write(file, Town.EAST, all(town.cluster, Topics.QOS_WINDOWS), all(town.cluster, Topics.PLAN_UPDATES));
        return file;
    }

    private static <V> List<V> all(Cluster cluster, Topic<V> topic) {
        List<V> values = new ArrayList<>();
        try (Consumer<String, byte[]> reader = cluster.reader(topic)) {
            reader.endOffsets(reader.assignment()).forEach((partition, end) -> {
                while (reader.position(partition) < end) {
                    reader.poll(Duration.ofMillis(100)).forEach(record -> values.add(cluster.value(topic, record)));
                }
            });
        }
        return values;
    }
}

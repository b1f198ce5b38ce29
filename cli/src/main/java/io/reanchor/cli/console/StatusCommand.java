package io.reanchor.cli.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "status",
        description = "Shows each region of a running console, the worst first.",
        footerHeading = "%nExamples:%n",
        footer = {"  reanchor status", "  reanchor status --console https://reanchor.example.net --json"})
public final class StatusCommand implements Callable<Integer> {
    private static final JsonTable TABLE = new JsonTable()
            .column("REGION", "name")
            .column("MODE", "mode")
            .column("SESSIONS", "sessions")
            .column("OVER BUDGET (L_t)", "violations")
            .column("TOLERATED (THETA)", "theta")
            .column("UNSERVED", "unserved")
            .column("INSTANCES", "instances")
            .column("POLICY", "policy")
            .column("NOTES", StatusCommand::notes);

    @Mixin
    private ConsoleClient client;

    @Override
    public Integer call() {
        JsonNode answer = client.get("regions");
        JsonNode regions = answer.path("regions");
        JsonNode service = answer.path("service");
        List<String> lines = new ArrayList<>(regions.isEmpty() ? List.of("No region yet.") : TABLE.lines(regions));
        if (!service.path("connected").asBoolean()) {
            lines.add("The console cannot read from Kafka, so this may be out of date.");
        } else if (!service.path("regionsReady").asBoolean()) {
            lines.add("The console is still reading its topics, so this may be out of date.");
        }
        if (service.has("webhookError")) {
            lines.add("The webhook is being retried: "
                    + service.path("webhookError").asText());
        }
        answer.path("notices")
                .forEach(notice -> lines.add(notice.path("kind").asText() + " (" + notice.path("count") + "): "
                        + notice.path("detail").asText()));
        client.print(answer, lines);
        return 0;
    }

    private static String notes(JsonNode region) {
        List<String> notes = new ArrayList<>();
        if (region.path("violations").asInt() > region.path("theta").asInt()) {
            notes.add("more than tolerated");
        }
        if (region.path("paused").asBoolean()) {
            notes.add("paused");
        }
        JsonNode plan = region.path("openPlan");
        if (plan.isObject()) {
            boolean waits = plan.path("state").asText().equals("waiting");
            notes.add("plan " + plan.path("id") + (waits ? " awaits approval" : " is being solved"));
        }
        if (!region.path("drainedSites").isEmpty()) {
            notes.add("drained: " + JsonTable.joined(region.path("drainedSites")));
        }
        return String.join("; ", notes);
    }
}

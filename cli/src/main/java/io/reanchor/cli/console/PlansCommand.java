package io.reanchor.cli.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "plans",
        description = "Lists the latest plans of a running console, or shows one with its actions.",
        footerHeading = "%nExamples:%n",
        footer = {"  reanchor plans --waiting", "  reanchor plans paper-city --plan 7 --json"})
public final class PlansCommand implements Callable<Integer> {
    private static final JsonTable PLANS = new JsonTable()
            .column("REGION", "region")
            .column("PLAN", "id")
            .column("STATE", "state")
            .column("TIME", "time")
            .column("PURPOSE", "purpose")
            .column("REASON", PlansCommand::reason);
    private static final JsonTable ACTIONS = new JsonTable()
            .column("ACTION", "kind")
            .column("WHAT", PlansCommand::subject)
            .column("FROM", action -> action.path("fromSite").asText(JsonTable.joined(action.path("from"))))
            .column("TO OR AT", action -> action.path("site").asText(JsonTable.joined(action.path("to"))))
            .column("", action -> action.path("breaksFirst").asBoolean() ? "interrupts service" : "");
    private static final JsonTable REJECTIONS =
            new JsonTable().column("REJECTED", "id").column("REASON", "reason");

    @Parameters(arity = "0..1", paramLabel = "REGION", description = "Default: every region.")
    private @Nullable String region;

    @Option(names = "--plan", paramLabel = "N", description = "Show this plan, with its cost and actions.")
    private @Nullable Long plan;

    @Option(names = "--waiting", description = "Only the plans that wait for approval.")
    private boolean waiting;

    @Option(names = "--limit", paramLabel = "N", defaultValue = "20", description = "The most plans of each region.")
    private int limit;

    @Mixin
    private ConsoleClient client;

    @Override
    public Integer call() {
        if (plan != null) {
            JsonNode answer = client.get(ConsoleClient.pathOf(client.region(region)) + "/plans/" + plan);
            client.print(answer, describe(answer));
            return 0;
        }
        ArrayNode plans = JsonNodeFactory.instance.arrayNode();
        for (String name : region == null ? client.regions() : List.of(region)) {
            client.get(ConsoleClient.pathOf(name) + "/plans?limit=" + limit + (waiting ? "&state=waiting" : ""))
                    .forEach(plans::add);
        }
        client.print(
                plans, plans.isEmpty() ? List.of(waiting ? "No plan waits." : "No plan yet.") : PLANS.lines(plans));
        return 0;
    }

    /** A plan that waits or is only shown has had no effect, and one for cover comes before sessions suffer. Their requests explain them. */
    private static String reason(JsonNode plan) {
        String state = plan.path("state").asText();
        boolean byRequest = state.equals("waiting")
                || state.equals("shown")
                || (state.equals("applied") && plan.path("purpose").asText().equals("cover"));
        return inWords(plan.at(byRequest ? "/history/0/reason" : "/reason").asText());
    }

    /** The records keep the paper's symbols, since programs may read them. */
    private static String inWords(String reason) {
        return reason.replaceAll("\\bL_t = (\\d+)", "$1 over budget (L_t)")
                .replace("L_t went", "Sessions over budget (L_t) went")
                .replace("lower L_t", "lower the sessions over budget (L_t)")
                .replaceAll("θ = (\\d+)", "the tolerated $1 (theta)")
                .replace("passes θ", "passes that");
    }

    private static List<String> describe(JsonNode answer) {
        JsonNode detail = answer.path("detail");
        JsonNode effect = answer.path("effect");
        List<String> lines = new ArrayList<>();
        for (JsonNode step : answer.at("/plan/history")) {
            lines.add(step.path("time").asText() + "  " + step.path("state").asText() + ": "
                    + inWords(step.path("reason").asText()));
        }
        if (effect.isObject()) {
            lines.add(
                    effect.has("harm")
                            ? "If approved now, it would be withdrawn. "
                                    + effect.path("harm").asText()
                            : "If approved now: " + effect.path("sessionsMoved") + " moved, "
                                    + effect.path("violations") + " over budget, " + effect.path("unserved")
                                    + " unserved.");
        }
        if (detail.isMissingNode()) {
            return lines;
        }
        int standby = detail.at("/after/standby").size();
        lines.add("");
        lines.add(String.format(
                Locale.ROOT,
                "Cost %.4f by %s%s. Instances: %d -> %d%s. Sessions moved: %d; rejected: %d. Actions%s: %d.",
                detail.at("/cost/total").asDouble(),
                detail.path("solver").asText(),
                detail.has("gap")
                        ? String.format(
                                Locale.ROOT,
                                ", within %.2f %% of the optimum",
                                100 * detail.path("gap").asDouble())
                        : "",
                detail.at("/before/instances").asInt(),
                detail.at("/after/instances").asInt(),
                standby > 0 ? ", " + standby + " of them on standby" : "",
                detail.path("sessionsMoved").asInt(),
                detail.path("rejectedCount").asInt(),
                answer.path("actionsRan").asBoolean() ? " that ran" : "",
                detail.path("actionCount").asInt()));
        addTable(
                lines,
                ACTIONS,
                detail.path("actions"),
                detail.path("actionCount").asInt());
        addTable(
                lines,
                REJECTIONS,
                detail.path("rejected"),
                detail.path("rejectedCount").asInt());
        return lines;
    }

    private static void addTable(List<String> lines, JsonTable table, JsonNode rows, int count) {
        if (count > 0) {
            lines.add("");
            lines.addAll(table.lines(rows));
        }
        if (count > rows.size()) {
            lines.add("... and " + (count - rows.size()) + " more");
        }
    }

    private static String subject(JsonNode action) {
        int sessions = action.path("sessions").asInt();
        return sessions == 0
                ? action.path("instance").asText("")
                : sessions + (sessions == 1 ? " session" : " sessions");
    }
}

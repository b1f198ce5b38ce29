package io.reanchor.cli.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.reanchor.model.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** It is not API: the class is public only so that the entry point can name it. */
@Command(
        name = "policy",
        description = "Shows the policy of a running console's regions, or gives one region a policy of its own.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor policy",
            "  reanchor policy commuter-city osr+reanchor",
            "  reanchor policy commuter-city --default"
        })
public final class PolicyCommand implements Callable<Integer> {
    private static final JsonTable TABLE = new JsonTable()
            .column("REGION", "name")
            .column("POLICY", "policy")
            .column("SET BY", region -> region.path("ownPolicy").asBoolean() ? "a command" : "the stream-app's flags");

    @Parameters(index = "0", arity = "0..1", paramLabel = "REGION", description = "Default: every region.")
    private @Nullable String region;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "POLICY",
            description = "A built-in scheduler and its flags, like osr+reanchor or forecast+anticipate+theta=2%%.")
    private @Nullable String policy;

    @Option(names = "--default", description = "Go back to the stream-app's flags.")
    private boolean backToFlags;

    @Mixin
    private CommandOptions command;

    @Mixin
    private ConsoleClient client;

    @Override
    public Integer call() {
        if (policy == null && !backToFlags) {
            show();
            return 0;
        }
        if (policy != null && backToFlags) {
            throw new BadInputException("Give either a policy or --default.");
        }
        try {
            return command.give(
                    client,
                    client.region(region),
                    policy == null ? Map.of("type", "set-policy") : Map.of("type", "set-policy", "policy", policy));
        } catch (ConsoleClient.Refused e) {
            // A region refuses a policy only if it cannot read it.
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }

    private void show() {
        JsonNode regions = region == null
                ? client.get("regions").path("regions")
                : JsonNodeFactory.instance.arrayNode().add(client.get(ConsoleClient.pathOf(region)));
        client.print(regions, regions.isEmpty() ? List.of("No region yet.") : TABLE.lines(regions));
    }
}

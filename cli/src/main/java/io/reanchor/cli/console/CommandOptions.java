package io.reanchor.cli.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that are recorded with a command to a region, and the giving of that command. */
final class CommandOptions {
    @Option(names = "--comment", paramLabel = "TEXT", description = "Recorded with the command.")
    private @Nullable String comment;

    @Option(names = "--who", paramLabel = "NAME", description = "Recorded with the command. Default: your user name.")
    private @Nullable String who;

    /** Prints the region's answer, and returns the exit status: 0 only once the region has accepted the command. */
    int give(ConsoleClient client, String region, Map<String, Object> fields) {
        Map<String, Object> body = new HashMap<>(fields);
        body.put("who", Objects.requireNonNullElse(who, System.getProperty("user.name", "")));
        body.put("comment", Objects.requireNonNullElse(comment, ""));
        JsonNode answer = client.post(ConsoleClient.pathOf(region) + "/commands", body);
        String unanswered = "The command is on its topic, but the region has not answered. Is the stream-app running?";
        client.print(answer, List.of(answer.path("reason").asText(unanswered)));
        return answer.path("outcome").asText().equals("accepted") ? 0 : 1;
    }
}

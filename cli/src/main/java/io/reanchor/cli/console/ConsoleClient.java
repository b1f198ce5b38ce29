package io.reanchor.cli.console;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that lead a command to a console, and the calls that it makes there. */
final class ConsoleClient {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Set<Integer> CALLER_FAULTS = Set.of(400, 401, 403, 404, 413, 422);

    /** The region understood a command, and would not carry it out. */
    static final class Refused extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        private Refused(String reason) {
            super(reason);
        }
    }

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--console",
            paramLabel = "URL",
            defaultValue = "http://127.0.0.1:" + ListenOptions.USUAL_PORT,
            description = "The console's address.")
    private String console;

    @Option(names = "--token", paramLabel = "TOKEN", description = "One of its tokens. Better: set REANCHOR_TOKEN.")
    private @Nullable String token;

    @Option(names = "--json", description = "Print the API's answer as it is.")
    private boolean json;

    JsonNode get(String path) {
        return call(request(path).GET());
    }

    JsonNode post(String path, Map<String, Object> body) {
        return call(request(path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(JSON.valueToTree(body).toString())));
    }

    static String pathOf(String region) {
        return "regions/" + URLEncoder.encode(region, StandardCharsets.UTF_8).replace("+", "%20");
    }

    List<String> regions() {
        return get("regions")
                .path("regions")
                .valueStream()
                .map(region -> region.path("name").asText())
                .toList();
    }

    /** The region named, or else the only one that there is. */
    String region(@Nullable String named) {
        List<String> all = named != null ? List.of(named) : regions();
        if (all.size() != 1) {
            throw new BadInputException(
                    all.isEmpty()
                            ? "The console knows no region yet."
                            : "Name one of the regions: " + Spelling.printable(String.join(", ", all)) + ".");
        }
        return all.get(0);
    }

    /** Prints the answer as JSON if that was asked for, and otherwise these lines. */
    void print(JsonNode answer, List<String> lines) {
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(answer.toPrettyString());
        } else {
            lines.forEach(line -> out.println(Spelling.printable(line)));
        }
        out.flush();
    }

    private HttpRequest.Builder request(String path) {
        String base = (console.contains("://") ? console : "http://" + console).replaceFirst("/*(#.*)?$", "");
        HttpRequest.Builder request;
        try {
            request =
                    HttpRequest.newBuilder(URI.create(base + "/api/v1/" + path)).timeout(PATIENCE);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "--console: " + Spelling.quoted(console) + " is not an address like http://127.0.0.1:8080.", e);
        }
        ListenOptions.given(token).ifPresent(secret -> {
            if (!secret.matches("[!-~]+")) {
                throw new BadInputException("--token must be ASCII characters with no spaces.");
            }
            request.header("Authorization", "Bearer " + secret);
        });
        return request;
    }

    private JsonNode call(HttpRequest.Builder request) {
        HttpClient http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(Duration.ofSeconds(5))
                .build();
        try {
            HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
            JsonNode answer = JSON.readTree(response.body());
            int status = response.statusCode();
            if (status / 100 == 2) {
                return answer;
            }
            String detail =
                    Spelling.printable(answer.path("detail").asText(console + " answered with status " + status + "."));
            if (status == 401 && token == null) {
                detail = "This console needs a token. Set REANCHOR_TOKEN, or give --token.";
            }
            if (status == 409) {
                throw new Refused(detail);
            }
            throw CALLER_FAULTS.contains(status) ? new BadInputException(detail) : new IllegalStateException(detail);
        } catch (JsonProcessingException e) {
            throw new BadInputException("What answers at " + console + " is not a Reanchor console.", e);
        } catch (IOException e) {
            throw new IllegalStateException(
                    "No console answers at " + console + " (" + e.getClass().getSimpleName()
                            + "). Start one with 'reanchor console' or 'reanchor demo', or name it with --console.");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        }
    }
}

package io.reanchor.cli.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import io.reanchor.cli.registry.SchemaStore.Version;
import io.reanchor.cli.service.SmallServer;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The registry's HTTP side, on loopback. */
public final class RegistryServer implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_BODY_BYTES = 1 << 20;

    private final SchemaStore store;
    private final SmallServer server;

    private RegistryServer(SchemaStore store, int port) {
        this.store = store;
        this.server = SmallServer.start("The schema registry", "127.0.0.1", port, this::reply);
    }

    /** Serves the schemas in the file, and adds new ones to it. A port of 0 takes a free one. */
    public static RegistryServer start(Path file, int port) throws IOException {
        return new RegistryServer(new SchemaStore(file), port);
    }

    public String url() {
        return server.url();
    }

    @Override
    public void close() {
        server.close();
    }

    private SmallServer.Reply reply(HttpExchange exchange) throws IOException {
        int status = 200;
        Object body;
        try {
            body = answer(exchange);
        } catch (RegistryError refusal) {
            status = refusal.status();
            body = JSON.createObjectNode().put("error_code", refusal.code()).put("message", refusal.getMessage());
        }
        return new SmallServer.Reply(status, "application/vnd.schemaregistry.v1+json", JSON.writeValueAsString(body));
    }

    private Object answer(HttpExchange exchange) throws IOException {
        List<String> names = new ArrayList<>();
        return switch (route(exchange, names)) {
            case "GET " -> Map.of();
            case "GET /schemas/types" -> List.of("AVRO");
            case "GET /schemas/ids/*" -> store.first(version -> names.get(0).equals(Integer.toString(version.id())));
            case "GET /schemas/guids/*" -> store.first(version -> names.get(0).equalsIgnoreCase(version.guid()));
            case "GET /subjects" -> store.subjects();
            case "GET /subjects/*/versions" ->
                store.versions(names.get(0)).stream().map(Version::version).toList();
            case "GET /subjects/*/versions/*" -> store.version(names.get(0), names.get(1));
            case "POST /subjects/*/versions" -> store.register(names.get(0), schemaIn(exchange));
            case "POST /subjects/*" -> store.lookUp(names.get(0), schemaIn(exchange));
            case "POST /compatibility/subjects/*/versions/*" -> {
                List<String> faults = SchemaStore.faults(schemaIn(exchange), store.version(names.get(0), names.get(1)));
                yield JSON.createObjectNode()
                        .put("is_compatible", faults.isEmpty())
                        .putPOJO("messages", faults);
            }
            case "GET /config", "GET /config/*" -> Map.of("compatibilityLevel", "BACKWARD");
            default -> throw new RegistryError(404, "HTTP 404 Not Found");
        };
    }

    /** The method and path, with a star for each name in it. The names are added to the list. */
    private static String route(HttpExchange exchange, List<String> names) {
        StringBuilder route = new StringBuilder(exchange.getRequestMethod()).append(' ');
        boolean isName = false;
        for (String segment : exchange.getRequestURI().getRawPath().split("/", -1)) {
            if (segment.isEmpty()) {
                continue;
            }
            if (isName) {
                names.add(URLDecoder.decode(segment.replace("+", "%2B"), StandardCharsets.UTF_8));
            }
            route.append('/').append(isName ? "*" : segment);
            isName = !isName
                    && Set.of("subjects", "versions", "ids", "guids", "config").contains(segment);
        }
        return route.toString();
    }

    private static String schemaIn(HttpExchange exchange) throws IOException {
        // A web page can post a form to loopback, but not with these types.
        String type = String.valueOf(exchange.getRequestHeaders().getFirst("Content-Type"));
        if (!type.matches("(?i)application/([\\w.]+\\+)?(json|octet-stream)\\s*(;.*)?")) {
            throw new RegistryError(415, "Send application/vnd.schemaregistry.v1+json");
        }
        byte[] bytes = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
        if (bytes.length > MAX_BODY_BYTES) {
            throw new RegistryError(413, "A schema may have at most " + MAX_BODY_BYTES + " bytes");
        }
        JsonNode body;
        try {
            body = JSON.readTree(bytes);
        } catch (JsonProcessingException e) {
            throw new RegistryError(400, "The body is not JSON: " + e.getOriginalMessage());
        }
        if (!body.path("schemaType").asText("AVRO").equals("AVRO")
                || !body.path("references").isEmpty()) {
            throw new RegistryError(42201, "Invalid schema: this registry takes Avro without references");
        }
        return body.path("schema").asText("");
    }
}

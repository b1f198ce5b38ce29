package io.reanchor.cli.registry;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryServerTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final String ONE = record("{\"name\": \"a\", \"type\": \"int\"}");
    private static final String WIDER = record("{\"name\": \"a\", \"type\": \"long\"}");
    private static final String OTHER = record("{\"name\": \"b\", \"type\": \"int\"}");

    @TempDir
    Path folder;

    private RegistryServer server;
    private int status;

    @BeforeEach
    void start() throws IOException {
        server = RegistryServer.start(folder.resolve("schemas.jsonl"), 0);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void oneSchemaHasOneIdUnderAnySubjectAndInAnyLayout() throws Exception {
        assertThat(call("/subjects/x/versions", ONE).path("id").asInt()).isEqualTo(1);
        assertThat(status).isEqualTo(200);
        assertThat(call("/subjects/y%2Fz/versions", ONE.replace(" ", ""))
                        .path("id")
                        .asInt())
                .isEqualTo(1);
        assertThat(call("/subjects/x/versions", WIDER).path("id").asInt()).isEqualTo(2);
        assertThat(call("/subjects", null)).hasToString("[\"x\",\"y/z\"]");
        assertThat(call("/subjects/x/versions/latest", null).path("version").asInt())
                .isEqualTo(2);
        assertThat(call("/subjects/x", ONE).path("version").asInt()).isEqualTo(1);
    }

    @Test
    void aSchemaThatCannotReadTheLatestIsRefused() throws Exception {
        call("/subjects/x/versions", ONE);

        assertThat(call("/compatibility/subjects/x/versions/latest", OTHER)
                        .path("is_compatible")
                        .asBoolean(true))
                .isFalse();
        call("/subjects/x/versions", OTHER);
        assertThat(status).isEqualTo(409);
        assertThat(call("/subjects/x/versions", null)).hasToString("[1]");
    }

    @Test
    void errorsCarryConfluentsCodes() throws Exception {
        call("/subjects/x/versions", ONE);

        assertThat(List.of(
                        call("/subjects/none", ONE),
                        call("/subjects/x/versions/2", null),
                        call("/subjects/x", OTHER),
                        call("/schemas/ids/5", null),
                        call("/subjects/x/versions", "{\"type\": \"nothing\"}"),
                        call("/associations/resources/-/x", null)))
                .extracting(reply -> reply.path("error_code").asInt())
                .containsExactly(40401, 40402, 40403, 40403, 42201, 404);
    }

    @Test
    void idsSurviveARestartAndAWriteThatWasCutShort() throws Exception {
        call("/subjects/x/versions", ONE);
        String guid = call("/subjects/y/versions", OTHER).path("guid").asText();
        server.close();
        Files.writeString(folder.resolve("schemas.jsonl"), "{\"subject\": \"z", StandardOpenOption.APPEND);
        start();
        call("/subjects/x/versions", WIDER);
        server.close();
        start();

        assertThat(JSON.readTree(call("/schemas/ids/3", null).path("schema").asText()))
                .isEqualTo(JSON.readTree(WIDER));
        assertThat(call("/schemas/guids/" + guid, null).path("id").asInt()).isEqualTo(2);
    }

    private JsonNode call(String path, String schema) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.url() + path));
        if (schema != null) {
            request.header("Content-Type", "application/vnd.schemaregistry.v1+json")
                    .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(Map.of("schema", schema))));
        }
        HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        status = response.statusCode();
        return JSON.readTree(response.body());
    }

    private static String record(String field) {
        return "{\"type\": \"record\", \"name\": \"R\", \"fields\": [" + field + "]}";
    }
}

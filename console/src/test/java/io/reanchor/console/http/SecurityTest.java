package io.reanchor.console.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.console.ingest.IngestRules;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecurityTest {
    private static final String READ = "read-0123456789abcdef";
    private static final String OPERATE = "operate-0123456789abcdef";
    private static final String INGEST = "ingest-0123456789abcdef";
    private static final String COMMANDS = "regions/town/commands";
    private static final String PAUSE = "{\"type\": \"pause\"}";
    private static final String EVENT =
            "{\"time\": 1767600000, \"type\": \"moved\", \"device\": \"d\", \"cell\": \"north\"}";

    private static Desk locked() {
        Map<Permission, String> tokens =
                Map.of(Permission.READ, READ, Permission.OPERATE, OPERATE, Permission.INGEST, INGEST);
        return new Desk(new Listener("127.0.0.1", 0, List.of("console.example"), tokens), IngestRules.DEFAULT);
    }

    private static String[] bearer(String token) {
        return new String[] {"Authorization", "Bearer " + token};
    }

    @Test
    void everyRouteButAccessRefusesAMissingOrWrongToken() {
        try (Desk desk = locked()) {
            List<Description.Operation> guarded = Description.operations().stream()
                    .filter(operation -> !operation.path().equals("/access"))
                    .toList();
            assertThat(guarded).hasSizeGreaterThan(15);
            for (Description.Operation operation : guarded) {
                for (String[] headers : List.of(new String[0], bearer(OPERATE + "x"), bearer(OPERATE.substring(1)))) {
                    String path = operation.example();
                    Desk.Reply reply = operation.method().equals("get")
                            ? desk.get(path, headers)
                            : desk.post(path, PAUSE, headers);
                    assertThat(reply.status()).as(path).isEqualTo(401);
                }
            }
            assertThat(desk.producer.history()).isEmpty();
        }
    }

    @Test
    void eachTokenAllowsItsOwnJobAlone() {
        try (Desk desk = locked()) {
            assertThat(desk.get("regions", bearer(READ)).status()).isEqualTo(200);
            assertThat(desk.get("regions", bearer(OPERATE)).status()).isEqualTo(200);
            assertThat(desk.get("regions", bearer(INGEST)).status()).isEqualTo(403);
            assertThat(desk.post(COMMANDS, PAUSE, bearer(READ)).status()).isEqualTo(403);
            assertThat(desk.post(COMMANDS, PAUSE, bearer(INGEST)).status()).isEqualTo(403);
            assertThat(desk.post("ingest/events", EVENT, bearer(READ)).status()).isEqualTo(403);
            assertThat(desk.producer.history()).isEmpty();
            assertThat(desk.post("ingest/events", EVENT, bearer(INGEST)).status())
                    .isEqualTo(204);
        }
    }

    @Test
    void onlyTheIngestTokenWorksInAUrlAndOnlyToIngest() {
        try (Desk desk = locked()) {
            assertThat(desk.post("ingest/events?token=" + INGEST, EVENT).status())
                    .isEqualTo(204);
            assertThat(desk.post("ingest/events?token=" + OPERATE, EVENT).status())
                    .isEqualTo(401);
            assertThat(desk.post(COMMANDS + "?token=" + OPERATE, PAUSE).status())
                    .isEqualTo(401);
            assertThat(desk.get("regions?token=" + INGEST).status()).isEqualTo(401);
        }
    }

    @Test
    void anotherSitesPageCannotAct() {
        try (Desk desk = new Desk()) {
            assertThat(desk.post(COMMANDS, PAUSE, "Origin", "https://other.example")
                            .status())
                    .isEqualTo(403);
            assertThat(desk.post(COMMANDS, PAUSE, "Origin", "null").status()).isEqualTo(403);
            assertThat(desk.post(COMMANDS, PAUSE, "Sec-Fetch-Site", "same-site").status())
                    .isEqualTo(403);
            assertThat(desk.post(COMMANDS, PAUSE, "Content-Type", "text/plain").status())
                    .isEqualTo(415);
            assertThat(desk.producer.history()).isEmpty();
            assertThat(desk.post(
                                    "ingest/events",
                                    EVENT,
                                    "Origin",
                                    "http://" + desk.uri("/").getAuthority())
                            .status())
                    .isEqualTo(204);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "localhost:8080, 200",
        "[::1]:8080, 200",
        "Console.Example, 200",
        "other.example, 403",
        "localhost.other.example, 403",
        "127.0.0.1.other.example, 403",
        "192.0.2.1, 403"
    })
    void onlyItsOwnNamesAreAnswered(String host, int status) throws IOException {
        try (Desk desk = locked();
                Socket socket = new Socket(
                        InetAddress.getLoopbackAddress(), desk.uri("/").getPort())) {
            socket.getOutputStream()
                    .write(("GET / HTTP/1.1\r\nHost: " + host + "\r\n\r\n").getBytes(StandardCharsets.UTF_8));

            assertThat(new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))
                            .readLine())
                    .startsWith("HTTP/1.1 " + status);
        }
    }

    @Test
    void aBodyOverTheLimitIsRefusedEvenWithoutALength() {
        byte[] body = (PAUSE + " ".repeat(CommandRoutes.MOST_BYTES)).getBytes(StandardCharsets.UTF_8);
        try (Desk desk = new Desk()) {
            assertThat(desk.post(COMMANDS, HttpRequest.BodyPublishers.ofByteArray(body))
                            .status())
                    .isEqualTo(413);
            assertThat(desk.post(
                                    COMMANDS,
                                    HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)))
                            .status())
                    .isEqualTo(413);
            assertThat(desk.producer.history()).isEmpty();
        }
    }

    @Test
    void anAddressThatOthersCanReachNeedsAStrongToken() {
        assertThatThrownBy(() -> new Listener("0.0.0.0", 0, List.of(), Map.of()))
                .hasMessageContaining("needs a token");
        assertThatThrownBy(() -> new Listener("0.0.0.0", 0, List.of(), Map.of(Permission.READ, "short")))
                .hasMessageContaining("--read-token needs at least 16");
        assertThatThrownBy(() ->
                        new Listener("0.0.0.0", 0, List.of(), Map.of(Permission.READ, READ, Permission.OPERATE, READ)))
                .hasMessageContaining("the same");
    }
}

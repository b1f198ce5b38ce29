package io.reanchor.cli.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.AppliedAction;
import io.reanchor.cli.TestCluster;
import io.reanchor.console.ConsoleService;
import io.reanchor.console.http.Listener;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.webhook.Endpoint;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.kafka.clients.producer.Producer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag(TestCluster.BROKER)
class WebhookTest {
    private static final byte[] SECRET = "0123456789abcdef01234567".getBytes(StandardCharsets.UTF_8);

    private record Post(String key, String timestamp, String signature, String body, JsonNode json, int status) {
        String name() {
            return json.get("region").asText() + " " + json.get("plan") + "." + json.get("part");
        }
    }

    private final Cluster cluster = TestCluster.withTopics(2);
    private final List<Post> posts = new CopyOnWriteArrayList<>();
    private volatile int status = 204;
    private HttpServer receiver;

    @BeforeEach
    void listen() throws IOException {
        receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        receiver.createContext("/", request -> {
            String body = new String(request.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
            Function<String, String> header = request.getRequestHeaders()::getFirst;
            Post post = new Post(
                    header.apply("Idempotency-Key"),
                    header.apply("Webhook-Timestamp"),
                    header.apply("Webhook-Signature"),
                    body,
                    new ObjectMapper().readTree(body),
                    status);
            request.sendResponseHeaders(post.status, -1);
            request.close();
            posts.add(post);
        });
        receiver.start();
    }

    @AfterEach
    void stop() {
        receiver.stop(0);
    }

    private ConsoleService console() {
        URI url = URI.create("http://127.0.0.1:" + receiver.getAddress().getPort() + "/plans");
        Endpoint endpoint = new Endpoint(url, "whsec_" + Base64.getEncoder().encodeToString(SECRET));
        return ConsoleService.start(cluster, Listener.local(), IngestRules.DEFAULT, endpoint);
    }

    private void apply(String region, long plan, int steps) {
        try (Producer<String, byte[]> producer = cluster.producer(Map.of())) {
            List<? extends Future<?>> sent = IntStream.range(0, steps)
                    .mapToObj(step -> AppliedAction.newBuilder()
                            .setRegion(region)
                            .setRequestId(plan)
                            .setEffectiveAt(Instant.EPOCH)
                            .setStep(step)
                            .setSteps(steps)
                            .setAction(ActionStep.newBuilder()
                                    .setKind(ActionKind.open_site)
                                    .setSite("s" + step)
                                    .build())
                            .build())
                    .map(action -> producer.send(cluster.record(Topics.ACTIONS, region, action)))
                    .toList();
            assertThat(sent).allSatisfy(one -> assertThat(one).succeedsWithin(Town.PATIENCE));
        }
    }

    private List<String> delivered() {
        return posts.stream().filter(post -> post.status == 204).map(Post::name).toList();
    }

    private void awaitDelivered(String... names) {
        await().atMost(Town.PATIENCE).until(() -> delivered().containsAll(List.of(names)));
    }

    @Test
    void aPlanIsSignedAndRetriedUnderOneKeyAcrossARestartAndOlderPlansStayUnsent() throws GeneralSecurityException {
        apply("town", 1, 1);
        status = 503;
        try (ConsoleService first = console()) {
            apply("town", 2, 250);
            apply("town", 3, 1);
            await().atMost(Town.PATIENCE).until(() -> posts.size() >= 2);
            assertThat(first.failure()).isEmpty();
        }
        status = 204;
        try (ConsoleService second = console()) {
            awaitDelivered("town 3.0");
            assertThat(second.failure()).isEmpty();
        }

        assertThat(delivered().stream().distinct()).containsExactly("town 2.0", "town 2.1", "town 3.0");
        assertThat(posts.stream().map(Post::key).distinct()).hasSize(3);
        assertThat(posts.get(posts.size() - 2).json.findValuesAsText("step"))
                .hasSize(50)
                .startsWith("200")
                .endsWith("249");
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(SECRET, "HmacSHA256"));
        for (Post post : posts) {
            byte[] signed = (post.key + "." + post.timestamp + "." + post.body).getBytes(StandardCharsets.UTF_8);
            assertThat(post.signature).isEqualTo("v1," + Base64.getEncoder().encodeToString(mac.doFinal(signed)));
        }
    }

    @Test
    void twoConsolesPostEachPlanOnceAndOneCarriesOnAlone() {
        try (ConsoleService staying = console()) {
            try (ConsoleService leaving = console()) {
                await().atMost(Town.PATIENCE).until(this::bothHaveJoined);
                List.of("a", "b", "c", "d").forEach(region -> apply(region, 1, 2));
                awaitDelivered("a 1.0", "b 1.0", "c 1.0", "d 1.0");
                assertThat(delivered()).hasSize(4);
                assertThat(leaving.failure()).isEmpty();
            }
            List.of("a", "b", "c", "d").forEach(region -> apply(region, 2, 2));
            awaitDelivered("a 2.0", "b 2.0", "c 2.0", "d 2.0");
            assertThat(staying.failure()).isEmpty();
        }
    }

    private boolean bothHaveJoined() throws InterruptedException {
        String group = cluster.groupId("webhook");
        try (var admin = cluster.admin()) {
            return admin.describeConsumerGroups(List.of(group)).all().get().get(group).members().stream()
                            .filter(member ->
                                    !member.assignment().topicPartitions().isEmpty())
                            .count()
                    == 2;
        } catch (ExecutionException noGroupYet) {
            return false;
        }
    }
}

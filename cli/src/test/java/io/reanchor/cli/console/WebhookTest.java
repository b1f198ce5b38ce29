package io.reanchor.cli.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.AppliedAction;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.StepCause;
import io.reanchor.cli.TestCluster;
import io.reanchor.console.ConsoleService;
import io.reanchor.console.http.Listener;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.webhook.Endpoint;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag(TestCluster.BROKER)
class WebhookTest {
    private static final byte[] SECRET = "0123456789abcdef01234567".getBytes(StandardCharsets.UTF_8);

    private record Post(String key, String timestamp, String signature, String body, JsonNode json, int status) {
        String name() {
            return json.get("region").asText() + " "
                    + (json.has("plan") ? json.get("plan") + "." + json.get("part") : json.findValuesAsText("session"));
        }
    }

    private final Cluster cluster = TestCluster.withTopics(2);
    private final List<Post> posts = new CopyOnWriteArrayList<>();
    private final Map<String, Long> sequences = new HashMap<>();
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
        return console(false);
    }

    private ConsoleService console(boolean allAdmissions) {
        URI url = URI.create("http://127.0.0.1:" + receiver.getAddress().getPort() + "/plans");
        Endpoint endpoint = new Endpoint(url, "whsec_" + Base64.getEncoder().encodeToString(SECRET), allAdmissions);
        return ConsoleService.start(cluster, Listener.local(), IngestRules.DEFAULT, endpoint);
    }

    private <V> void write(Topic<V> topic, String region, List<V> values) {
        try (Producer<String, byte[]> producer = cluster.producer(Map.of())) {
            List<? extends Future<?>> sent = values.stream()
                    .map(value -> producer.send(cluster.record(topic, region, value)))
                    .toList();
            assertThat(sent).allSatisfy(one -> assertThat(one).succeedsWithin(Town.PATIENCE));
        }
    }

    /** As the stream-app of release 0.1.0 does. */
    private void applyAsReleased(String region, long plan, int steps) {
        write(
                Topics.ACTIONS,
                region,
                IntStream.range(0, steps)
                        .mapToObj(step ->
                                new AppliedAction(region, plan, Instant.EPOCH, step, steps, opening(step), null))
                        .toList());
    }

    private void apply(String region, long plan, int steps) {
        List<OrderedStep> all = IntStream.range(0, steps)
                .mapToObj(step -> step(region, StepCause.plan, opening(step))
                        .setRequestId(plan)
                        .setStep(step)
                        .setSteps(steps)
                        .build())
                .toList();
        write(Topics.STEPS, region, all);
        write(
                Topics.ACTIONS,
                region,
                all.stream()
                        .map(step -> new AppliedAction(
                                region,
                                plan,
                                Instant.EPOCH,
                                step.getStep(),
                                steps,
                                step.getAction(),
                                step.getSequence()))
                        .toList());
    }

    private static ActionStep opening(int site) {
        return ActionStep.newBuilder()
                .setKind(ActionKind.open_site)
                .setSite("s" + site)
                .build();
    }

    private OrderedStep move(String region, StepCause cause, boolean reanchoring, String session) {
        ActionStep action = ActionStep.newBuilder()
                .setKind(ActionKind.move_sessions)
                .setSessions(List.of(session))
                .build();
        return step(region, cause, action).setReanchoring(reanchoring).build();
    }

    private OrderedStep.Builder step(String region, StepCause cause, ActionStep action) {
        return OrderedStep.newBuilder()
                .setRegion(region)
                .setSequence(sequences.merge(region, 1L, Long::sum))
                .setTime(Instant.EPOCH)
                .setCause(cause)
                .setAction(action);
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
    void thousandsOfMovesComeInBatchesInOrderWithThePlansAndEachUnderOneKey() {
        status = 503;
        try (ConsoleService first = console()) {
            write(Topics.STEPS, "town", List.of(move("town", StepCause.reanchor, true, "first")));
            await().atMost(Town.PATIENCE).until(() -> !posts.isEmpty());
            assertThat(first.failure()).isEmpty();
        }
        for (int plan = 1; plan <= 2; plan++) {
            write(
                    Topics.STEPS,
                    "town",
                    IntStream.range(0, 2_500)
                            .mapToObj(
                                    n -> move("town", n % 2 == 0 ? StepCause.admit : StepCause.reanchor, true, "s" + n))
                            .toList());
            apply("town", plan, 2);
        }
        status = 204;
        try (ConsoleService second = console()) {
            awaitDelivered("town 2.0");
            assertThat(second.failure()).isEmpty();
        }

        assertThat(posts.stream().filter(post -> post.key.equals(posts.get(0).key)))
                .hasSizeGreaterThan(1)
                .allMatch(post -> post.name().equals("town [first]"));
        assertThat(posts.stream()
                        .filter(post -> post.status == 204)
                        .flatMap(post -> post.json.findValues("sequence").stream())
                        .map(JsonNode::asInt)
                        .toList())
                .isEqualTo(IntStream.rangeClosed(1, 1 + 2 * 2_502).boxed().toList());
        assertThat(delivered()).hasSizeLessThan(100);
        assertThat(posts.stream().map(post -> post.json.get("type").asText()).distinct())
                .containsExactly("sessions.moved", "plan.applied");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void admissionsOfARegionThatDoesNotReanchorComeOnlyOnRequest(boolean allAdmissions) {
        try (ConsoleService console = console(allAdmissions)) {
            write(
                    Topics.STEPS,
                    "town",
                    List.of(
                            move("town", StepCause.admit, false, "before"),
                            move("town", StepCause.admit, true, "after")));
            awaitDelivered("town [after]");
            assertThat(console.failure()).isEmpty();
        }

        assertThat(delivered())
                .isEqualTo(allAdmissions ? List.of("town [before]", "town [after]") : List.of("town [after]"));
    }

    /** Leaves the group as a console of release 0.1.0 does, once it has delivered so many of the town's actions. */
    private void deliveredByTheRelease(int actions) {
        TopicPartition partition = new TopicPartition(cluster.name(Topics.ACTIONS), Topics.partitionOf("town", 2));
        try (var released = cluster.consumer(Map.of("group.id", cluster.groupId("webhook")))) {
            released.commitSync(Map.of(partition, new OffsetAndMetadata(actions)));
        }
    }

    @Test
    void afterAnUpgradeTheOldReleasesUndeliveredPlansGoFirstUnderTheirOldKeys() {
        applyAsReleased("town", 1, 2);
        deliveredByTheRelease(2);
        applyAsReleased("town", 2, 250);
        write(Topics.STEPS, "town", List.of(move("town", StepCause.reanchor, true, "s1")));
        apply("town", 3, 1);

        try (ConsoleService console = console()) {
            awaitDelivered("town 3.0");
            assertThat(console.failure()).isEmpty();
        }

        assertThat(delivered()).containsExactly("town 2.0", "town 2.1", "town [s1]", "town 3.0");
        String identity = "[\"" + cluster.prefix() + "\",\"town\",2,\"1970-01-01T00:00:00Z\",1]";
        assertThat(posts.get(1).key)
                .isEqualTo(UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8))
                        .toString());
    }

    @Test
    void aPlanThatTheOldConsoleDeliveredForTheNewStreamAppIsNotSentAgain() {
        apply("town", 1, 2);
        deliveredByTheRelease(2);
        apply("town", 2, 1);

        try (ConsoleService console = console()) {
            awaitDelivered("town 2.0");
            assertThat(console.failure()).isEmpty();
        }

        assertThat(delivered()).containsExactly("town 2.0");
    }

    @Test
    void aNewWebhookFollowsTheOldStreamAppAndThenItsSuccessor() {
        applyAsReleased("town", 1, 1);
        try (ConsoleService console = console()) {
            applyAsReleased("town", 2, 1);
            awaitDelivered("town 2.0");
            applyAsReleased("town", 3, 1);
            apply("town", 4, 1);
            awaitDelivered("town 4.0");
            assertThat(console.failure()).isEmpty();
        }

        assertThat(delivered()).containsExactly("town 2.0", "town 3.0", "town 4.0");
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

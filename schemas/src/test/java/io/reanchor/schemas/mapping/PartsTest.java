package io.reanchor.schemas.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.NetworkPart;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.ReconfigurationRequest;
import io.reanchor.model.Action;
import io.reanchor.model.Cell;
import io.reanchor.model.Cost;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PartsTest {
    private static final Cluster CLUSTER = Cluster.of("unused:0", "mock://");
    private static final int MOST_BYTES = 700_000;

    /** Three bytes a character, and a pair of surrogates for a slice's end to fall into. */
    private static final String LONG = "語".repeat(120) + "𝄞".repeat(60);

    private static final List<Instance> INSTANCES = List.of(new Instance("psa-1", "psa", "site"));
    private static final Demand DEMAND = Demand.of("direct", 50_000, 10_000, 950_000);

    @Test
    void aLargeNetworkIsJoinedFromPartsInAnyOrder() {
        NetworkVersion version = new NetworkVersion(3, Instant.ofEpochMilli(60_000), network(3_000), INSTANCES);
        List<NetworkPart> parts = new ArrayList<>(overTheWire(Topics.NETWORKS, NetworkParts.split(version)));
        Collections.reverse(parts);

        assertThat(parts).hasSizeGreaterThan(3);
        assertThat(joined(parts, new NetworkParts()::add)).containsExactly(version);
    }

    @Test
    void aLargeRequestComesBackWholeAndSharesWhatRepeats() {
        Request request = request(1, 5_000);
        List<ReconfigurationRequest> parts = overTheWire(Topics.RECONFIGURATION_REQUESTS, RequestParts.split(request));

        List<Request> joined = joined(parts, new RequestParts()::add);

        assertThat(parts).hasSizeGreaterThan(3);
        assertThat(joined).containsExactly(request);
        List<Session> sessions = joined.get(0).problem().sessions();
        assertThat(sessions.get(4_999).demand()).isSameAs(sessions.get(0).demand());
        assertThat(sessions.get(4_999).cell()).isSameAs(sessions.get(0).cell());
        assertThat(sessions.get(4_999).instances()).isSameAs(sessions.get(0).instances());
    }

    @Test
    void aRequestWithAPartMissingIsDroppedAndTheNextIsNotHarmed() {
        List<ReconfigurationRequest> parts = new ArrayList<>(RequestParts.split(request(1, 5_000)));
        parts.remove(1);
        parts.addAll(RequestParts.split(request(2, 0)));

        assertThat(joined(parts, new RequestParts()::add))
                .extracting(Request::requestId)
                .containsExactly(2L);
    }

    @Test
    void aLargePlanComesBackWhole() {
        List<String> ids = ids(3_000);
        Placement placement = new Placement(
                INSTANCES,
                ids.stream()
                        .map(id -> new Assignment(id, List.of("psa-1"), List.of(List.of("a", "b"))))
                        .toList(),
                ids.stream().map(id -> new Rejection(id, "no room")).toList());
        Plan plan = new Plan(
                placement,
                new Cost(1, 2, 3, 4, 5, 6, 7),
                List.of(move(ids(3))),
                "dpc",
                0.5,
                true,
                2.5,
                Map.of("steps", 4L));
        Answer answer = Answer.of(request(1, 0), plan).arrivingAt(Instant.ofEpochMilli(9));

        assertThat(joined(overTheWire(Topics.PLANS, PlanParts.split(answer)), new PlanParts()::add))
                .containsExactly(answer);
    }

    @Test
    void aFailureIsOnePart() {
        Answer answer = Answer.failed(request(1, 0), "dpc", "out of memory");

        assertThat(joined(overTheWire(Topics.PLANS, PlanParts.split(answer)), new PlanParts()::add))
                .containsExactly(answer);
    }

    @Test
    void anActionTooLargeForARecordBecomesSeveralWithTheSameSessions() {
        List<String> ids = ids(Action.MAX_SESSIONS);

        assertThat(ActionSteps.of(List.of(move(ids))))
                .hasSize(2)
                .flatMap(step -> ActionSteps.toAction(step).sessions())
                .isEqualTo(ids);
    }

    private static <V> List<V> overTheWire(Topic<V> topic, List<V> parts) {
        return parts.stream()
                .map(part -> CLUSTER.record(topic, "region", part).value())
                .map(bytes -> {
                    assertThat(bytes.length).isLessThan(MOST_BYTES);
                    return CLUSTER.serde(topic).deserializer().deserialize("", bytes);
                })
                .toList();
    }

    private static <P, W> List<W> joined(List<P> parts, Function<P, Optional<W>> add) {
        return parts.stream().map(add).flatMap(Optional::stream).toList();
    }

    private static Action move(List<String> sessions) {
        return new Action(
                Action.Kind.MOVE_SESSIONS, null, null, null, null, sessions, List.of("a"), List.of("b"), true);
    }

    private static List<String> ids(int count) {
        return IntStream.range(0, count).mapToObj(i -> LONG + i).toList();
    }

    private static Request request(long id, int sessions) {
        List<Session> list = ids(sessions).stream()
                .map(name ->
                        new Session(name, name.endsWith("1") ? "device" : name, LONG + 0, DEMAND, List.of("psa-1")))
                .toList();
        Problem problem = new Problem(network(1), Weights.SET_1, INSTANCES, list);
        return new Request(
                "city", id, 2, Purpose.scheduled, Instant.ofEpochMilli(1), Instant.ofEpochMilli(2), null, problem);
    }

    private static Network network(int cells) {
        return new Network(
                "city",
                500_000,
                100_000,
                1,
                List.of(Role.of("psa", 2_000_000, 50_000)),
                List.of(),
                List.of(Site.of("site", null, 40_000_000)),
                ids(cells).stream().map(id -> Cell.of(id, null)).toList(),
                ids(cells).stream()
                        .map(id -> new Link(id, "site", 10_000, 10_000_000))
                        .toList());
    }
}

package io.reanchor.cli.console;

import io.reanchor.avro.InstanceLoad;
import io.reanchor.avro.Mode;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.RegionStatus;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Cell;
import io.reanchor.model.Cost;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Plan;
import io.reanchor.model.Position;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Units;
import io.reanchor.model.Weights;
import io.reanchor.model.action.Actions;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.schemas.mapping.RequestParts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;

/** Fills the output topics as a region of 5,000 cells, 100 sites and a million sessions would, with a week of windows. */
final class LargeRegion {
    static final String NAME = "large";
    static final int SESSIONS = 1_000_000;

    private static final int COLUMNS = 100;
    private static final int CELLS = 5_000;
    private static final int SITES = 100;
    private static final int INSTANCES_PER_SITE = 250;
    private static final int WINDOWS = 10_080;
    private static final Instant NOW = Instant.parse("2026-01-12T08:00:00Z");
    private static final Demand DEMAND = Demand.of("direct", 50_000, 100, 900_000);

    private final Cluster cluster;
    private final Producer<String, byte[]> producer;
    private final Network network = network();
    private final List<Instance> instances = IntStream.range(0, SITES * INSTANCES_PER_SITE)
            .mapToObj(i -> new Instance("psa-" + i, "psa", "site-" + i / INSTANCES_PER_SITE))
            .toList();

    private LargeRegion(Cluster cluster, Producer<String, byte[]> producer) {
        this.cluster = cluster;
        this.producer = producer;
    }

    static void write(Cluster cluster) {
        try (Producer<String, byte[]> producer = cluster.producer(Map.of())) {
            LargeRegion region = new LargeRegion(cluster, producer);
            region.writeSessions();
            region.writeStatusAndWindows();
            region.writePlan();
        }
    }

    private static int home(int cell) {
        return cell / COLUMNS / 5 * 10 + cell % COLUMNS / 10;
    }

    /** In the west, one session in 47 is served from across the region. */
    private Instance instanceOf(int session) {
        int site = (home(session % CELLS) + (session % 47 == 0 && session % CELLS % COLUMNS < 30 ? 55 : 0)) % SITES;
        return instances.get(site * INSTANCES_PER_SITE + session / CELLS % INSTANCES_PER_SITE);
    }

    private static Network network() {
        List<Site> sites = IntStream.range(0, SITES)
                .mapToObj(i -> Site.of(
                        "site-" + i,
                        new Position.Planar(i % 10 * 2_000 + 900, Math.floorDiv(i, 10) * 1_500 + 600),
                        600_000_000))
                .toList();
        List<Cell> cells = IntStream.range(0, CELLS)
                .mapToObj(i ->
                        Cell.of("cell-" + i, new Position.Planar(i % COLUMNS * 200, Math.floorDiv(i, COLUMNS) * 300)))
                .toList();
        List<Link> links = new ArrayList<>();
        IntStream.range(0, CELLS).forEach(i -> links.add(new Link("cell-" + i, "site-" + home(i), 10_000, 10_000_000)));
        IntStream.range(1, SITES)
                .filter(i -> i % 10 > 0)
                .forEach(i -> links.add(new Link("site-" + (i - 1), "site-" + i, 15_000, 10_000_000)));
        IntStream.range(10, SITES)
                .forEach(i -> links.add(new Link("site-" + (i - 10), "site-" + i, 15_000, 10_000_000)));
        return new Network(
                NAME, 500_000, 100_000, 1, List.of(Role.of("psa", 2_000_000, 50_000)), List.of(), sites, cells, links);
    }

    private long latencyNanos(int session, NetworkIndex index) {
        return 700_000
                + 2
                        * index.routes()
                                .delayNanos(
                                        index.cellNode(session % CELLS),
                                        index.site(instanceOf(session).site()));
    }

    private void writeSessions() {
        NetworkIndex index = new NetworkIndex(network);
        for (int i = 0; i < SESSIONS; i++) {
            long nanos = latencyNanos(i, index);
            send(
                    Topics.SESSION_LATENCY,
                    NAME + "/" + i,
                    SessionLatency.newBuilder()
                            .setRegion(NAME)
                            .setSession(device(i) + "-1")
                            .setDevice(device(i))
                            .setTime(NOW)
                            .setState(nanos > DEMAND.budgetNanos() ? SessionState.violation : SessionState.ok)
                            .setCell("cell-" + i % CELLS)
                            .setChain("direct")
                            .setLatencyUs(Units.micros(nanos))
                            .setBudgetUs(900)
                            .setInstances(List.of(instanceOf(i).id()))
                            .setSites(List.of(instanceOf(i).site()))
                            .setPaths(List.of())
                            .setReason(null)
                            .build());
        }
    }

    private static String device(int i) {
        return "imsi-" + (208_950_000_000_000L + i);
    }

    private void writeStatusAndWindows() {
        NetworkParts.split(new NetworkVersion(1, null, network, List.of()))
                .forEach(part -> send(Topics.NETWORKS, NetworkParts.key(part), part));
        NetworkIndex index = new NetworkIndex(network);
        int[] violations = new int[CELLS];
        IntStream.range(0, SESSIONS)
                .filter(i -> latencyNanos(i, index) > DEMAND.budgetNanos())
                .forEach(i -> violations[i % CELLS]++);
        int total = Arrays.stream(violations).sum();
        send(
                Topics.REGION_STATUS,
                NAME,
                RegionStatus.newBuilder()
                        .setRegion(NAME)
                        .setTime(NOW)
                        .setNetworkVersion(1)
                        .setMode(Mode.dry_run)
                        .setPaused(false)
                        .setSessions(SESSIONS)
                        .setViolations(total)
                        .setWaiting(0)
                        .setUnserved(0)
                        .setTheta(30_000)
                        .setInstances(network.sites().stream()
                                .map(site -> InstanceLoad.newBuilder()
                                        .setId("psa")
                                        .setRole("psa")
                                        .setSite(site.id())
                                        .setCount(INSTANCES_PER_SITE)
                                        .setSessions(SESSIONS / SITES)
                                        .setCpu(500)
                                        .build())
                                .toList())
                        .setCellSessions(Collections.nCopies(CELLS, SESSIONS / CELLS))
                        .setCellViolations(Arrays.stream(violations).boxed().toList())
                        .setLinkMbps(Collections.nCopies(network.links().size(), 20f))
                        .build());
        for (int ago = WINDOWS - 1; ago >= 0; ago--) {
            send(
                    Topics.QOS_WINDOWS,
                    NAME,
                    QosWindow.newBuilder()
                            .setRegion(NAME)
                            .setWindowStart(NOW.minusSeconds(60L * ago + 60))
                            .setWindowEnd(NOW.minusSeconds(60L * ago))
                            .setNetworkVersion(1)
                            .setSessions(SESSIONS)
                            .setViolations(total * (40 - ago % 40) / 40)
                            .setWaiting(0)
                            .setUnserved(0)
                            .setTheta(30_000)
                            .setEvents(0)
                            .setLateEvents(0)
                            .setIgnoredEvents(0)
                            .setInstances(instances.size())
                            .setActiveSites(SITES)
                            .setStandingCost(0.3)
                            .setScheduler("periodic")
                            .setReconfigure(ago % 40 == 0)
                            .setReason("The period decides.")
                            .build());
        }
    }

    /** A plan that brings every session home. */
    private void writePlan() {
        List<Session> sessions = IntStream.range(0, SESSIONS)
                .mapToObj(i -> new Session(
                        device(i) + "-1",
                        device(i),
                        "cell-" + i % CELLS,
                        DEMAND,
                        List.of(instanceOf(i).id())))
                .toList();
        Problem problem = new Problem(network, Weights.SET_2, instances, sessions);
        Placement home = new Placement(
                instances,
                IntStream.range(0, SESSIONS)
                        .mapToObj(i -> new Placement.Assignment(
                                sessions.get(i).id(),
                                List.of("psa-" + (home(i % CELLS) * INSTANCES_PER_SITE + i / CELLS))))
                        .toList(),
                List.of());
        Plan plan = new Plan(
                home,
                new Cost(0.1, 0, 0.1, 0, 0.1, 0, 0),
                Actions.between(problem, home),
                "none",
                null,
                false,
                0,
                Map.of());
        Request request = new Request(NAME, 1, 1, Purpose.scheduled, NOW, NOW, null, problem);
        RequestParts.split(request).forEach(part -> send(Topics.RECONFIGURATION_REQUESTS, NAME, part));
        PlanParts.split(Answer.of(request, plan)).forEach(part -> send(Topics.PLANS, NAME, part));
        send(
                Topics.PLAN_UPDATES,
                NAME,
                PlanUpdate.newBuilder()
                        .setRegion(NAME)
                        .setRequestId(1)
                        .setPurpose(Purpose.scheduled)
                        .setState(PlanState.shown)
                        .setTime(NOW)
                        .setRecordedAt(NOW)
                        .setReason("A dry run applies no plan.")
                        .setViolationsBefore(0)
                        .build());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The benchmark fails if it does not find what was sent.
    private <V> void send(Topic<V> topic, String key, V value) {
        producer.send(cluster.record(topic, key, value));
    }
}

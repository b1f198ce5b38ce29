package io.reanchor.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.cli.TestCluster;
import io.reanchor.load.Feed;
import io.reanchor.load.Publisher;
import io.reanchor.load.Timing;
import io.reanchor.load.scenario.Scenario;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.serde.RecordSchemas;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Eight regions with crossing devices, on real processes. Whatever happens, every output must equal that of one
 * undisturbed stream-app. {@code -Dreanchor.faults=quick} or {@code =full} runs it; a failure keeps the logs.
 */
@EnabledIfSystemProperty(named = "reanchor.faults", matches = "quick|full")
@Tag(TestCluster.BROKER)
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class FaultTest {
    private static final boolean FULL = "full".equals(System.getProperty("reanchor.faults"));
    private static final int REGIONS = 8;
    private static final int MINUTES = FULL ? 120 : 40;
    private static final Scenario SCENARIO = new Scenario(
            Scenario.Kind.COMMUTE,
            1,
            REGIONS * (FULL ? 300 : 60),
            Duration.ofMinutes(MINUTES),
            REGIONS,
            Duration.ofMinutes(MINUTES));
    private static final Timing TIMING = Timing.flatOut(Duration.ofMinutes(1), Duration.ofSeconds(10));
    private static final long START = Scenario.START.toEpochMilli();

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    static Path folder;

    private static Infrastructure infrastructure;
    private static Map<String, List<String>> expected;

    @BeforeAll
    static void runUndisturbed() throws IOException {
        infrastructure = new Infrastructure(folder);
        expected = run("one", 1, deployment -> List.of());

        assertThat(of("qos-windows")).hasSize(REGIONS * MINUTES);
        assertThat(of("plans"))
                .hasSizeGreaterThan(REGIONS)
                .hasSameSizeAs(of("reconfiguration-requests").stream()
                        .filter(part -> part.contains("\"part\": 0,"))
                        .toList());
        assertThat(of("dead-letters")).isEmpty();
        assertThat(of("steps")).anyMatch(step -> step.contains("\"cause\": \"reanchor\""));
        long crossings = expected.keySet().stream()
                .filter(key -> key.startsWith("session-latency"))
                .collect(Collectors.groupingBy(key -> key.substring(key.indexOf('/')), Collectors.counting()))
                .values()
                .stream()
                .filter(regions -> regions > 1)
                .count();
        assertThat(crossings).isPositive();
        report(of("qos-windows").size() + " windows, " + of("plans").size() + " plans, "
                + of("steps").size() + " steps, " + crossings + " sessions cross regions");
    }

    @AfterAll
    static void stop() {
        infrastructure.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    @EnabledIfSystemProperty(named = "reanchor.faults", matches = "full")
    void moreProcessesShareTheWorkAndGiveTheSameAnswers(int apps) {
        assertExpected(run("of-" + apps, apps, deployment -> List.of()));
    }

    @Test
    void noFaultLosesRepeatsOrChangesAnAnswer() {
        assertExpected(run("faults", 2, deployment -> {
            List<Fault> faults = new ArrayList<>(List.of(
                    new Fault("kill -9 of a worker in mid-solve", killInMidSolve(deployment)),
                    new Fault(
                            "kill -9 of a stream-app, with its state deleted",
                            () -> deployment.crash(deployment.apps.get(0))),
                    new Fault("a stream-app joins", deployment::addApp),
                    new Fault(
                            "the broker restarts",
                            () -> infrastructure.restartBroker(broker -> {
                                broker.stop();
                                assertOutageShows(deployment);
                            })),
                    new Fault(
                            "the registry is away",
                            () -> loseRegistry(deployment, Duration.ofSeconds(FULL ? 35 : 5)))));
            if (FULL) {
                faults.add(new Fault("kill -9 of the broker", () -> infrastructure.restartBroker(Program::kill)));
            }
            return faults;
        }));
    }

    @Test
    @EnabledIfSystemProperty(named = "reanchor.faults", matches = "full")
    void onThreeBrokersWithThreeReplicasTheLossOfTheBusiestLeaderChangesNoAnswer() throws IOException {
        try (ThreeBrokers brokers = new ThreeBrokers(folder)) {
            Deployment single = new Deployment(infrastructure, "single", brokers.addresses, Map.of());
            single.addWorker();
            single.workers.get(0).logged("(these topics have one replica)");
            single.close();

            Map<String, String> replicated = Map.of("replication.factor", "3", "topic.min.insync.replicas", "2");
            assertExpected(run(
                    new Deployment(infrastructure, "replicated", brokers.addresses, replicated),
                    2,
                    deployment -> List.of(new Fault(
                            "kill -9 of the busiest leader", () -> brokers.killBusiestLeader(deployment.cluster)))));
        }
    }

    private record Fault(String name, Runnable action) {}

    /**
     * The log is cut into a stretch for each fault and one more. A fault strikes right after its stretch is sent, so
     * with work under way, and the regions must get through that stretch before the next is sent.
     */
    private static Map<String, List<String>> run(String name, int apps, Function<Deployment, List<Fault>> script) {
        return run(new Deployment(infrastructure, name), apps, script);
    }

    private static Map<String, List<String>> run(
            Deployment deployment, int apps, Function<Deployment, List<Fault>> script) {
        try (deployment;
                Outputs outputs = new Outputs(deployment, REGIONS)) {
            IntStream.range(0, apps).forEach(app -> deployment.addApp());
            IntStream.range(0, 2).forEach(worker -> deployment.addWorker());
            deployment.settle();
            Deque<Fault> faults = new ArrayDeque<>(script.apply(deployment));
            long stretch = MINUTES / (faults.size() + 1) * 60_000L;
            AtomicLong reached = new AtomicLong(START);
            Publisher.Progress sent = Publisher.publish(deployment.cluster, Feed.of(SCENARIO), TIMING, progress -> {
                if (!faults.isEmpty() && progress.watermarkMillis() >= reached.get() + stretch + 10_000) {
                    if (reached.get() > START) {
                        outputs.awaitWindows(reached.get() + 60_000);
                    }
                    long struck = System.nanoTime();
                    Fault fault = faults.remove();
                    fault.action().run();
                    outputs.awaitWindows(reached.addAndGet(stretch));
                    deployment.settle();
                    report(fault.name() + ": settled after " + (System.nanoTime() - struck) / 1_000_000_000 + " s");
                }
            });
            assertThat(faults).isEmpty();
            outputs.awaitWindows(TIMING.windowEnd(sent.lastMillis()));
            assertEachWorked(deployment.cluster.prefix(), deployment);
            return outputs.all(TIMING.windowEnd(sent.lastMillis()));
        }
    }

    private static void assertOutageShows(Deployment deployment) {
        for (Program service : List.of(deployment.workers.get(0), deployment.apps.get(0))) {
            await().atMost(Deployment.PATIENCE)
                    .until(() -> service.status("/readyz") == 503 && service.metric("reanchor_kafka_up") == 0);
        }
        // In the full test, for longer than it takes the stream-apps to give up their tasks.
        await().during(Duration.ofSeconds(FULL ? 70 : 0))
                .atMost(Deployment.PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .until(() ->
                        deployment.apps.stream().allMatch(app -> app.metric("reanchor_watermark_lag_seconds") > 0));
    }

    private static void assertEachWorked(String name, Deployment deployment) {
        List<Double> windows = deployment.apps.stream()
                .map(app -> app.metric("reanchor_windows_total"))
                .toList();
        List<Double> plans = deployment.workers.stream()
                .map(worker -> worker.metric("reanchor_worker_requests_total"))
                .toList();
        report(name + ": windows by stream-app " + windows + ", plans by worker " + plans);
        assertThat(windows).allMatch(count -> count > 0);
        assertThat(plans).allMatch(count -> count > 0);
    }

    /** Starts watching at once: a worker's first solve runs on a cold JVM, which leaves time to strike. */
    private static Runnable killInMidSolve(Deployment deployment) {
        Program worker = deployment.workers.remove(0);
        CompletableFuture<Void> killed = CompletableFuture.runAsync(() -> await().atMost(Deployment.PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(worker::killIfSolving));
        return () -> {
            killed.join();
            deployment.addWorker();
        };
    }

    /** Known schemas are cached, so each partition gets a harmless record whose schema no stream-app has seen. */
    private static void loseRegistry(Deployment deployment, Duration outage) {
        Cluster cluster = deployment.cluster;
        byte[] value = cluster.record(Topics.DEVICE_EVENTS, null, DeviceEvents.watermark(START))
                .value();
        ByteBuffer.wrap(value)
                .putInt(
                        1,
                        infrastructure.register(
                                RecordSchemas.text(DeviceEvent.class).replaceFirst("\"doc\":\"", "$0Reworded. ")));
        infrastructure.withoutRegistry(() -> {
            try (Producer<String, byte[]> producer = cluster.producer(Map.of())) {
                for (int partition = 0; partition < Deployment.PARTITIONS; partition++) {
                    assertThat(producer.send(
                                    new ProducerRecord<>(cluster.name(Topics.DEVICE_EVENTS), partition, null, value)))
                            .succeedsWithin(Deployment.PATIENCE);
                }
            }
            deployment.apps.get(0).logged("(Waiting for the schema registry)");
            await().during(outage).atMost(Deployment.PATIENCE).untilAsserted(deployment::assertAlive);
        });
    }

    private static void assertExpected(Map<String, List<String>> actual) {
        expected.forEach((key, records) -> assertThat(actual.get(key)).as(key).isEqualTo(records));
        assertThat(actual.keySet()).isEqualTo(expected.keySet());
    }

    private static List<String> of(String topic) {
        return expected.entrySet().stream()
                .filter(entry -> entry.getKey().startsWith(topic + " "))
                .flatMap(entry -> entry.getValue().stream())
                .toList();
    }

    private static void report(String line) {
        System.out.println(line);
    }
}

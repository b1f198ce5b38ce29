package io.reanchor.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.avro.Purpose;
import io.reanchor.cli.TestCluster;
import io.reanchor.model.Cell;
import io.reanchor.model.Demand;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.schemas.mapping.RequestParts;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.worker.Planner;
import io.reanchor.solver.worker.SolverPlanner;
import io.reanchor.solver.worker.SolverWorker;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag(TestCluster.BROKER)
class SolverWorkerTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Planner DPC = new SolverPlanner("dpc", SolveOptions.DEFAULT, Clock.systemUTC());

    private final Cluster cluster = TestCluster.withTopics(1);
    private final KafkaConsumer<String, byte[]> plans = cluster.reader(Topics.PLANS);
    private final PlanParts parts = new PlanParts();
    private final List<Answer> answers = new ArrayList<>();
    private final List<String> started = new CopyOnWriteArrayList<>();
    private final AtomicBoolean released = new AtomicBoolean();

    /** Holds on to the first request of the region "slow" until it is released or cancelled. */
    private final Planner stalling = (request, cancelled) -> {
        started.add(request.region() + request.requestId());
        while (request.region().equals("slow")
                && request.requestId() == 1
                && !released.get()
                && !cancelled.getAsBoolean()) {
            LockSupport.parkNanos(1_000_000);
        }
        return DPC.answer(request, cancelled);
    };

    @AfterEach
    void closeReader() {
        plans.close();
    }

    @Test
    void aQuickRegionOvertakesASlowOneAndIsNotAnsweredAgainAfterARestart() {
        send(request("slow", 1, Purpose.scheduled, null, 1), request("quick", 1, Purpose.scheduled, null, 8_000));
        try (SolverWorker first = start(cluster)) {
            assertThat(answered(1)).containsExactly("quick1");
            assertThat(first.ready()).isTrue();
        }
        released.set(true);
        try (SolverWorker second = start(cluster)) {
            answered(2);
            send(request("quick", 2, Purpose.scheduled, null, 1));

            assertThat(answered(3)).containsExactly("quick1", "slow1", "quick2");
            assertThat(second.failure()).isEmpty();
        }
        assertThat(started).containsOnlyOnce("quick1");
        assertThat(answers.get(0).plan().placement().sessions()).hasSize(8_000);
    }

    @Test
    void aSolveLongerThanThePollIntervalKeepsItsPartition() {
        Cluster impatient = new Cluster(
                cluster.bootstrapServers(),
                cluster.prefix(),
                Map.of("consumer.max.poll.interval.ms", "1500"),
                Map.of("schema.registry.url", TestCluster.registryUrl()));
        send(request("slow", 1, Purpose.scheduled, null, 1));
        try (SolverWorker worker = start(impatient)) {
            await().atMost(PATIENCE).until(() -> !started.isEmpty());
            await().during(Duration.ofSeconds(3)).until(worker::ready);
            released.set(true);

            assertThat(answered(1)).containsExactly("slow1");
            assertThat(started).containsExactly("slow1");
        }
    }

    @Test
    void aNewerRequestCancelsAnOlderOneButAWhatIfDoesNeither() {
        Instant deadline = Instant.now().plus(Duration.ofHours(1));
        try (SolverWorker worker = start(cluster)) {
            send(request("slow", 1, Purpose.scheduled, deadline, 1), request("slow", 2, Purpose.what_if, deadline, 1));
            assertThat(answered(1)).containsExactly("slow2");
            send(request("slow", 3, Purpose.what_if, deadline, 1), request("slow", 4, Purpose.failure, deadline, 1));
            answered(3);
            released.set(true);
            send(request("slow", 5, Purpose.scheduled, deadline, 1));

            assertThat(answered(4)).containsExactlyInAnyOrder("slow2", "slow3", "slow4", "slow5");
            assertThat(worker.failure()).isEmpty();
        }
    }

    @Test
    void garbageIsADeadLetterAndAnExpiredRequestIsAFailure() throws Exception {
        try (Producer<String, byte[]> producer = cluster.producer(Map.of())) {
            producer.send(new ProducerRecord<>(cluster.name(Topics.RECONFIGURATION_REQUESTS), "x", new byte[] {9}))
                    .get();
        }
        send(request("late", 1, Purpose.scheduled, Instant.EPOCH, 1));
        try (SolverWorker worker = start(cluster);
                KafkaConsumer<String, byte[]> letters = cluster.reader(Topics.DEAD_LETTERS)) {
            answered(1);

            assertThat(answers.get(0).failure()).contains("deadline");
            assertThat(letters.poll(PATIENCE))
                    .extracting(
                            record -> cluster.value(Topics.DEAD_LETTERS, record).getValue())
                    .containsExactly(ByteBuffer.wrap(new byte[] {9}));
            assertThat(worker.failure()).isEmpty();
        }
    }

    @Test
    void aRequestThatIsNeverCompletedFailsWhenAnotherFollows() throws Exception {
        Request large = request("cut", 1, Purpose.scheduled, null, 8_000);
        try (Producer<String, byte[]> producer = cluster.producer(Map.of())) {
            var first = RequestParts.split(large).get(0);
            producer.send(cluster.record(Topics.RECONFIGURATION_REQUESTS, "cut", first))
                    .get();
        }
        send(request("whole", 1, Purpose.scheduled, null, 1));
        try (SolverWorker worker = start(cluster)) {
            assertThat(answered(2)).containsExactly("cut1", "whole1");
            assertThat(answers.get(0).failure()).contains("parts are missing");
            assertThat(worker.failure()).isEmpty();
        }
    }

    private SolverWorker start(Cluster on) {
        return SolverWorker.start(on, stalling, 2, new SimpleMeterRegistry());
    }

    private List<String> answered(int count) {
        await().atMost(PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> {
                    plans.poll(Duration.ofMillis(50))
                            .forEach(record -> parts.add(cluster.value(Topics.PLANS, record))
                                    .ifPresent(answers::add));
                    return answers.size() >= count;
                });
        return answers.stream()
                .map(answer -> answer.region() + answer.requestId())
                .toList();
    }

    private void send(Request... requests) {
        try (Producer<String, byte[]> producer = cluster.producer(Map.of())) {
            List<Future<?>> sent = new ArrayList<>();
            for (Request request : requests) {
                RequestParts.split(request)
                        .forEach(part -> sent.add(producer.send(
                                cluster.record(Topics.RECONFIGURATION_REQUESTS, request.region(), part))));
            }
            assertThat(sent).allSatisfy(future -> assertThat(future).succeedsWithin(PATIENCE));
        }
    }

    private static Request request(String region, long id, Purpose purpose, Instant deadline, int sessions) {
        Network network = new Network(
                region,
                500_000,
                100_000,
                1,
                List.of(Role.of("psa", 2_000_000, 50_000)),
                List.of(),
                List.of(Site.of("site", null, 40_000_000)),
                List.of(Cell.of("cell", null)),
                List.of(new Link("cell", "site", 10_000, 10_000_000)));
        List<Session> list = IntStream.range(0, sessions)
                .mapToObj(
                        i -> new Session("s" + i, "d" + i, "cell", Demand.of("direct", 1_000, 10, 950_000), List.of()))
                .toList();
        return new Request(
                region,
                id,
                1,
                purpose,
                Instant.EPOCH,
                Instant.now(),
                deadline,
                new Problem(network, Weights.SET_2, List.of(), list));
    }
}

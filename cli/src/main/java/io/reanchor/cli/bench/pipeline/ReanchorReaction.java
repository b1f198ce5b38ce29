package io.reanchor.cli.bench.pipeline;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.NetworkPart;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.StepCause;
import io.reanchor.cli.replay.Services;
import io.reanchor.cli.replay.Stage;
import io.reanchor.model.Event;
import io.reanchor.model.Problem;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.region.LatencyDetail;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;

/**
 * The time from sending a handover to reading its re-anchoring on the topic, under the live clock with the default
 * grace. Events are sent in real time and dated by the wall clock, with no watermarks, as a core's would be.
 */
final class ReanchorReaction {
    private static final int PARTITIONS = 2;
    private static final long WARM_UP_MILLIS = 10_000;
    private static final long TIMED_MILLIS = 20_000;

    private final Cluster cluster;
    private final Producer<String, byte[]> producer;

    private ReanchorReaction(Cluster cluster, Producer<String, byte[]> producer) {
        this.cluster = cluster;
        this.producer = producer;
    }

    static List<String> measure(Cluster brokers, int sessions) throws InterruptedException {
        SyntheticLoad load = new SyntheticLoad(sessions, null, true);
        StreamSettings replay = SyntheticLoad.unplanned(LatencyDetail.ALL, true);
        StreamSettings live =
                replay.withRegion(replay.region().live(replay.region().deadlineMillis()));
        try (Stage stage = Stage.on(brokers, PARTITIONS);
                Services services = new Services(stage, live, Reaction.DPC, 1, new SimpleMeterRegistry());
                Producer<String, byte[]> producer = stage.cluster().producer(Map.of("linger.ms", 0))) {
            while (!services.ready()) {
                services.check();
                Thread.sleep(50);
            }
            ReanchorReaction run = new ReanchorReaction(stage.cluster(), producer);
            run.open(load.start());
            long grace = live.device().graceMillis();
            return List.of(
                    "| to its re-anchoring on the topic, from | re-anchorings | median | p99 | worst |",
                    "|---|--:|--:|--:|--:|",
                    Reaction.row(
                            "a handover, less the grace of " + grace / 1_000 + " s", run.play(load.events(), grace)));
        }
    }

    private void open(Problem start) {
        long now = System.currentTimeMillis();
        for (NetworkPart part : NetworkParts.split(new NetworkVersion(1, null, start.network(), start.instances()))) {
            IntStream.range(0, PARTITIONS).forEach(partition -> send(partition, null, DeviceEvents.network(now, part)));
        }
        start.sessions()
                .forEach(session -> send(new Event.Opened(
                        now, session.device(), session.id(), session.cell(), session.demand(), session.instances())));
        producer.flush();
    }

    private List<Long> play(Iterator<Event> events, long graceMillis) {
        List<Long> millis = new ArrayList<>();
        long began = System.currentTimeMillis();
        long timedFrom = began + WARM_UP_MILLIS;
        long timedUntil = timedFrom + TIMED_MILLIS;
        Event next = events.next();
        try (KafkaConsumer<String, byte[]> reader = cluster.reader(Topics.STEPS)) {
            // It ends at the first re-anchoring after the timed stretch, so that a slow one is not left out.
            for (long newest = 0; newest < timedUntil && System.currentTimeMillis() < timedUntil + 3 * graceMillis; ) {
                for (long now = System.currentTimeMillis();
                        next.timeMillis() - SyntheticLoad.START_MILLIS <= now - began;
                        next = events.next()) {
                    if (next instanceof Event.Moved moved) {
                        send(new Event.Moved(now, moved.device(), moved.cell()));
                    }
                }
                for (ConsumerRecord<String, byte[]> record : reader.poll(Duration.ofMillis(2))) {
                    OrderedStep step = cluster.value(Topics.STEPS, record);
                    newest = step.getTime().toEpochMilli();
                    if (step.getCause() == StepCause.reanchor && newest >= timedFrom && newest < timedUntil) {
                        millis.add(System.currentTimeMillis() - newest - graceMillis);
                    }
                }
            }
        }
        return millis;
    }

    private void send(Event event) {
        send(null, event.device(), DeviceEvents.of(event));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A lost handover brings no re-anchoring, and so no wrong time.
    private void send(@Nullable Integer partition, @Nullable String key, DeviceEvent event) {
        producer.send(cluster.record(Topics.DEVICE_EVENTS, partition, key, event));
    }
}

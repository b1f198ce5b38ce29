package io.reanchor.cli.faults;

import static org.awaitility.Awaitility.await;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.cli.history.Scan;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** Follows a deployment's progress, and in the end gives all that it has published. */
final class Outputs implements AutoCloseable {
    private static final List<Topic<? extends GenericRecord>> COMPARED = List.of(
            Topics.QOS_WINDOWS,
            Topics.RECONFIGURATION_REQUESTS,
            Topics.PLANS,
            Topics.PLAN_UPDATES,
            Topics.ACTIONS,
            Topics.STEPS,
            Topics.SESSION_LATENCY,
            Topics.DEAD_LETTERS);
    private static final List<String> WALL_CLOCK_FIELDS = List.of("requestedAt", "recordedAt", "solveMillis");

    private final Deployment deployment;
    private final Cluster cluster;
    private final int regions;
    private final KafkaConsumer<String, byte[]> reader;
    private final Map<String, Long> closedUntil = new HashMap<>();
    private final Map<String, Long> asked = new HashMap<>();
    private final Map<String, Long> settled = new HashMap<>();

    Outputs(Deployment deployment, int regions) {
        this.deployment = deployment;
        this.regions = regions;
        cluster = deployment.cluster;
        reader = cluster.reader(Topics.QOS_WINDOWS, Topics.PLAN_UPDATES);
    }

    /** Waits until every region has closed the windows up to this time. */
    void awaitWindows(long endMillis) {
        follow(() -> closedUntil.size() == regions && Collections.min(closedUntil.values()) >= endMillis);
    }

    /** By topic and key, the records in order, less what a wall clock decides. */
    Map<String, List<String>> all(long endMillis) {
        awaitWindows(endMillis);
        follow(() -> settled.equals(asked));
        deployment.apps.forEach(Program::stop);
        Map<String, List<String>> records = new TreeMap<>();
        for (Topic<? extends GenericRecord> topic : COMPARED) {
            Scan.forEach(cluster, topic, (record, value) -> {
                WALL_CLOCK_FIELDS.stream()
                        .filter(value::hasField)
                        .forEach(field -> value.put(field, field.endsWith("At") ? Instant.EPOCH : (Object) 0.0));
                records.computeIfAbsent(topic.name() + " " + record.key(), key -> new ArrayList<>())
                        .add(value.toString());
            });
        }
        return records;
    }

    private void follow(BooleanSupplier done) {
        await().atMost(Deployment.PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(5))
                .failFast(deployment::assertAlive)
                .until(() -> {
                    reader.poll(Duration.ofMillis(50)).forEach(record -> {
                        if (record.topic().equals(cluster.name(Topics.QOS_WINDOWS))) {
                            QosWindow window = cluster.value(Topics.QOS_WINDOWS, record);
                            closedUntil.put(
                                    window.getRegion(), window.getWindowEnd().toEpochMilli());
                            if (window.getRequestId() != null) {
                                asked.put(window.getRegion(), window.getRequestId());
                            }
                        } else {
                            PlanUpdate update = cluster.value(Topics.PLAN_UPDATES, record);
                            if (update.getState() != PlanState.requested) {
                                settled.put(update.getRegion(), update.getRequestId());
                            }
                        }
                    });
                    return done.getAsBoolean();
                });
    }

    @Override
    public void close() {
        reader.close();
    }
}

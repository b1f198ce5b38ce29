package io.reanchor.cli.bench.pipeline;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.cli.replay.Services;
import io.reanchor.cli.replay.Stage;
import io.reanchor.model.Event;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.stream.StreamApp;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.region.LatencyDetail;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/**
 * Events a second, on one partition and one stream thread. A topology first takes the start placement. The events are
 * then written in one transaction, and the time runs from its commit until the topology has committed its last output.
 */
final class Throughput {
    private final Cluster brokers;
    private final int events;
    private final int rounds;
    private long reanchorings;

    private interface Run {
        double eventsPerSecond() throws InterruptedException, ExecutionException;
    }

    Throughput(Cluster brokers, int events, int rounds) {
        this.brokers = brokers;
        this.events = events;
        this.rounds = rounds;
    }

    List<String> againstPassThrough(int sessions) throws InterruptedException, ExecutionException {
        SyntheticLoad workload = new SyntheticLoad(sessions, null);
        Iterable<Event> log = workload.recorded(events);
        Map<String, Run> runs = new LinkedHashMap<>();
        runs.put("pass-through", () -> passThrough(workload, log));
        for (LatencyDetail detail : List.of(LatencyDetail.VIOLATIONS, LatencyDetail.ALL)) {
            runs.put(
                    "`--session-latency " + detail.name().toLowerCase(Locale.ROOT) + "`",
                    () -> whole(workload, log, SyntheticLoad.unplanned(detail, false)));
        }
        return table("topology", runs);
    }

    List<String> withAndWithoutReanchoring(int sessions) throws InterruptedException, ExecutionException {
        SyntheticLoad workload = new SyntheticLoad(sessions, null, true);
        Iterable<Event> log = workload.recorded(events);
        Map<String, Run> runs = new LinkedHashMap<>();
        runs.put("without `--reanchor`", () -> whole(workload, log, SyntheticLoad.unplanned(LatencyDetail.ALL, false)));
        runs.put("with `--reanchor`", () -> whole(workload, log, SyntheticLoad.unplanned(LatencyDetail.ALL, true)));
        return table("topology", runs);
    }

    List<String> atSizes(boolean reanchor, int... sizes) throws InterruptedException, ExecutionException {
        Map<String, Run> runs = new LinkedHashMap<>();
        for (int sessions : sizes) {
            SyntheticLoad workload = new SyntheticLoad(sessions, null, reanchor);
            Iterable<Event> log = workload.recorded(events);
            runs.put(
                    String.format(Locale.ROOT, "%,d", sessions),
                    () -> whole(workload, log, SyntheticLoad.unplanned(LatencyDetail.VIOLATIONS, reanchor)));
        }
        return table("sessions", runs);
    }

    /** The runs take turns, after one round that only warms up. */
    private List<String> table(String heading, Map<String, Run> runs) throws InterruptedException, ExecutionException {
        Map<String, List<Double>> rates = new LinkedHashMap<>();
        for (int round = 0; round <= rounds; round++) {
            for (Map.Entry<String, Run> run : runs.entrySet()) {
                double rate = run.getValue().eventsPerSecond();
                if (round > 0) {
                    rates.computeIfAbsent(run.getKey(), name -> new ArrayList<>())
                            .add(rate);
                }
            }
        }
        rates.values().forEach(Collections::sort);
        double first = median(rates.values().iterator().next());
        List<String> lines = new ArrayList<>(List.of(
                "| " + heading + " | events/s | range | µs an event | against the first row |",
                "|---|--:|--:|--:|--:|"));
        rates.forEach((name, each) -> {
            double median = median(each);
            lines.add(String.format(
                    Locale.ROOT,
                    "| %s | %,.0f | %,.0f to %,.0f | %.2f | %.0f %% |",
                    name,
                    median,
                    each.get(0),
                    each.get(rounds - 1),
                    1e6 / median,
                    100 * median / first));
        });
        if (reanchorings > 0) {
            lines.addAll(List.of("", String.format(Locale.ROOT, "A run made up to %,d re-anchorings.", reanchorings)));
        }
        return lines;
    }

    private static double median(List<Double> sorted) {
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    private double whole(SyntheticLoad workload, Iterable<Event> log, StreamSettings settings) {
        try (Stage stage = Stage.on(brokers, 1);
                Services services = new Services(stage, settings, Reaction.DPC, 1, new SimpleMeterRegistry());
                SyntheticLoad.Sender sender = workload.sender(stage.cluster(), log.iterator());
                WindowWatch windows = new WindowWatch(stage.cluster())) {
            windows.await(sender.sendStart(), services);
            long before = windows.events();
            long end = sender.stage(events);
            long started = System.nanoTime();
            sender.commit();
            windows.await(end, services);
            double rate = events * 1e9 / (System.nanoTime() - started);
            if (windows.events() - before != events) {
                throw new IllegalStateException(
                        "the windows count " + (windows.events() - before) + " of " + events + " events");
            }
            reanchorings = Math.max(reanchorings, windows.reanchorings());
            return rate;
        }
    }

    /** Copies bytes to another topic, exactly once and under the stream-app's own settings. */
    private double passThrough(SyntheticLoad workload, Iterable<Event> log)
            throws InterruptedException, ExecutionException {
        try (Stage stage = Stage.on(brokers, 1);
                Admin admin = stage.cluster().admin();
                SyntheticLoad.Sender sender = workload.sender(stage.cluster(), log.iterator())) {
            Cluster cluster = stage.cluster();
            StreamsBuilder builder = new StreamsBuilder();
            builder.stream(cluster.name(Topics.DEVICE_EVENTS), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                    .to(cluster.name(Topics.REGION_INPUTS), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
            String group = cluster.groupId("pass-through");
            try (KafkaStreams streams =
                    new KafkaStreams(builder.build(), StreamApp.config(cluster, group, 1, stage.stateDir()))) {
                streams.start();
                TopicPartition input = new TopicPartition(cluster.name(Topics.DEVICE_EVENTS), 0);
                sender.sendStart();
                awaitCommitted(admin, group, input, streams);
                sender.stage(events);
                long started = System.nanoTime();
                sender.commit();
                awaitCommitted(admin, group, input, streams);
                return events * 1e9 / (System.nanoTime() - started);
            }
        }
    }

    /** Waits until the group has committed all of the partition but the marker that ends its last transaction. */
    private static void awaitCommitted(Admin admin, String group, TopicPartition input, KafkaStreams streams)
            throws InterruptedException, ExecutionException {
        long end = admin.listOffsets(Map.of(input, OffsetSpec.latest()))
                        .partitionResult(input)
                        .get()
                        .offset()
                - 1;
        while (streams.state().isRunningOrRebalancing()) {
            OffsetAndMetadata committed = admin.listConsumerGroupOffsets(group)
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .get(input);
            if (committed != null && committed.offset() >= end) {
                return;
            }
            Thread.sleep(20);
        }
        throw new IllegalStateException("the pass-through topology stopped");
    }
}

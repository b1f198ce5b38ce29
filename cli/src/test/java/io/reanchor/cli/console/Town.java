package io.reanchor.cli.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.cli.TestCluster;
import io.reanchor.console.ConsoleService;
import io.reanchor.console.http.Listener;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.view.Json;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Units;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.worker.SolverPlanner;
import io.reanchor.solver.worker.SolverWorker;
import io.reanchor.stream.StreamApp;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.region.RegionSettings;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;

/**
 * The live pipeline and a console on a real broker, with one small region whose clock the test moves. Its 40 sessions
 * start in the west, and from the east only the two eastern sites are within their budget.
 */
final class Town implements AutoCloseable {
    static final String WEST = "=1+1";
    static final String EAST = "<img src=x onerror=alert(1)>";
    static final String REGION = "regions/town";
    static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final Instant START = Instant.parse("2026-01-05T08:00:00Z");
    private static final int SESSIONS = 40;
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final String NETWORK = """
            {"name": "town", "ranRttUs": 500, "dataNetworkUs": 100, "roles": {"psa": {"cpu": 2, "processingUs": 50}},
             "sites": [{"id": "%1$s", "x": 0, "y": 0, "cpu": 8}, {"id": "%2$s", "x": 3000, "y": 0, "cpu": 8},
                       {"id": "spare", "x": 3000, "y": 900, "cpu": 8}],
             "cells": [{"id": "west", "x": -300, "y": 400, "ncgi": "208-95-000000001"}, {"id": "east", "x": 3400, "y": 400}],
             "links": [{"a": "west", "b": "%1$s", "delayUs": 10, "mbps": 10000}, {"a": "east", "b": "%2$s", "delayUs": 10, "mbps": 10000},
                       {"a": "%1$s", "b": "%2$s", "delayUs": 60, "mbps": 10000}, {"a": "%2$s", "b": "spare", "delayUs": 10, "mbps": 10000}]}""".formatted(WEST, EAST);

    final Cluster cluster = TestCluster.withTopics(1);
    private final Producer<String, byte[]> producer = cluster.producer(Map.of());
    private final StreamApp app;
    private final SolverWorker worker;
    private ConsoleService console;
    private Instant now = START;

    /** Starts with the network alone. */
    Town(Path state, StreamSettings settings) {
        app = new StreamApp(cluster, settings, 1, state, new SimpleMeterRegistry());
        app.start();
        worker = SolverWorker.start(
                cluster,
                new SolverPlanner("dpc", SolveOptions.DEFAULT, Clock.systemUTC()),
                1,
                new SimpleMeterRegistry());
        console = ConsoleService.start(cluster, Listener.local(), IngestRules.DEFAULT, null);
        publish(NETWORK);
    }

    private void publish(String network) {
        NetworkParts.split(new NetworkVersion(1, null, NetworkFile.parse(network, "town"), List.of()))
                .forEach(part -> send(DeviceEvents.network(now.toEpochMilli(), part)));
    }

    /** Adds a region with the same layout and no sessions. */
    void addRegion(String name) {
        publish(NETWORK.replace("town", name)
                .replaceAll("west|east", name + "-$0")
                .replace("208-95", "208-96"));
        pass(1);
    }

    /** Starts with every session placed in the west. Only the test's watermarks move time. */
    static Town settled(Path state) {
        RegionSettings region = RegionSettings.DEFAULTS
                .withPolicy(PolicySettings.DEFAULTS.withScheduler(Scheduler.REACTIVE))
                .live(PATIENCE.toMillis());
        Town town = new Town(
                state,
                new StreamSettings(
                        DeviceSettings.DEFAULTS, region, Duration.ofHours(1).toMillis(), List.of()));
        town.send(DeviceEvents.watermark(START.toEpochMilli()));
        Demand demand = Demand.of("direct", Units.microCpu(0.05), Units.kbps(10), Units.nanos(800));
        IntStream.range(0, SESSIONS)
                .forEach(i -> town.send(
                        DeviceEvents.of(new Event.Opened(START.toEpochMilli(), "d" + i, "s" + i, "west", demand))));
        town.pass(1);
        town.until(REGION + "/plans/1", plan -> plan.at("/plan/state").asText().equals("applied"));
        town.pass(2);
        return town;
    }

    void send(DeviceEvent event) {
        assertThat(producer.send(cluster.record(Topics.DEVICE_EVENTS, event.getDevice(), event)))
                .succeedsWithin(PATIENCE);
    }

    <V> void send(Topic<V> topic, V value) {
        assertThat(producer.send(cluster.record(topic, "town", value))).succeedsWithin(PATIENCE);
    }

    /** Closes so many windows, and waits until the console shows the last. */
    void pass(int minutes) {
        now = now.plus(Duration.ofMinutes(minutes));
        send(DeviceEvents.watermark(now.plusSeconds(10).toEpochMilli()));
        until(
                REGION + "/windows?limit=1",
                windows -> windows.at("/0/windowEnd").asText().equals(now.toString()));
    }

    /** Hands the first devices over, and closes the window. */
    void move(int devices, String cell) {
        IntStream.range(0, devices)
                .forEach(i ->
                        send(DeviceEvents.of(new Event.Moved(now.plusSeconds(20).toEpochMilli(), "d" + i, cell))));
        pass(1);
    }

    long waitingPlan() {
        return until(REGION, region -> region.at("/openPlan/state").asText().equals("waiting"))
                .at("/openPlan/id")
                .asLong();
    }

    void restartConsole() {
        console.close();
        console = ConsoleService.start(cluster, Listener.local(), IngestRules.DEFAULT, null);
        await().atMost(PATIENCE).until(console::ready);
    }

    String url() {
        return console.url();
    }

    JsonNode until(String path, Predicate<JsonNode> condition) {
        return await().atMost(PATIENCE).until(() -> new ObjectMapper().readTree(text(path)), condition);
    }

    JsonNode get(String path) {
        return until(path, any -> true);
    }

    String text(String path) {
        return call(request(path)).body();
    }

    HttpResponse<String> post(String path, String body) {
        return call(request(path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    /** Gives a command that must be accepted. */
    void command(Map<String, Object> fields) {
        HttpResponse<String> response = post(REGION + "/commands", Json.text(fields));
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(url() + "/api/v1/" + path)).version(HttpClient.Version.HTTP_1_1);
    }

    private static HttpResponse<String> call(HttpRequest.Builder request) {
        return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    @Override
    public void close() {
        console.close();
        worker.close();
        app.close();
        producer.close();
    }
}

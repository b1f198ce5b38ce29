package io.reanchor.console.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.console.Records;
import io.reanchor.console.board.Board;
import io.reanchor.console.board.PlanArchive;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.kafka.Outbox;
import io.reanchor.console.view.Json;
import io.reanchor.model.Network;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The real server on a loopback port, with records handed to its board and a producer that keeps what it is sent. */
final class Desk implements AutoCloseable {
    static final String NETWORK = """
            {"name": "town", "ranRttUs": 500, "dataNetworkUs": 100,
             "roles": {"psa": {"cpu": 2, "processingUs": 50}, "mi-upf": {"cpu": 2, "processingUs": 30}},
             "sites": [{"id": "a", "cpu": 8}, {"id": "b", "cpu": 8}, {"id": "c", "cpu": 8}],
             "cells": [{"id": "north", "ncgi": "208-95-000e00000"}, {"id": "south", "ncgi": "001010000000A1"},
                       {"id": "000000010"}, {"id": "lte", "ncgi": "00abcde"}],
             "links": [{"a": "north", "b": "a", "delayUs": 10, "mbps": 1000}, {"a": "south", "b": "c", "delayUs": 10, "mbps": 1000},
                       {"a": "000000010", "b": "c", "delayUs": 10, "mbps": 1000}, {"a": "lte", "b": "c", "delayUs": 10, "mbps": 1000},
                       {"a": "a", "b": "b", "delayUs": 20, "mbps": 1000}, {"a": "b", "b": "c", "delayUs": 40, "mbps": 1000}]}""";

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    record Reply(int status, String type, String body) {
        JsonNode json() {
            try {
                return new ObjectMapper().readTree(body);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        String detail() {
            return json().path("detail").asText();
        }
    }

    final MockProducer<String, byte[]> producer =
            new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
    private final Cluster cluster = Cluster.of("127.0.0.1:0", "mock://");
    private final Board board = new Board();
    private final ApiServer server;

    Desk(Listener listener, IngestRules rules) {
        Health health = new Health(true, true, true, null, Records.START);
        server = ApiServer.start(
                listener,
                new Api(
                        board,
                        new PlanArchive(cluster),
                        new Outbox(cluster, producer),
                        rules,
                        () -> health,
                        Clock.systemUTC()));
        addRegion("town");
    }

    Desk() {
        this(Listener.local(), IngestRules.DEFAULT);
    }

    void addRegion(String name) {
        Network network = NetworkFile.parse(NETWORK.replace("\"town\"", Json.text(name)), name);
        NetworkParts.split(new NetworkVersion(1, null, network, List.of()))
                .forEach(part -> give(Topics.NETWORKS, part));
    }

    <V> void give(Topic<V> topic, V value) {
        board.feeds().stream()
                .flatMap(List::stream)
                .filter(feed -> feed.topic().equals(topic))
                .forEach(feed -> feed.take(cluster, asRead(cluster.record(topic, "", value))));
    }

    <V> List<V> sent(Topic<V> topic) {
        return producer.history().stream()
                .filter(record -> record.topic().equals(topic.name()))
                .map(record -> cluster.value(topic, asRead(record)))
                .toList();
    }

    private static ConsumerRecord<String, byte[]> asRead(ProducerRecord<String, byte[]> record) {
        return new ConsumerRecord<>(record.topic(), 0, 0, record.key(), record.value());
    }

    URI uri(String path) {
        return URI.create(server.url() + (path.startsWith("/") ? path : "/api/v1/" + path));
    }

    Reply get(String path, String... headers) {
        return send(HttpRequest.newBuilder(uri(path)), headers);
    }

    Reply post(String path, String body, String... headers) {
        return post(path, HttpRequest.BodyPublishers.ofString(body), headers);
    }

    Reply post(String path, HttpRequest.BodyPublisher body, String... headers) {
        return send(
                HttpRequest.newBuilder(uri(path))
                        .header("Content-Type", "application/json")
                        .POST(body),
                headers);
    }

    private static Reply send(HttpRequest.Builder request, String... headers) {
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        HttpResponse<String> response = HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Reply(
                response.statusCode(),
                response.headers().firstValue("Content-Type").orElse(""),
                response.body());
    }

    @Override
    public void close() {
        server.close();
    }
}

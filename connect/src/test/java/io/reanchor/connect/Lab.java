package io.reanchor.connect;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.model.Network;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The sources of one file, on a clock that the test moves, with a small network and an outbox that keeps all. */
final class Lab implements Outbox {
    static final long START = Instant.parse("2026-01-05T08:00:00Z").toEpochMilli();
    static final Network NETWORK = NetworkFile.parse("""
            {"name": "lab", "ranRttUs": 500, "dataNetworkUs": 100, "roles": {"psa": {"cpu": 2, "processingUs": 50}},
             "sites": [{"id": "west", "cpu": 8}, {"id": "east", "cpu": 8}],
             "cells": [{"id": "north", "ncgi": "999-70-000190001"}, {"id": "000000020"}],
             "links": [{"a": "north", "b": "west", "delayUs": 1000, "mbps": 1000}, {"a": "000000020", "b": "east", "delayUs": 10, "mbps": 1000},
                       {"a": "west", "b": "east", "delayUs": 1000, "mbps": 1000}]}""", "lab");

    final List<Source> sources;
    final List<Object> sent = new ArrayList<>();
    long nowMillis = START;
    Regions regions = Regions.of(List.of(NETWORK));
    Findings findings;

    Lab(Path folder, String yaml) throws IOException {
        this(folder, yaml, IngestRules.DEFAULT);
    }

    Lab(Path folder, String yaml, IngestRules rules) throws IOException {
        InstantSource time = () -> Instant.ofEpochMilli(nowMillis);
        ConnectFile file = ConnectFile.read(
                Files.writeString(folder.resolve("connect.yaml"), yaml),
                rules,
                "the token",
                time.withZone(ZoneOffset.UTC));
        sources = Stream.concat(file.network.stream(), file.core.stream()).toList();
    }

    /** Returns the failures, joined. */
    String poll() {
        findings = new Findings();
        StringJoiner failures = new StringJoiner("\n");
        for (Source source : sources) {
            try {
                source.poll(regions, this, findings);
            } catch (IOException e) {
                failures.add(e.getMessage());
            }
        }
        return failures.toString();
    }

    @Override
    public <V> void add(Topic<V> topic, String key, V value) {
        if (topic.equals(Topics.COMMANDS)) {
            sent.add(value);
        } else if (topic.equals(Topics.DEVICE_EVENTS)) {
            sent.add(DeviceEvents.toEvent((DeviceEvent) value));
        }
    }

    /** Those since the last call. */
    <T> List<T> take(Class<T> type) {
        List<T> taken = sent.stream().filter(type::isInstance).map(type::cast).toList();
        sent.removeIf(type::isInstance);
        return taken;
    }
}

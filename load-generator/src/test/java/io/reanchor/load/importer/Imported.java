package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.Event;
import io.reanchor.model.file.EventLog;
import io.reanchor.model.file.NetworkFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An import's outcome, with small inputs to make one from. Cells are 0.01 degrees of latitude apart: 1,112 m. */
record Imported(Importer.Report report, List<Event> events, List<String> warnings) {
    static final String CELLS = """
            cell,lat,lon
            007,41.40,2.15
            008,41.41,2.15
            Gràcia,41.42,2.15
            """;

    static final String TRACE = """
            device,time,lat,lon
            01,2026-01-05T08:00:00Z,41.4001,2.15
            Zoë,2026-01-05T08:00:00Z,41.4199,2.15
            01,2026-01-05T08:01:00Z,41.4099,2.15
            Zoë,2026-01-05T08:02:00Z,41.4101,2.15
            01,2026-01-05T08:03:00Z,41.4201,2.15
            """;

    static final List<String> STORY = List.of(
            "08:00 01 opened 007",
            "08:00 Zoë opened Gràcia",
            "08:01 01 moved 008",
            "08:02 Zoë moved 008",
            "08:03 01 moved Gràcia");

    static Imported of(Path folder, String cells, String trace, Reading reading) {
        return of(
                folder,
                new Sources(write(folder, "cells.csv", cells), write(folder, "trace", trace), null, null, null),
                reading);
    }

    static Imported of(Path folder, String cells, String trace) {
        return of(folder, cells, trace, Reading.DEFAULT);
    }

    /** A trace alone, with a grid for its cells. */
    static Imported ofTrace(Path folder, Path trace, Reading reading) {
        return of(folder, new Sources(null, trace, null, null, null), reading);
    }

    static Imported of(Path folder, Sources sources, Reading reading) {
        return of(folder, sources, reading, Design.DEFAULT);
    }

    static Imported of(Path folder, Sources sources, Reading reading, Design design) {
        List<String> warnings = new ArrayList<>();
        Path out = folder.resolve("out");
        Importer.Report report = Importer.run(sources, reading, design, SessionRules.DEFAULT, out, warnings::add);
        assertThat(NetworkFile.read(out.resolve("network.json"))).isEqualTo(report.network());
        List<Event> events = new ArrayList<>();
        try (EventLog log = EventLog.open(out.resolve("events.jsonl"))) {
            log.events(bad -> assertThat(bad).isNull()).forEachRemaining(events::add);
        }
        return new Imported(report, events, warnings);
    }

    /** Null for no text. */
    static Path write(Path folder, String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return text == null ? null : Files.writeString(folder.resolve(name), text);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static Reading columns(String... pairs) {
        Map<String, String> columns = Stream.of(pairs)
                .collect(Collectors.toMap(pair -> pair.split("=", 2)[0], pair -> pair.split("=", 2)[1]));
        return new Reading(columns, null, null, null, null, Reading.DEFAULT.start());
    }

    String assumed() {
        return String.join("\n", report.assumptions());
    }

    List<String> story() {
        return events.stream()
                .map(event -> LocalTime.ofInstant(Instant.ofEpochMilli(event.timeMillis()), ZoneOffset.UTC) + " "
                        + event.device()
                        + (event instanceof Event.Opened opened
                                ? " opened " + opened.cell()
                                : event instanceof Event.Moved moved ? " moved " + moved.cell() : " closed"))
                .toList();
    }
}

package io.reanchor.cli.history;

import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.Weights;
import io.reanchor.model.file.EventJson;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.model.file.ProblemFile;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sorts a range's arrivals into a log and the files that a replay of it needs. */
final class Recording {
    private final Map<String, NetworkVersion> first = new LinkedHashMap<>();
    private final Map<String, Network> newest = new HashMap<>();
    private final List<NetworkVersion> later = new ArrayList<>();
    private final List<Session> startSessions = new ArrayList<>();
    private long events;

    /** Writes the event, if it is one for the log. */
    void take(Arrival arrival, Writer log) {
        if (arrival instanceof Arrival.OfNetwork network) {
            NetworkVersion version = network.version();
            Network before = newest.put(version.network().name(), version.network());
            if (before == null || events + startSessions.size() == 0) {
                first.put(version.network().name(), version);
            } else if (!before.equals(version.network())) {
                later.add(version);
            }
            return;
        }
        Event event = ((Arrival.OfEvent) arrival).event();
        NetworkVersion start = start();
        Instant starts = start == null ? null : start.effectiveAt();
        if (starts != null
                && event instanceof Event.Opened opened
                && opened.cell() != null
                && opened.timeMillis() < starts.toEpochMilli()) {
            startSessions.add(
                    new Session(opened.session(), opened.device(), opened.cell(), opened.demand(), opened.instances()));
            return;
        }
        try {
            log.append(EventJson.format(event)).append('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        events++;
    }

    long events() {
        return events;
    }

    /** Writes the networks or the start, and returns the flags that give them to a replay. */
    List<String> writeNetworks(Path out) {
        NetworkVersion start = start();
        if (start != null) {
            Path file = out.resolve("start.json");
            ProblemFile.write(new Problem(start.network(), Weights.SET_2, start.instances(), startSessions), file);
            return List.of("--start " + file);
        }
        List<String> flags = new ArrayList<>();
        for (NetworkVersion version : first.values()) {
            Path file = out.resolve(first.size() == 1 ? "network.json" : "network-" + (flags.size() + 1) + ".json");
            NetworkFile.write(version.network(), file);
            flags.add("--network " + file);
        }
        return flags;
    }

    /** Writes the versions that came during the range, and says what each is. */
    List<String> writeChanges(Path out) {
        List<String> lines = new ArrayList<>();
        for (NetworkVersion version : later) {
            Path file = out.resolve("network-change-" + (lines.size() + 1) + ".json");
            NetworkFile.write(version.network(), file);
            lines.add(file + ": " + version.network().name() + " from " + version.effectiveAt());
        }
        return lines;
    }

    /** The one region's network, if it came with a placement. */
    private @Nullable NetworkVersion start() {
        NetworkVersion only = first.size() == 1 ? first.values().iterator().next() : null;
        return only == null || only.instances().isEmpty() ? null : only;
    }
}

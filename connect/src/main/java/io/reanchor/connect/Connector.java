package io.reanchor.connect;

import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.model.Network;
import io.reanchor.schemas.Cluster;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Watches the sources that a YAML file names, and tells the regions what they say. */
public final class Connector implements AutoCloseable {
    private final ConnectFile file;
    private final Clock clock = Clock.systemUTC();
    private final List<Poller> pollers = new ArrayList<>();
    private @Nullable NetworkFeed networks;

    /**
     * Reads the file, and does no more.
     *
     * @param ingestToken what a core must add to its notifications for the console to take them
     */
    public Connector(Path file, IngestRules rules, @Nullable String ingestToken) {
        this.file = ConnectFile.read(file, rules, ingestToken, clock);
    }

    /** Starts to poll in the background. The topics must exist. */
    public void start(Cluster cluster, MeterRegistry meters) {
        NetworkFeed feed = new NetworkFeed(cluster);
        networks = feed;
        BiConsumer<String, List<Source>> start = (kind, sources) -> {
            Map<Source, SourceHealth> watched = new LinkedHashMap<>();
            sources.forEach(source -> watched.put(source, new SourceHealth(file.name, source.name(), meters, clock)));
            if (!watched.isEmpty()) {
                pollers.add(
                        new Poller(cluster, "connect-" + kind + "-" + file.name, feed, file.intervalMillis, watched));
            }
        };
        start.accept("network", file.network);
        start.accept("core", file.core);
    }

    /** Polls each source once, changes nothing, and prints what it found. Returns whether all answered and all matched. */
    public boolean check(List<Network> against, PrintWriter out) {
        Regions regions = Regions.of(against);
        boolean clean = true;
        for (Source source :
                Stream.concat(file.network.stream(), file.core.stream()).toList()) {
            Findings findings = new Findings();
            String failure = null;
            try {
                source.check(regions, findings);
            } catch (IOException e) {
                failure = e.getMessage();
            }
            source.close();
            out.println(source.name());
            findings.lines().forEach(line -> out.println("  " + line));
            if (failure != null) {
                out.println("  Failed: " + failure);
            }
            clean &= failure == null && findings.unmatched().isEmpty();
        }
        out.flush();
        return clean;
    }

    /** Whether it has tried each source once. One that fails does not make it unready, since no restart would help. */
    public boolean ready() {
        return pollers.stream().allMatch(Poller::polled);
    }

    /** Why it has stopped working, if it has. */
    public Optional<Throwable> failure() {
        return pollers.stream().flatMap(poller -> poller.failure().stream()).findFirst();
    }

    /** Deletes its subscriptions. */
    @Override
    public void close() {
        pollers.forEach(Poller::stop);
        if (networks != null) {
            networks.close();
        }
    }
}

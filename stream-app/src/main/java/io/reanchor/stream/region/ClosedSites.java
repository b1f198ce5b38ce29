package io.reanchor.stream.region;

import io.reanchor.model.Network;
import io.reanchor.model.Site;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The sites where a deployment has lately failed. They keep what runs on them, and get no new instance for a while. */
final class ClosedSites {
    private static final long CLOSED_MILLIS = 600_000;

    private final Map<String, Long> untilMillis = new TreeMap<>();

    void close(String site, long nowMillis) {
        untilMillis.put(site, nowMillis + CLOSED_MILLIS);
    }

    /** Returns whether any site may take new instances again. */
    boolean reopen(long nowMillis) {
        return untilMillis.values().removeIf(until -> until <= nowMillis);
    }

    /** In order. */
    Set<String> ids() {
        return Collections.unmodifiableSet(untilMillis.keySet());
    }

    /** The usage's network, on which each closed site is full. */
    Network limit(Usage usage) {
        Network network = usage.index.network();
        return untilMillis.isEmpty()
                ? network
                : network.with(
                        network.sites().stream()
                                .map(site -> untilMillis.containsKey(site.id()) ? full(site, usage) : site)
                                .toList(),
                        network.links());
    }

    private static Site full(Site site, Usage usage) {
        long used = usage.running().stream()
                .filter(running -> running.instance.site().equals(site.id()))
                .mapToLong(running -> running.capacityMicroCpu)
                .sum();
        return site.withMicroCpu(Math.min(used, site.microCpu()));
    }

    void write(BinaryOut out) {
        out.each(untilMillis.entrySet(), site -> out.text(site.getKey()).number(site.getValue()));
    }

    void read(BinaryIn in) {
        in.each(() -> untilMillis.put(in.text(), in.number()));
    }
}

package io.reanchor.connect;

import io.reanchor.avro.Measurement;
import io.reanchor.model.Link;
import io.reanchor.model.Units;
import io.reanchor.model.internal.LinkOrSite;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the probes say of one region, and where that differs from the network in force for long enough to tell it. */
final class RegionProbes {
    private final class Probe {
        final Availability availability = new Availability(rules);
        final DelaySamples delays = new DelaySamples(rules);

        /** By Prometheus's clock. */
        long newestMillis;

        /** When a new sample last came, by the connector's. */
        long heardMillis;

        Probe(long nowMillis) {
            heardMillis = nowMillis;
        }
    }

    private final ProbeRules rules;
    private final SortedMap<LinkOrSite, Probe> probes = new TreeMap<>();

    // The network in force, with all that has been sent since: a stream-app may take long to answer.
    private final Map<LinkOrSite, Double> delayMicros = new HashMap<>();
    private final Set<LinkOrSite> down = new HashSet<>();

    /** The sites with no CPU, to which a failure makes no difference. */
    private final Set<LinkOrSite> hostingNothing = new HashSet<>();

    private long version;
    private long nextDelaysMillis;

    RegionProbes(ProbeRules rules) {
        this.rules = rules;
    }

    /** Call it first in each poll. */
    void follow(Regions.Region region, long nowMillis) {
        if (region.version() == version) {
            return;
        }
        version = region.version();
        Set<LinkOrSite> present = LinkOrSite.allIn(region.published());
        probes.keySet().retainAll(present);
        hostingNothing.clear();
        region.published().sites().stream()
                .filter(site -> site.microCpu() == 0)
                .map(LinkOrSite::of)
                .forEach(hostingNothing::add);
        down.clear();
        down.addAll(present);
        down.removeAll(hostingNothing);
        region.inForce().sites().stream()
                .filter(site -> site.microCpu() > 0)
                .map(LinkOrSite::of)
                .forEach(down::remove);
        region.inForce().links().stream().map(LinkOrSite::of).forEach(down::remove);
        delayMicros.clear();
        region.inForce().links().forEach(link -> delayMicros.put(LinkOrSite.of(link), Units.micros(link.delayNanos())));

        // Whatever an earlier run measured must be missed if its probes are gone.
        down.forEach(part -> probe(part, nowMillis));
        Set<Link> published = new HashSet<>(region.published().links());
        region.inForce().links().stream()
                .filter(link -> !published.contains(link))
                .forEach(link -> probe(LinkOrSite.of(link), nowMillis));
    }

    /** What was sent may be lost, so the next poll starts from the network in force. */
    void doubtWhatWasSent() {
        version = 0;
    }

    private Probe probe(LinkOrSite part, long nowMillis) {
        return probes.computeIfAbsent(part, added -> new Probe(nowMillis));
    }

    void result(LinkOrSite part, Prometheus.Sample sample, long nowMillis) {
        heard(part, sample, nowMillis).availability.add(sample.timeMillis(), sample.value() != 0);
    }

    void roundTrip(LinkOrSite link, Prometheus.Sample sample, long nowMillis) {
        heard(link, sample, nowMillis).delays.add(sample.timeMillis(), sample.value());
    }

    private Probe heard(LinkOrSite part, Prometheus.Sample sample, long nowMillis) {
        Probe probe = probe(part, nowMillis);
        probe.newestMillis = Math.max(probe.newestMillis, sample.timeMillis());
        probe.heardMillis = nowMillis;
        return probe;
    }

    private boolean fresh(Probe probe, long nowMillis) {
        return nowMillis - probe.heardMillis <= rules.staleAfterMillis();
    }

    Stream<LinkOrSite> stale(long nowMillis) {
        return probes.entrySet().stream()
                .filter(each -> !fresh(each.getValue(), nowMillis))
                .map(Map.Entry::getKey);
    }

    /** Whether several things are probed and none answers. That points to the prober, so no such failure counts. */
    boolean excuseIfAllFail(long nowMillis) {
        List<Availability> probed = probes.values().stream()
                .filter(probe -> fresh(probe, nowMillis) && probe.availability.probed())
                .map(probe -> probe.availability)
                .toList();
        boolean all = probed.size() > 1 && probed.stream().allMatch(Availability::lastProbeFailed);
        if (all) {
            probed.forEach(Availability::excuse);
        }
        return all;
    }

    /** The changes to send, which count as in force from now on. Delays alone go at most once in {@code changeAfter}. */
    List<Measurement> takeChanges(long nowMillis) {
        List<Measurement> changes = new ArrayList<>();
        boolean delaysDue = nowMillis >= nextDelaysMillis;
        probes.forEach((part, probe) -> {
            if (!fresh(probe, nowMillis) || hostingNothing.contains(part)) {
                return;
            }
            Double delay = probe.delays.medianMicros();
            if (probe.availability.hasFailed()) {
                probe.delays.clear();
                if (down.add(part)) {
                    probe.availability.fell();
                    changes.add(measurement(part, false, null, probe));
                }
            } else if (down.contains(part) ? probe.availability.hasRecovered() : delaysDue && hasChanged(part, probe)) {
                down.remove(part);
                if (delay != null) {
                    delayMicros.put(part, delay);
                    nextDelaysMillis = nowMillis + rules.changeAfterMillis();
                }
                changes.add(measurement(part, true, delay, probe));
            }
        });
        return changes;
    }

    private boolean hasChanged(LinkOrSite part, Probe probe) {
        Double inForce = delayMicros.get(part);
        return inForce != null && probe.delays.contradict(inForce);
    }

    /** The newest word on each link and site, jitter and all. */
    List<Measurement> latest() {
        return probes.entrySet().stream()
                .filter(each -> each.getValue().newestMillis > 0)
                .map(each -> measurement(
                        each.getKey(),
                        !each.getValue().availability.lastProbeFailed(),
                        each.getValue().delays.medianMicros(),
                        each.getValue()))
                .toList();
    }

    private static Measurement measurement(LinkOrSite part, boolean up, @Nullable Double delay, Probe probe) {
        return new Measurement(part.a(), part.b(), up, delay, Instant.ofEpochMilli(probe.newestMillis));
    }
}

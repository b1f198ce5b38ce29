package io.reanchor.connect;

import static java.util.Objects.requireNonNull;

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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the probes say of one region, and where that differs from the network in force for long enough to tell it. */
final class RegionProbes {
    /** How new the samples of one query are. */
    private final class Age {
        /** By Prometheus's clock; 0 before the first. */
        long newestMillis;

        /** When a new sample last came, by the connector's. */
        long heardMillis;

        void heard(Prometheus.Sample sample, long nowMillis) {
            newestMillis = Math.max(newestMillis, sample.timeMillis());
            heardMillis = nowMillis;
        }

        boolean fresh(long nowMillis) {
            return nowMillis - heardMillis <= rules.staleAfterMillis();
        }
    }

    private final class Probe {
        final Availability availability = new Availability(rules);
        final DelaySamples delays = new DelaySamples(rules);
        final Age ofResults = new Age();
        final Age ofDelays = new Age();

        /** Whether its first samples have been set against the published delay, or have replaced it. */
        boolean compared;

        Probe(long nowMillis) {
            ofResults.heardMillis = nowMillis;
        }

        /** That of the older kind of sample. What does not answer has no delay to age. */
        Age age() {
            boolean byDelays = ofDelays.newestMillis > 0
                    && !availability.lastProbeFailed()
                    && (ofResults.newestMillis == 0 || ofDelays.newestMillis < ofResults.newestMillis);
            return byDelays ? ofDelays : ofResults;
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

    /** Delays go at most once in {@code changeAfter}. */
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
                .forEach(link -> probe(LinkOrSite.of(link), nowMillis).compared = true);
    }

    /** What was sent may be lost, so the next poll starts from the network in force. */
    void doubtWhatWasSent() {
        version = 0;
    }

    private Probe probe(LinkOrSite part, long nowMillis) {
        return probes.computeIfAbsent(part, added -> new Probe(nowMillis));
    }

    void result(LinkOrSite part, Prometheus.Sample sample, long nowMillis) {
        Probe probe = probe(part, nowMillis);
        probe.ofResults.heard(sample, nowMillis);
        probe.availability.add(sample.timeMillis(), sample.value() != 0);
    }

    /** blackbox_exporter gives a probe that failed a round trip of 0. */
    void roundTrip(LinkOrSite link, Prometheus.Sample sample, long nowMillis) {
        if (sample.value() > 0) {
            Probe probe = probe(link, nowMillis);
            probe.ofDelays.heard(sample, nowMillis);
            probe.delays.add(sample.timeMillis(), sample.value());
        }
    }

    Stream<LinkOrSite> stale(long nowMillis) {
        return probes.entrySet().stream()
                .filter(each -> !each.getValue().age().fresh(nowMillis))
                .map(Map.Entry::getKey);
    }

    /**
     * If several sites are probed and none answers, that points to their prober, so none of their failures counts. The
     * same holds for links, unless a site that fails explains each. Returns whether it excused any.
     */
    boolean excuseIfAllFail(long nowMillis) {
        Map<Boolean, List<LinkOrSite>> isSite = probes.entrySet().stream()
                .filter(each ->
                        each.getValue().ofResults.fresh(nowMillis) && each.getValue().ofResults.newestMillis > 0)
                .map(Map.Entry::getKey)
                .collect(Collectors.partitioningBy(part -> part.b() == null));
        List<LinkOrSite> sites = requireNonNull(isSite.get(true));
        List<LinkOrSite> links = requireNonNull(isSite.get(false));
        Predicate<LinkOrSite> fails =
                part -> probe(part, nowMillis).availability.lastProbeFailed();
        boolean noSite = sites.size() > 1 && sites.stream().allMatch(fails);
        Set<String> failedSites = sites.stream()
                .filter(site -> !noSite && fails.test(site))
                .map(LinkOrSite::a)
                .collect(Collectors.toSet());
        boolean noLink = links.size() > 1
                && links.stream().allMatch(fails)
                && !links.stream().allMatch(link -> failedSites.contains(link.a()) || failedSites.contains(link.b()));
        Stream.concat(sites.stream().filter(site -> noSite), links.stream().filter(link -> noLink))
                .forEach(part -> probe(part, nowMillis).availability.excuse());
        return noSite || noLink;
    }

    /** The changes to send, which count as in force from now on. */
    List<Measurement> takeChanges(long nowMillis) {
        SortedMap<LinkOrSite, Probe> heard = new TreeMap<>(probes);
        heard.entrySet()
                .removeIf(each -> hostingNothing.contains(each.getKey())
                        || !each.getValue().age().fresh(nowMillis));
        List<Measurement> changes = new ArrayList<>();
        heard.forEach((part, probe) -> {
            if (probe.availability.hasFailed()) {
                probe.delays.clear();
                if (down.add(part)) {
                    probe.availability.fell();
                    changes.add(measurement(part, false, null, probe));
                }
            } else if (probe.availability.hasRecovered() && down.remove(part)) {
                changes.add(working(part, probe));
            }
        });
        if (nowMillis >= nextDelaysMillis) {
            heard.keySet().removeIf(part -> down.contains(part) || !delayMicros.containsKey(part));
            List<Measurement> delays = changedDelays(heard);
            nextDelaysMillis = delays.isEmpty() ? 0 : nowMillis + rules.changeAfterMillis();
            changes.addAll(delays);
        }
        return changes;
    }

    /**
     * A published delay is a guess, so a link's first samples replace it even where jitter could explain the difference.
     * Links whose first samples are still coming go along, so that they need no version of their own.
     */
    private List<Measurement> changedDelays(Map<LinkOrSite, Probe> links) {
        Set<LinkOrSite> changed = new HashSet<>();
        links.forEach((link, probe) -> {
            double inForce = requireNonNull(delayMicros.get(link));
            boolean first = !probe.compared && probe.delays.enough();
            probe.compared |= first;
            if (first ? probe.delays.differFrom(inForce) : probe.delays.contradict(inForce)) {
                changed.add(link);
            }
        });
        List<Measurement> delays = new ArrayList<>();
        links.forEach((link, probe) -> {
            if (changed.contains(link)
                    || (!changed.isEmpty()
                            && !probe.compared
                            && probe.delays.differFrom(requireNonNull(delayMicros.get(link))))) {
                probe.compared = true;
                delays.add(working(link, probe));
            }
        });
        return delays;
    }

    private Measurement working(LinkOrSite part, Probe probe) {
        Double delay = probe.delays.medianMicros();
        if (delay != null) {
            delayMicros.put(part, delay);
        }
        return measurement(part, true, delay, probe);
    }

    /** The newest word on each link and site, jitter and all. */
    List<Measurement> latest() {
        return probes.entrySet().stream()
                .filter(each -> each.getValue().age().newestMillis > 0)
                .map(each -> measurement(
                        each.getKey(),
                        !each.getValue().availability.lastProbeFailed(),
                        each.getValue().delays.medianMicros(),
                        each.getValue()))
                .toList();
    }

    private static Measurement measurement(LinkOrSite part, boolean up, @Nullable Double delay, Probe probe) {
        return new Measurement(part.a(), part.b(), up, delay, Instant.ofEpochMilli(probe.age().newestMillis));
    }
}

package io.reanchor.console.internal;

import io.reanchor.avro.Measurement;
import io.reanchor.avro.MeasurementPart;
import io.reanchor.avro.ObservedUpf;
import io.reanchor.avro.RegionStatus;
import io.reanchor.model.Network;
import io.reanchor.model.Units;
import io.reanchor.model.internal.LinkOrSite;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What probes and the core say of one region, beside what it works with. Safe to share between threads. */
public final class ObservedLog {
    private static final int MOST_PROBES = 1_000;

    private static final Comparator<Probed> WORST_FIRST = Comparator.comparing(
                    (Probed probed) -> !probed.down() && probed.answers())
            .thenComparing(probed -> probed.b() == null);

    /** Of the {@code probed} links and sites, {@code probes} lists the worst. */
    public record View(List<Upf> upfs, int unsettledSessions, int probed, List<Probed> probes) {}

    /** An address, whose {@code planned} is null if the region does not run its instance. */
    public record Upf(
            String address,
            @Nullable String instance,
            @Nullable String site,
            @Nullable Integer planned,
            int observed) {}

    /**
     * A link, or with no {@code b} a site.
     *
     * @param down whether the region does without it
     * @param at when its newest probe ran; null if the console has seen none
     */
    public record Probed(
            String a,
            @Nullable String b,
            boolean down,
            boolean answers,
            @Nullable Double publishedUs,
            @Nullable Double inForceUs,
            @Nullable Double measuredUs,
            @Nullable Instant at) {}

    private final Map<LinkOrSite, Measurement> latest = new HashMap<>();
    private @Nullable NetworkVersion published;
    private List<ObservedUpf> upfs = List.of();
    private int unsettledSessions;

    public synchronized void take(MeasurementPart part) {
        part.getMeasurements()
                .forEach(each -> latest.merge(
                        new LinkOrSite(each.getA(), each.getB()),
                        each,
                        (old, next) -> next.getAt().isBefore(old.getAt()) ? old : next));
    }

    public synchronized void take(RegionStatus status) {
        upfs = Objects.requireNonNullElse(status.getUpfs(), List.of());
        unsettledSessions = status.getUnsettledSessions();
    }

    public synchronized void published(NetworkVersion version) {
        published = published != null && published.version() > version.version() ? published : version;
    }

    public synchronized View view(Network inForce) {
        Map<LinkOrSite, Double> delaysInForce = delays(inForce);
        List<Probed> probes = new ArrayList<>();
        delays(published == null ? inForce : published.network()).forEach((part, publishedUs) -> {
            Measurement newest = latest.get(part);
            Double inForceUs = delaysInForce.get(part);
            boolean link = part.b() != null;
            if (newest != null || !publishedUs.equals(inForceUs)) {
                probes.add(new Probed(
                        part.a(),
                        part.b(),
                        inForceUs == null,
                        newest != null && newest.getUp(),
                        link ? publishedUs : null,
                        link ? inForceUs : null,
                        newest == null ? null : newest.getDelayUs(),
                        newest == null ? null : newest.getAt()));
            }
        });
        return new View(
                upfs.stream()
                        .map(upf -> new Upf(
                                upf.getAddress(),
                                upf.getInstance(),
                                upf.getSite(),
                                upf.getPlanned(),
                                upf.getObserved()))
                        .toList(),
                unsettledSessions,
                probes.size(),
                probes.stream().sorted(WORST_FIRST).limit(MOST_PROBES).toList());
    }

    /** Each link with its delay, and each site that can host with 0. */
    private static Map<LinkOrSite, Double> delays(Network network) {
        Map<LinkOrSite, Double> delays = new TreeMap<>();
        network.links().forEach(link -> delays.put(LinkOrSite.of(link), Units.micros(link.delayNanos())));
        network.sites().stream()
                .filter(site -> site.microCpu() > 0)
                .forEach(site -> delays.put(LinkOrSite.of(site), 0.0));
        return delays;
    }
}

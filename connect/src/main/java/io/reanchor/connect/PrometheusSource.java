package io.reanchor.connect;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.Measurement;
import io.reanchor.avro.MeasurementPart;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.model.internal.LinkOrSite;
import io.reanchor.schemas.Topics;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives links their delays, and says which links and sites are down. A series names them by its labels. */
final class PrometheusSource implements Source {
    /** Not {@code region}, which many a Prometheus already puts on all its series. */
    private static final String REGION = "network";

    private record Fresh(RegionProbes region, LinkOrSite part, Prometheus.Sample sample) {}

    private final Prometheus prometheus;
    private final ProbeRules rules;
    private final String connector;
    private final Clock clock;
    private final Map<String, RegionProbes> byRegion = new TreeMap<>();

    // By series, the time of the newest sample taken: one poll's range overlaps the last one's.
    private final Map<Map<String, String>, Long> newestResults = new HashMap<>();
    private final Map<Map<String, String>, Long> newestDelays = new HashMap<>();

    PrometheusSource(Prometheus prometheus, ProbeRules rules, String connector, Clock clock) {
        this.prometheus = prometheus;
        this.rules = rules;
        this.connector = connector;
        this.clock = clock;
    }

    @Override
    public String name() {
        return "prometheus";
    }

    @Override
    public void restore(Outbox outbox) {
        byRegion.values().forEach(RegionProbes::doubtWhatWasSent);
    }

    @Override
    public void poll(Regions regions, Outbox outbox, Findings findings) throws IOException {
        List<Prometheus.Series> results = prometheus.query(rules.upQuery());
        List<Prometheus.Series> delays = prometheus.query(rules.delayQuery());
        long now = clock.millis();
        regions.all().forEach(region -> probes(region).follow(region, now));
        fresh(results, newestResults, regions, findings)
                .forEach(each -> each.region().result(each.part(), each.sample(), now));
        fresh(delays, newestDelays, regions, findings)
                .filter(each -> each.part().b() != null)
                .forEach(each -> each.region().roundTrip(each.part(), each.sample(), now));
        if (delays.stream().flatMap(series -> series.samples().stream()).anyMatch(sample -> sample.value() < 0)) {
            findings.unmatched("delayQuery gives round trips below 0, which are left out.");
        }
        results.stream()
                .filter(series -> partOf(series) == null)
                .forEach(series -> findings.leftAlone("a probe with neither the labels from and to, nor site"));

        List<String> blind = new ArrayList<>();
        for (Regions.Region region : regions.all()) {
            if (probes(region).excuseIfAllFail(now)) {
                blind.add(region.name());
            }
            send(region, outbox, findings, now);
        }
        outbox.commit();
        if (!blind.isEmpty()) {
            throw new IOException(
                    "In " + String.join(", ", blind)
                            + ", every probe of a site fails, or every probe of a link. That points to the prober, so none is taken as down.");
        }
        if (Stream.concat(results.stream(), delays.stream()).allMatch(series -> partOf(series) == null)) {
            throw new IOException("The queries give no series with the labels from and to, or site.");
        }
        if (hasLinks(results) != hasLinks(delays)) {
            throw new IOException(
                    hasLinks(results)
                            ? "delayQuery gives no link, so no delay is measured."
                            : "upQuery gives no link, so no failure of one is seen.");
        }
    }

    private static boolean hasLinks(List<Prometheus.Series> answer) {
        return answer.stream().map(PrometheusSource::partOf).anyMatch(part -> part != null && part.b() != null);
    }

    private RegionProbes probes(Regions.Region region) {
        return byRegion.computeIfAbsent(region.name(), name -> new RegionProbes(rules));
    }

    /** The samples that no earlier poll has had, oldest first. */
    private Stream<Fresh> fresh(
            List<Prometheus.Series> answer, Map<Map<String, String>, Long> newest, Regions regions, Findings findings) {
        List<Fresh> fresh = new ArrayList<>();
        for (Prometheus.Series series : answer) {
            LinkOrSite part = partOf(series);
            Regions.Region region =
                    part == null ? null : regions.ownerOf(part, series.labels().get(REGION), findings);
            if (part == null || region == null) {
                continue;
            }
            for (Prometheus.Sample sample : series.samples()) {
                if (sample.timeMillis() > newest.getOrDefault(series.labels(), 0L)) {
                    newest.put(series.labels(), sample.timeMillis());
                    fresh.add(new Fresh(probes(region), part, sample));
                }
            }
        }
        if (!answer.isEmpty()) {
            newest.keySet()
                    .retainAll(answer.stream().map(Prometheus.Series::labels).collect(Collectors.toSet()));
        }
        return fresh.stream()
                .sorted(Comparator.comparingLong(each -> each.sample().timeMillis()));
    }

    private static @Nullable LinkOrSite partOf(Prometheus.Series series) {
        String from = series.labels().get("from");
        String to = series.labels().get("to");
        String site = series.labels().get("site");
        if (from != null && to != null) {
            return new LinkOrSite(from, to);
        }
        return site == null ? null : new LinkOrSite(site, null);
    }

    private void send(Regions.Region region, Outbox outbox, Findings findings, long nowMillis) {
        RegionProbes probes = probes(region);
        outbox.command(
                OperatorCommand.newBuilder()
                        .setRegion(region.name())
                        .setType(CommandType.measured)
                        .setWho(connector)
                        .setAt(Instant.ofEpochMilli(nowMillis)),
                probes.takeChanges(nowMillis),
                OperatorCommand.Builder::setMeasurements);
        List<Measurement> latest = probes.latest();
        int part = 0;
        for (List<Measurement> slice : Outbox.parts(latest)) {
            outbox.add(
                    Topics.MEASUREMENTS,
                    region.name() + "/" + connector + "/" + part++,
                    new MeasurementPart(region.name(), slice));
        }
        long links = latest.stream().filter(each -> each.getB() != null).count();
        findings.found(region.name() + ": probes measure " + links + " of "
                + Findings.count(region.published().links().size(), "link") + ", and " + (latest.size() - links)
                + " of " + Findings.count(region.published().sites().size(), "site") + ".");
        latest.forEach(each -> findings.found("  " + described(each)));
        probes.stale(nowMillis)
                .forEach(stale -> findings.stale(
                        "In " + region.name() + ", no probe of " + stale + " has run lately. Its last values hold."));
    }

    private static String described(Measurement measurement) {
        Double delay = measurement.getDelayUs();
        String state = measurement.getUp() ? "answers" : "does not answer";
        return new LinkOrSite(measurement.getA(), measurement.getB()) + " "
                + (delay == null || !measurement.getUp() ? state : "takes " + delay + " us each way");
    }

    @Override
    public void close() {
        prometheus.close();
    }
}

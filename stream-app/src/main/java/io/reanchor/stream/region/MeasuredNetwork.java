package io.reanchor.stream.region;

import io.reanchor.avro.Measurement;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Units;
import io.reanchor.model.internal.LinkOrSite;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A region's network as its operator published it, and what probes have since found to be otherwise. */
final class MeasuredNetwork {
    private final Map<LinkOrSite, Long> delayNanos = new TreeMap<>();
    private final Set<LinkOrSite> down = new TreeSet<>();
    private Network published;

    MeasuredNetwork(Network published) {
        this.published = published;
    }

    Network published() {
        return published;
    }

    /** What was measured goes on holding for the links and sites that are still there. */
    void publish(Network next) {
        published = next;
        Set<LinkOrSite> present = LinkOrSite.allIn(next);
        delayNanos.keySet().retainAll(present);
        down.retainAll(present);
    }

    /** Leaves out what the published network lacks, so that a measurement never brings back what an operator removed. */
    void take(List<Measurement> measurements) {
        Set<LinkOrSite> present = LinkOrSite.allIn(published);
        for (Measurement measurement : measurements) {
            LinkOrSite target = new LinkOrSite(measurement.getA(), measurement.getB());
            if (!present.contains(target)) {
                continue;
            }
            if (measurement.getUp()) {
                down.remove(target);
            } else {
                down.add(target);
            }
            if (measurement.getDelayUs() != null) {
                delayNanos.put(target, Units.nanos(measurement.getDelayUs()));
            }
        }
    }

    void forget() {
        delayNanos.clear();
        down.clear();
    }

    /** A site that is down hosts nothing, and a link that is down is left out. */
    Network inForce() {
        return published.with(
                published.sites().stream()
                        .map(site -> down.contains(LinkOrSite.of(site)) ? site.withMicroCpu(0) : site)
                        .toList(),
                published.links().stream()
                        .filter(link -> !down.contains(LinkOrSite.of(link)))
                        .map(link -> new Link(
                                link.a(),
                                link.b(),
                                delayNanos.getOrDefault(LinkOrSite.of(link), link.delayNanos()),
                                link.kbps()))
                        .toList());
    }

    void write(BinaryOut out) {
        out.each(down, target -> out.text(target.a()).optionalText(target.b()));
        out.each(
                delayNanos.entrySet(),
                link -> out.text(link.getKey().a())
                        .optionalText(link.getKey().b())
                        .number(link.getValue()));
    }

    void read(BinaryIn in) {
        in.each(() -> down.add(new LinkOrSite(in.text(), in.optionalText())));
        in.each(() -> delayNanos.put(new LinkOrSite(in.text(), in.optionalText()), in.number()));
    }
}

package io.reanchor.load.importer;

import io.reanchor.load.layout.Backhaul;
import io.reanchor.load.layout.PaperSizes;
import io.reanchor.model.Cell;
import io.reanchor.model.Demand;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Position;
import io.reanchor.model.Site;
import io.reanchor.model.Units;
import io.reanchor.model.file.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A network's layout, which takes its sizes once the trace's load is known. */
final class NetworkDraft {
    /** The paper has 13 sites for its sessions. */
    private static final int PAPER_SITES = 13;

    private final Design design;
    private final ImportContext context;
    private final List<Cell> cells;
    private final List<Site> sites = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();

    NetworkDraft(List<Cell> cells, Sources sources, Design design, ImportContext context) {
        this.cells = cells;
        this.design = design;
        this.context = context;
        SiteAndLinkLists lists = new SiteAndLinkLists(cells, context);
        if (sources.sites() != null) {
            sites.addAll(lists.sites(sources.sites()));
        } else {
            for (Position position : SiteClusters.of(cells, design, context)) {
                sites.add(lists.site(
                        String.format(Locale.ROOT, "site-%02d", sites.size() + 1), position, SiteAndLinkLists.UNSIZED));
            }
        }
        // A graph holds its own links.
        Path linkList = sources.links() == null
                        && sources.sites() != null
                        && GraphMlTable.hasEdges(context.file(sources.sites()))
                ? sources.sites()
                : sources.links();
        if (linkList != null) {
            links.addAll(lists.links(linkList, design.backhaul()));
        }
        int listed = links.size();
        addMissingLinks();
        if (links.size() > listed || lists.delayDerived()) {
            Backhaul backhaul = design.backhaul();
            context.assume("Fibre takes " + ImportContext.plain(backhaul.fibreMicrosPerKm())
                    + " us/km (--fibre-us-per-km) and runs "
                    + ImportContext.plain(backhaul.detour()) + " times the straight line (--detour); each site adds "
                    + ImportContext.plain(backhaul.siteMicros()) + " us (--site-delay-us).");
        }
    }

    private void addMissingLinks() {
        Backhaul given = design.backhaul();
        Backhaul backhaul = new Backhaul(
                given.fibreMicrosPerKm(),
                given.detour(),
                given.siteMicros(),
                given.neighbours(),
                SiteAndLinkLists.UNSIZED);
        Set<String> siteIds = sites.stream().map(Site::id).collect(Collectors.toSet());
        Set<String> linked =
                links.stream().flatMap(link -> Stream.of(link.a(), link.b())).collect(Collectors.toSet());
        if (links.stream().noneMatch(link -> siteIds.contains(link.a()) && siteIds.contains(link.b()))) {
            links.addAll(backhaul.betweenSites(sites));
            context.assume("Each site is linked to its " + backhaul.neighbours()
                    + " nearest (--site-links), and none is cut off.");
        }
        List<Cell> unlinked =
                cells.stream().filter(cell -> !linked.contains(cell.id())).toList();
        if (!unlinked.isEmpty()) {
            links.addAll(backhaul.toSites(unlinked, sites));
            context.assume(
                    "Each cell" + (linked.isEmpty() ? "" : " with no listed link") + " is linked to its nearest site.");
        }
    }

    Network sized(String name, List<Demand> demands, int peakSessions) {
        long growth = PaperSizes.growth((long) peakSessions * PAPER_SITES / Math.min(PAPER_SITES, sites.size()));
        long microCpu = Objects.requireNonNullElse(design.siteMicroCpu(), PaperSizes.SITE_MICRO_CPU * growth);
        long kbps = Objects.requireNonNullElse(design.linkKbps(), PaperSizes.LINK_KBPS * growth);
        int spare = Objects.requireNonNullElse(design.spareInstances(), Math.max(3, sites.size()));
        Design.Functions functions = design.functions();
        String peak = ", for a peak of " + ImportContext.count(peakSessions, "session") + ".";
        if (sites.stream().anyMatch(site -> site.microCpu() == SiteAndLinkLists.UNSIZED)) {
            context.assume("Unless listed, a site has " + ImportContext.plain(Units.cpu(microCpu)) + " CPU (--site-cpu)"
                    + peak);
        }
        if (links.stream().anyMatch(link -> link.kbps() == SiteAndLinkLists.UNSIZED)) {
            context.assume(
                    "Unless listed, a link has " + ImportContext.plain(Units.mbps(kbps)) + " Mbit/s (--link-mbps).");
        }
        context.assume("An instance has " + ImportContext.plain(Units.cpu(functions.instanceMicroCpu()))
                + " CPU (--instance-cpu) and takes " + ImportContext.plain(Units.micros(functions.processingNanos()))
                + " us (--processing-us); each role may run " + spare
                + " more than the peak needs (--spare-instances).");
        context.assume("The radio adds " + ImportContext.plain(Units.micros(functions.ranRttNanos()))
                + " us (--ran-rtt-us) and the data network "
                + ImportContext.plain(Units.micros(functions.dataNetworkNanos()))
                + " us (--data-network-us).");
        context.assume("The region is named " + Spelling.quoted(name) + " (--name).");
        return new Network(
                name,
                functions.ranRttNanos(),
                functions.dataNetworkNanos(),
                1,
                PaperSizes.roles(
                        functions.instanceMicroCpu(), functions.processingNanos(), demands, peakSessions, spare),
                List.of(),
                sites.stream()
                        .map(site -> site.microCpu() == SiteAndLinkLists.UNSIZED ? site.withMicroCpu(microCpu) : site)
                        .toList(),
                cells,
                links.stream()
                        .map(link -> link.kbps() == SiteAndLinkLists.UNSIZED
                                ? new Link(link.a(), link.b(), link.delayNanos(), kbps)
                                : link)
                        .toList());
    }
}

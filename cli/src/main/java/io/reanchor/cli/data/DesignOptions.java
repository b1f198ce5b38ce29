package io.reanchor.cli.data;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.load.importer.Design;
import io.reanchor.load.layout.Backhaul;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Units;
import io.reanchor.model.file.EventRules;
import io.reanchor.model.file.Limits;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that shape an imported network. */
@HelpSection(Heading.DESIGN)
final class DesignOptions {
    @Option(names = "--name", paramLabel = "TEXT", description = "The region's name. Default: the file's.")
    private @Nullable String name;

    @Option(names = "--cell-spacing", paramLabel = "METRES", description = "Of the grid, where there is no cell list.")
    private double cellSpacing = Design.DEFAULT.cellSpacingMetres();

    @Option(
            names = "--site-radius",
            paramLabel = "METRES",
            description = "Sites are added until each cell has one this near.")
    private double siteRadius = Design.DEFAULT.siteRadiusMetres();

    @Option(names = "--site-count", paramLabel = "N", description = "A number of sites, in place of --site-radius.")
    private @Nullable Integer siteCount;

    @Option(names = "--site-links", paramLabel = "N", description = "How many of its nearest sites each is linked to.")
    private int siteLinks = Backhaul.DEFAULT.neighbours();

    @Option(
            names = "--site-cpu",
            paramLabel = "N",
            description = "A site's CPU. Default: 40, or more for a large trace.")
    private @Nullable Double siteCpu;

    @Option(
            names = "--link-mbps",
            paramLabel = "N",
            description = "A link's bandwidth. Default: 10000, or more for a large trace.")
    private @Nullable Double linkMbps;

    @Option(names = "--fibre-us-per-km", paramLabel = "N", description = "The delay of fibre.")
    private double fibre = Backhaul.DEFAULT.fibreMicrosPerKm();

    @Option(names = "--detour", paramLabel = "FACTOR", description = "A fibre's length over the straight line.")
    private double detour = Backhaul.DEFAULT.detour();

    @Option(names = "--site-delay-us", paramLabel = "N", description = "The delay at each site on a path.")
    private double siteDelay = Backhaul.DEFAULT.siteMicros();

    @Option(names = "--ran-rtt-us", paramLabel = "N", description = "The radio network's round trip.")
    private double ranRtt = Units.micros(Design.Functions.PAPER.ranRttNanos());

    @Option(names = "--data-network-us", paramLabel = "N", description = "The data network's delay.")
    private double dataNetwork = Units.micros(Design.Functions.PAPER.dataNetworkNanos());

    @Option(names = "--processing-us", paramLabel = "N", description = "A user plane function's delay.")
    private double processing = Units.micros(Design.Functions.PAPER.processingNanos());

    @Option(names = "--instance-cpu", paramLabel = "N", description = "The CPU of one instance.")
    private double instanceCpu = Units.cpu(Design.Functions.PAPER.instanceMicroCpu());

    @Option(
            names = "--spare-instances",
            paramLabel = "N",
            description = "Instances that each role may run beyond the peak's need. Default: one for each site.")
    private @Nullable Integer spare;

    Design design(Design.@Nullable Box bounds) {
        String fault = name == null ? null : EventRules.idFault(name);
        if (fault != null) {
            throw new BadInputException("--name " + fault);
        }
        return new Design(
                name,
                bounds,
                Bounds.check("--cell-spacing", cellSpacing, 10, 1e5),
                Bounds.check("--site-radius", siteRadius, 1, 1e8),
                siteCount == null ? null : (int) Bounds.check("--site-count", siteCount, 1, Limits.SITES),
                new Backhaul(
                        Bounds.check("--fibre-us-per-km", fibre, 0, 1e4),
                        Bounds.check("--detour", detour, 1, 100),
                        Bounds.check("--site-delay-us", siteDelay, 0, 1e6),
                        (int) Bounds.check("--site-links", siteLinks, 0, 50),
                        Backhaul.DEFAULT.kbps()),
                siteCpu == null ? null : Units.microCpu(Bounds.check("--site-cpu", siteCpu, instanceCpu, 1e6)),
                linkMbps == null ? null : Units.kbps(Bounds.check("--link-mbps", linkMbps, 0.001, 1e9)),
                spare == null ? null : (int) Bounds.check("--spare-instances", spare, 0, 1e6),
                new Design.Functions(
                        Units.nanos(Bounds.check("--ran-rtt-us", ranRtt, 0, 1e7)),
                        Units.nanos(Bounds.check("--data-network-us", dataNetwork, 0, 1e7)),
                        Units.nanos(Bounds.check("--processing-us", processing, 0, 1e7)),
                        Units.microCpu(Bounds.check("--instance-cpu", instanceCpu, 1e-6, 1e6))));
    }
}

package io.reanchor.cli.data;

import io.reanchor.load.importer.Importer;
import io.reanchor.load.importer.Sources;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Imports cell lists and traces. */
@Command(
        name = "import",
        description = {
            "Turn a cell list and a trace into network.json and events.jsonl.",
            "Formats are told by content, gzip included. It prints what it assumed, and lists the rows that it could"
                    + " not use in dropped.csv."
        },
        abbreviateSynopsis = true,
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor import --cells cells.csv --trace gps.csv --out city",
            "  reanchor import --trace fcd.xml.gz --out sumo",
            "  reanchor import --network lab.yaml --trace amf.csv --zone Europe/Madrid --out lab",
            "  reanchor import --trace probe.csv --columns time=1,device=2,lon=3,lat=4 --out probe"
        })
public final class ImportCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--cells",
            paramLabel = "FILE",
            description =
                    "A table of cells with positions, such as OpenCelliD's. Without it, a grid is laid over the trace.")
    private @Nullable Path cells;

    @Option(
            names = "--trace",
            paramLabel = "PATH",
            description =
                    "GPS fixes, an attachment log, ns-2 movements, SUMO floating-car data or GPX; or a folder with"
                            + " a file for each device. Without it, a crowd is made up.")
    private @Nullable Path trace;

    @Option(names = "--network", paramLabel = "FILE", description = "Your own network, in place of --cells.")
    private @Nullable Path network;

    @Option(
            names = "--sites",
            paramLabel = "FILE",
            description = "A table of real sites: id, position and, if known, cpu.")
    private @Nullable Path sites;

    @Option(
            names = "--links",
            paramLabel = "FILE",
            description = "A table of real links: a, b and, if known, delayUs or km, and mbps.")
    private @Nullable Path links;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder to write.")
    private Path out;

    @Mixin
    private ReadingOptions reading;

    @Mixin
    private SessionOptions sessions;

    @Mixin
    private DesignOptions design;

    @Override
    public void run() {
        PrintWriter err = spec.commandLine().getErr();
        Importer.Report report = Importer.run(
                new Sources(cells, trace, network, sites, links),
                reading.reading(),
                design.design(),
                sessions.rules(),
                out,
                warning -> err.println("reanchor: warning: " + warning));
        PrintWriter terminal = spec.commandLine().getOut();
        terminal.println("Assumed:");
        report.assumptions().forEach(line -> terminal.println("  " + line));
        if (!report.dropped().isEmpty()) {
            terminal.println("Dropped (each row is in " + out.resolve("dropped.csv") + "):");
            report.dropped().forEach(line -> terminal.println("  " + line));
        }
        Path networkFile = out.resolve("network.json");
        Path eventsFile = out.resolve("events.jsonl");
        terminal.println(networkFile + ": " + Wording.of(report.network()));
        terminal.println(eventsFile + ": " + Wording.count(report.events(), "event") + " of "
                + Wording.count(report.sessions(), "session") + " on " + Wording.count(report.devices(), "device")
                + (trace == null ? "" : ", from " + Wording.count(report.rows(), "row")));
        terminal.println("Next: " + Wording.replay(eventsFile, List.of(networkFile), out.resolve("run")));
    }
}

package io.reanchor.cli.data;

import io.reanchor.load.importer.Importer;
import io.reanchor.load.importer.Sources;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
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
            "Turns a cell list and a trace into network.json and events.jsonl.",
            "Formats are told by content, gzip included. It prints what it assumed, draws the result in map.html, and"
                    + " lists the rows that it could not use in dropped.csv."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor import --cells cells.csv --trace gps.csv --out city",
            "  reanchor import --trace cabs --from 2008-05-21 --to 2008-05-22 --out day",
            "  reanchor import --network lab.yaml --trace amf.csv --zone UTC --out lab",
            "  reanchor import --trace a.csv --columns device=1,time=2,x=3,y=4 --out a"
        })
public final class ImportCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--trace",
            paramLabel = "PATH",
            description =
                    "A file or folder of GPS fixes or cell attachments (CSV, XLSX, GeoJSON, GPX), or of SUMO, ns-2 or"
                            + " BonnMotion movements. Cabspotting, T-Drive, GeoLife, Roma, Porto and Shanghai Telecom are"
                            + " known. Without it, a crowd is made up.")
    private @Nullable Path trace;

    @Option(
            names = "--cells",
            paramLabel = "FILE",
            description = "Cells with positions, such as OpenCelliD's. Without it, a grid is laid over the trace.")
    private @Nullable Path cells;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder to write.")
    private Path out;

    @Option(names = "--network", paramLabel = "FILE", description = "Your own network, in place of --cells.")
    private @Nullable Path network;

    @Option(
            names = "--sites",
            paramLabel = "FILE",
            description = "Real sites: id, position and, if known, cpu. Or GraphML, with its links.")
    private @Nullable Path sites;

    @Option(
            names = "--links",
            paramLabel = "FILE",
            description = "Real links: a, b and, if known, delayUs or km, and mbps.")
    private @Nullable Path links;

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
                design.design(reading.bounds()),
                sessions.rules(),
                out,
                warning -> err.println("reanchor: warning: " + warning),
                typedFlags());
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
        terminal.println(out.resolve("map.html") + ": open it in a browser to check the result");
        terminal.println("Next: " + Wording.replay(eventsFile, List.of(networkFile), out.resolve("run")));
    }

    /** Options from a settings file or the environment are left out, since they may be meant for another command. */
    private Set<String> typedFlags() {
        return spec.root().commandLine().getParseResult().originalArgs().stream()
                .map(word -> word.split("=", 2)[0])
                .collect(Collectors.toSet());
    }
}

package io.reanchor.cli.history;

import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.OutputFile;
import io.reanchor.schemas.Cluster;
import io.reanchor.stream.device.DeviceSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Saves a time range of a deployment's events as files. */
@Command(
        name = "record",
        description = {
            "Saves a time range of device-events as a log, with its networks.",
            "Sessions that are open at --from open at the log's start."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor record --bootstrap-servers kafka:9092 --from 2h --out incident",
            "  reanchor record --from 2026-01-05T08:00:00Z --to 2026-01-05T09:00:00Z --out morning"
        })
public final class RecordCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private RangeOptions times;

    @HelpSection(Heading.HISTORY)
    @Option(names = "--grace", paramLabel = "TIME", defaultValue = "10s", description = "The stream-app's grace.")
    private Duration grace;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "Where events.jsonl and the networks go.")
    private Path out;

    @Mixin
    private ClusterOptions connection;

    @Override
    public Integer call() {
        Range range = times.range();
        Cluster cluster = connection.cluster();
        cluster.checkRegistry();
        Recording recording = new Recording();
        Path log = out.resolve("events.jsonl");
        PrintWriter say = spec.commandLine().getOut();
        try (History history = times.history(
                cluster, new DeviceSettings(grace.toMillis(), DeviceSettings.DEFAULTS.retentionMillis()))) {
            OutputFile.write(log, writer -> {
                range.read(history, arrival -> recording.take(arrival, writer));

                if (recording.events() == 0) {
                    throw new BadInputException(history.name() + " holds no event in that range.");
                }
            });
            say.println("Wrote " + recording.events() + " events to " + log + ".");
            if (history.refused() > 0) {
                say.println("Left out " + history.refused() + " records that are dead letters.");
            }
            if (history.truncated()) {
                say.println("Retention has deleted the topic's beginning: sessions opened before that are missing.");
            }
        }
        List<String> changes = recording.writeChanges(out);
        if (!changes.isEmpty()) {
            say.println("A network changed in the range. A log holds no such change; 'replay --from-topic' plays it.");
            changes.forEach(line -> say.println("  " + line));
        }
        say.println("Play it with: reanchor replay " + log + " " + String.join(" ", recording.writeNetworks(out))
                + " --out DIR");
        return 0;
    }
}

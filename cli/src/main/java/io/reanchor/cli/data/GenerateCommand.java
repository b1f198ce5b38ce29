package io.reanchor.cli.data;

import io.reanchor.load.scenario.Scenario;
import io.reanchor.model.Network;
import io.reanchor.model.file.EventLog;
import io.reanchor.model.file.NetworkFile;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes a scenario's files. */
@Command(
        name = "generate",
        description = "Writes a built-in scenario as network.json and events.jsonl.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor generate --scenario paper --out paper",
            "  reanchor generate --scenario commute --sessions 500 --duration 3h --out day",
            "  reanchor generate --scenario stadium --regions 8 --session-length 30m --out league"
        })
public final class GenerateCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Option(names = "--scenario", paramLabel = "NAME", description = "paper, commute or stadium.")
    private String name = "paper";

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same files.")
    private long seed = 1;

    @Mixin
    private ScenarioOptions options;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder to write. Several regions get network-1.json, network-2.json and so on.")
    private Path out;

    @Override
    public void run() {
        Scenario scenario = options.scenario(name, seed);
        List<Network> networks = scenario.networks();
        long events = EventLog.write(scenario.events(), out.resolve("events.jsonl"));
        PrintWriter terminal = spec.commandLine().getOut();
        List<Path> files = new ArrayList<>();
        for (Network network : networks) {
            Path file = out.resolve(networks.size() == 1 ? "network.json" : "network-" + (files.size() + 1) + ".json");
            NetworkFile.write(network, file);
            files.add(file);
            terminal.println(file + ": " + Wording.of(network));
        }
        terminal.println(out.resolve("events.jsonl") + ": " + Wording.count(events, "event"));
        terminal.println("Next: " + Wording.replay(out.resolve("events.jsonl"), files, out.resolve("run")));
    }
}

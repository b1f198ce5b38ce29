package io.reanchor.cli;

import io.reanchor.cli.bench.BenchCommand;
import io.reanchor.cli.compare.CompareCommand;
import io.reanchor.cli.connect.ConnectCommand;
import io.reanchor.cli.console.ConsoleCommand;
import io.reanchor.cli.console.DecisionCommand;
import io.reanchor.cli.console.PlansCommand;
import io.reanchor.cli.console.PolicyCommand;
import io.reanchor.cli.console.StatusCommand;
import io.reanchor.cli.data.GenerateCommand;
import io.reanchor.cli.data.ImportCommand;
import io.reanchor.cli.data.LoadGeneratorCommand;
import io.reanchor.cli.data.ValidateCommand;
import io.reanchor.cli.history.RecordCommand;
import io.reanchor.cli.internal.HelpLayout;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.cli.local.BrokerCommand;
import io.reanchor.cli.operate.DeadLettersCommand;
import io.reanchor.cli.operate.NetworkCommand;
import io.reanchor.cli.operate.ResetCommand;
import io.reanchor.cli.operate.SchemasCommand;
import io.reanchor.cli.replay.DemoCommand;
import io.reanchor.cli.replay.ReplayCommand;
import io.reanchor.cli.service.SolverWorkerCommand;
import io.reanchor.cli.service.StreamAppCommand;
import io.reanchor.cli.settings.Settings;
import io.reanchor.cli.solve.SolveCommand;
import io.reanchor.model.Network;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point. Exit status 0: done; 2: bad input; 1: anything else. */
@Command(
        name = "reanchor",
        description =
                "Keeps 5G sessions within their latency budget, by deciding when and where to move user plane functions.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor demo",
            "  reanchor import --cells cells.csv --trace gps.csv --out city",
            "  reanchor replay city/events.jsonl --network city/network.json --out run",
            "  reanchor replay --help"
        },
        mixinStandardHelpOptions = true,
        versionProvider = Reanchor.Version.class,
        showDefaultValues = true,
        sortOptions = false,
        usageHelpAutoWidth = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            DemoCommand.class,
            ImportCommand.class,
            GenerateCommand.class,
            ValidateCommand.class,
            ReplayCommand.class,
            CompareCommand.class,
            SolveCommand.class,
            BrokerCommand.class,
            StreamAppCommand.class,
            SolverWorkerCommand.class,
            LoadGeneratorCommand.class,
            ConsoleCommand.class,
            ConnectCommand.class,
            NetworkCommand.class,
            StatusCommand.class,
            PolicyCommand.class,
            PlansCommand.class,
            DecisionCommand.Approve.class,
            DecisionCommand.Reject.class,
            DeadLettersCommand.class,
            RecordCommand.class,
            ResetCommand.class,
            SchemasCommand.class,
            BenchCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Reanchor {
    @HelpSection(Heading.GENERAL)
    @Option(
            names = "--config",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            description = "A YAML or JSON file of options by name. REANCHOR_* variables beat it, and flags beat both.")
    @SuppressWarnings("UnusedVariable") // Settings reads it before parsing starts.
    private @Nullable Path config;

    private Reanchor() {}

    public static void main(String[] args) {
        int status = 1;
        try {
            status = commandLine().execute(args);
        } catch (OutOfMemoryError e) {
            System.err.println("reanchor: out of memory. Give Java more, for example with JAVA_OPTS=-Xmx8g.");
        }
        System.exit(status);
    }

    /** The whole command, ready to execute. */
    public static CommandLine commandLine() {
        return commandLine(System.getenv());
    }

    /** The same, with its settings from another environment than the process's. */
    public static CommandLine commandLine(Map<String, String> environment) {
        CommandLine root = new CommandLine(new Reanchor());
        Settings settings = Settings.install(root, environment);
        HelpLayout.install(root);
        return root.registerConverter(Duration.class, Durations::parse)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((failure, args) -> Failures.ofUsage(settings.located(failure), args))
                .setExecutionExceptionHandler((failure, command, parsed) -> Failures.ofRun(failure, command));
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Network.class.getPackage().getImplementationVersion();
            return new String[] {"reanchor " + Objects.requireNonNullElse(version, "(unpackaged)")};
        }
    }
}

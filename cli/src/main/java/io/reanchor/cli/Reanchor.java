package io.reanchor.cli;

import io.reanchor.model.Network;
import java.time.Duration;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. Exit status 0: done; 2: bad input; 1: anything else. */
@Command(
        name = "reanchor",
        description = "Decides when and how to re-place 5G user plane functions.",
        mixinStandardHelpOptions = true,
        versionProvider = Reanchor.Version.class,
        showDefaultValues = true,
        sortOptions = false,
        usageHelpAutoWidth = true,
        scope = ScopeType.INHERIT,
        subcommands = {
            CommandLine.HelpCommand.class,
        })
public final class Reanchor {
    private Reanchor() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    /** The whole command, ready to execute. */
    public static CommandLine commandLine() {
        return new CommandLine(new Reanchor())
                .registerConverter(Duration.class, Durations::parse)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(Failures::ofUsage)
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

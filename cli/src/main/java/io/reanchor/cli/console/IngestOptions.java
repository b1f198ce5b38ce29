package io.reanchor.cli.console;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.ingest.ServiceTable;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a core's sessions are read, by a console or a connector. */
@HelpSection(Heading.CORE)
public final class IngestOptions {
    @HelpSection(Heading.MAIN)
    @Option(
            names = "--services",
            paramLabel = "FILE",
            description = "A table from DNN and slice to a chain and its demands, for a core's sessions."
                    + " Default: every session is direct, with 0.05 CPU, 10 Mbit/s and 1000 us.")
    private @Nullable Path services;

    @Option(
            names = "--pseudonym-key",
            paramLabel = "SECRET",
            description = "Replace subscribers' ids by a hash under this key.")
    private @Nullable String pseudonymKey;

    public IngestRules rules() {
        return new IngestRules(
                services == null ? ServiceTable.DEFAULT : ServiceTable.read(services),
                ListenOptions.given(pseudonymKey).orElse(null));
    }
}

package io.reanchor.cli.console;

import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.ingest.ServiceTable;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How posted events are read, wherever a console runs. */
public final class IngestOptions {
    @Option(
            names = "--services",
            paramLabel = "FILE",
            description = "A table from DNN and slice to a chain and its demands, for an SMF's notifications."
                    + " Default: every session is direct, with 0.05 CPU, 10 Mbit/s and 1000 us.")
    private @Nullable Path services;

    @Option(
            names = "--pseudonym-key",
            paramLabel = "SECRET",
            description = "Replace the subscriber ids of posted events by a hash under this key.")
    private @Nullable String pseudonymKey;

    public IngestRules rules() {
        return new IngestRules(
                services == null ? ServiceTable.DEFAULT : ServiceTable.read(services),
                ListenOptions.given(pseudonymKey).orElse(null));
    }
}

package io.reanchor.cli.internal;

import static java.util.Objects.requireNonNull;

import io.reanchor.load.Feed;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.model.file.ProblemFile;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a log and what it is played on, for every command that plays one. */
public final class LogInput {
    @Parameters(paramLabel = "EVENTS", arity = "0..1", description = "The log: one JSON event a line.")
    private @Nullable Path events;

    @Option(
            names = "--network",
            paramLabel = "FILE",
            description = "A region's network, with nothing running yet. Repeat it for more regions.")
    private @Nullable List<Path> networks;

    @Option(
            names = "--start",
            paramLabel = "FILE",
            description = "In place of --network: a problem whose placement holds before the first event.")
    private @Nullable Path start;

    public @Nullable Path events() {
        return events;
    }

    public boolean namesNetwork() {
        return networks != null || start != null;
    }

    /** There must be a log. */
    public Feed feed() {
        if (start != null && networks == null) {
            return Feed.of(requireNonNull(events), ProblemFile.read(start));
        }
        if (networks != null && start == null) {
            return Feed.of(
                    requireNonNull(events),
                    networks.stream().map(NetworkFile::read).toList());
        }
        throw new BadInputException("A log needs either --network or --start, and not both.");
    }
}

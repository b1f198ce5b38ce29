package io.reanchor.cli.operate;

import io.reanchor.avro.DeadLetter;
import io.reanchor.cli.history.Moment;
import io.reanchor.cli.history.Scan;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which dead letters a command is about. A letter's id is its partition and offset on {@code dead-letters}. */
final class LetterChoice {
    @Parameters(paramLabel = "ID", arity = "0..*", description = "Only these letters, as 'list' names them.")
    private @Nullable List<String> ids;

    @Option(names = "--reason", paramLabel = "TEXT", description = "Only letters whose reason holds this text.")
    private @Nullable String reason;

    @Option(
            names = "--since",
            paramLabel = "WHEN",
            converter = Moment.class,
            description = "Only letters refused since then: 2026-01-05T08:00:00Z, or 2h for two hours ago.")
    private @Nullable Instant since;

    boolean narrows() {
        return ids != null || reason != null || since != null;
    }

    /** Passes on each chosen letter with its id. An id that names no letter is bad input. */
    void forEach(Cluster cluster, BiConsumer<String, DeadLetter> action) {
        cluster.checkRegistry();
        Set<String> unseen = new TreeSet<>(Objects.requireNonNullElse(ids, List.of()));
        Scan.forEach(cluster, Topics.DEAD_LETTERS, (record, letter) -> {
            String id = record.partition() + ":" + record.offset();
            if ((ids == null || unseen.remove(id)) && matches(letter)) {
                action.accept(id, letter);
            }
        });
        if (!unseen.isEmpty()) {
            throw new BadInputException("There is no dead letter " + Spelling.quoted(String.join(", ", unseen))
                    + ". 'reanchor dead-letters list' gives their ids.");
        }
    }

    private boolean matches(DeadLetter letter) {
        return (since == null || !letter.getRecordedAt().isBefore(since))
                && (reason == null
                        || letter.getReason().toLowerCase(Locale.ROOT).contains(reason.toLowerCase(Locale.ROOT)));
    }
}

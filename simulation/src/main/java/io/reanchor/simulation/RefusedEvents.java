package io.reanchor.simulation;

import io.reanchor.model.file.Spelling;
import java.util.Locale;
import java.util.Optional;

/** Counts the events that the pipeline would send to {@code dead-letters}. */
final class RefusedEvents {
    private long count;
    private String firstReason = "";

    void add(String reason) {
        if (count++ == 0) {
            firstReason = reason;
        }
    }

    void addAll(RefusedEvents others) {
        if (count == 0) {
            firstReason = others.firstReason;
        }
        count += others.count;
    }

    /** A sentence for the terminal, if there were any. */
    Optional<String> warning() {
        return count == 0
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "%,d %s refused; replay lists each in dead-letters.csv. The first: %s",
                        count,
                        count == 1 ? "event was" : "events were",
                        Spelling.printable(firstReason)));
    }
}

package io.reanchor.cli.history;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Times;
import java.util.function.Consumer;

/**
 * A span of event time. A reading of it begins with the networks in force and the sessions open at its start, which
 * have no place yet.
 */
public record Range(long fromMillis, long toMillis) {
    public static final Range ALL = new Range(0, Times.LATEST);

    public Range {
        if (fromMillis >= toMillis) {
            throw new BadInputException("--from must be before --to.");
        }
    }

    public void read(History history, Consumer<Arrival> arrivals) {
        long graceMillis = history.graceMillis();
        EarlierEvents past = new EarlierEvents(fromMillis, graceMillis, arrivals);
        history.read(toMillis + graceMillis, arrival -> {
            if (!(arrival instanceof Arrival.OfEvent event) || event.appliedMillis() < toMillis) {
                past.take(arrival);
            }
        });
        past.end();
    }
}

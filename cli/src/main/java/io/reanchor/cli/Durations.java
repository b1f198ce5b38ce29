package io.reanchor.cli;

import io.reanchor.model.BadInputException;
import io.reanchor.model.internal.DurationText;
import java.time.Duration;
import picocli.CommandLine.TypeConversionException;

/** Reads a flag's value as a duration, like 250ms, 10s, 1.5m, 1h30m or 7d. */
public final class Durations {
    private Durations() {}

    public static Duration parse(String text) {
        try {
            return DurationText.parse(text);
        } catch (BadInputException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }
}

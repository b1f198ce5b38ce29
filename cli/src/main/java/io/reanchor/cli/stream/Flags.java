package io.reanchor.cli.stream;

import io.reanchor.model.BadInputException;
import java.time.Duration;
import java.util.function.Function;

/** Checks of flags' values, with messages that name the flag. */
final class Flags {
    private static final Duration LONGEST = Duration.ofDays(366);

    private Flags() {}

    static void require(boolean condition, String message) {
        if (!condition) {
            throw new BadInputException(message);
        }
    }

    static long millis(String flag, Duration value) {
        require(value.compareTo(LONGEST) <= 0, flag + " must be at most a year");
        return value.toMillis();
    }

    static long positiveMillis(String flag, Duration value) {
        require(!value.isZero(), flag + " must be above 0");
        return millis(flag, value);
    }

    static <T> T parse(String flag, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (BadInputException e) {
            throw new BadInputException(flag + ": " + e.getMessage(), e);
        }
    }
}

package io.reanchor.model.internal;

import io.reanchor.model.BadInputException;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as people type them: 250ms, 10s, 1.5m, 1h30m, 7d. */
public final class DurationText {
    private static final Pattern PART = Pattern.compile("\\s*(\\d{1,9}(?:\\.\\d{1,9})?)\\s*(ms|min|s|m|h|d)");

    private DurationText() {}

    public static Duration parse(String text) {
        String rest = text.strip().toLowerCase(Locale.ROOT);
        if (rest.equals("0")) {
            return Duration.ZERO;
        }
        Matcher part = PART.matcher(rest);
        long millis = 0;
        do {
            if (!part.lookingAt()) {
                throw new BadInputException(
                        "'" + text + "' is not a duration. Write it like 250ms, 10s, 30m or 1h30m.");
            }
            millis += Math.round(Double.parseDouble(part.group(1)) * unitMillis(part.group(2)));
            part.region(part.end(), rest.length());
        } while (part.regionStart() < rest.length());
        return Duration.ofMillis(millis);
    }

    private static int unitMillis(String unit) {
        return switch (unit) {
            case "ms" -> 1;
            case "s" -> 1_000;
            case "h" -> 3_600_000;
            case "d" -> 86_400_000;
            default -> 60_000;
        };
    }
}

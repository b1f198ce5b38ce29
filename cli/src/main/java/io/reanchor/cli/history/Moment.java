package io.reanchor.cli.history;

import io.reanchor.cli.Durations;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import java.time.Instant;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** A time as people type it: an ISO time with its zone, or a duration, which means that long ago. */
public final class Moment implements ITypeConverter<Instant> {
    @Override
    public Instant convert(String typed) {
        String text = typed.strip();
        if (text.matches("(?i)-?[\\d.]+ ?(ms|min|[smhd])[\\w. ]*")) {
            return Instant.now().minus(Durations.parse(text.replaceAll("(?i)^-| ?ago$", "")));
        }
        return exact(text, ", or 2h for two hours ago");
    }

    /** Only an ISO time, for a moment to come: there, a duration would be taken for a delay. */
    public static final class Exact implements ITypeConverter<Instant> {
        @Override
        public Instant convert(String typed) {
            return exact(typed.strip(), "");
        }
    }

    private static Instant exact(String text, String otherForms) {
        long millis = Times.parse(text, () -> {
            throw new TypeConversionException(
                    Spelling.quoted(text) + " has no zone. End it with Z for UTC, or with an offset.");
        });
        if (millis < 0 || millis > Times.LATEST) {
            throw new TypeConversionException(
                    Spelling.quoted(text) + " is not a time. Write it like 2026-01-05T08:00:00Z" + otherForms + ".");
        }
        return Instant.ofEpochMilli(millis);
    }
}

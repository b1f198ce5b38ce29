package io.reanchor.load.importer;

import io.reanchor.load.scenario.Scenario;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Times;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How to read the files: what they cannot say about themselves, and which part of a trace is wanted.
 * Null leaves a matter to the file.
 *
 * @param columns a column's name or number, or several joined by +, for each meaning; a key such as {@code cells.lat}
 *     is for one table
 * @param start the time at which a simulation's clock reads 0
 * @param from the start of the part of the trace to import; null for the trace's own
 * @param to the end of that part, which is not in it; null for the trace's own
 */
public record Reading(
        Map<String, String> columns,
        @Nullable Charset encoding,
        @Nullable ZoneId zone,
        @Nullable DateOrder dateOrder,
        @Nullable Unit timeUnit,
        Instant start,
        @Nullable Instant from,
        @Nullable Instant to) {
    public static final Reading DEFAULT = new Reading(Map.of(), null, null, null, null, Scenario.START);

    public enum DateOrder {
        DMY,
        MDY
    }

    /** What a time that is a plain number counts. */
    public enum Unit {
        S(1_000),
        MS(1),
        US(1e-3),
        NS(1e-6),
        /** Days since the end of 1899, as spreadsheets keep dates. */
        DAYS(86_400_000);

        final double millis;

        Unit(double millis) {
            this.millis = millis;
        }
    }

    public Reading {
        columns = Collections.unmodifiableSortedMap(new TreeMap<>(columns));
        if (start.isBefore(Instant.EPOCH) || start.isAfter(Instant.ofEpochMilli(Times.LATEST))) {
            throw new BadInputException("--start-time must be in the years 1970 to 9999");
        }
        if (from != null && to != null && !from.isBefore(to)) {
            throw new BadInputException("--from must be before --to, which is the first moment that is left out");
        }
    }

    /** For the whole of a trace. */
    public Reading(
            Map<String, String> columns,
            @Nullable Charset encoding,
            @Nullable ZoneId zone,
            @Nullable DateOrder dateOrder,
            @Nullable Unit timeUnit,
            Instant start) {
        this(columns, encoding, zone, dateOrder, timeUnit, start, null, null);
    }
}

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
 * What a file cannot say about itself. Null leaves a matter to the file.
 *
 * @param columns a column's name or number, or several joined by +, for each meaning; a key such as {@code cells.lat}
 *     is for one table
 * @param start the time at which a simulation's clock reads 0
 */
public record Reading(
        Map<String, String> columns,
        @Nullable Charset encoding,
        @Nullable ZoneId zone,
        @Nullable DateOrder dateOrder,
        @Nullable Unit timeUnit,
        Instant start) {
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
    }
}

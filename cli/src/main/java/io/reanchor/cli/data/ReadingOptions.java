package io.reanchor.cli.data;

import io.reanchor.load.importer.Reading;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what an imported file leaves open. */
final class ReadingOptions {
    @Option(
            names = "--columns",
            paramLabel = "MEANING=COLUMN",
            split = ",",
            description = "Columns whose names are not recognised, by name or number: time, date, start, end, device,"
                    + " cell, area, lat, lon, x, y. Join several with +. A prefix such as cells. picks one table.")
    private @Nullable Map<String, String> columns;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The code page of files that are not Unicode, such as windows-1251. Default: windows-1252.")
    private @Nullable String encoding;

    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "The zone of times that name none, such as Europe/Madrid or +02:00. Default: UTC.")
    private @Nullable String zone;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy or mdy, where the dates fit both.")
    private Reading.@Nullable DateOrder dateOrder;

    @Option(
            names = "--time-unit",
            paramLabel = "UNIT",
            description = "What numeric times count: s, ms, us, ns, or a spreadsheet's days. Default: told by size.")
    private Reading.@Nullable Unit timeUnit;

    @Option(names = "--start-time", paramLabel = "TIME", description = "When a simulation's clock reads 0.")
    private String start = Reading.DEFAULT.start().toString();

    Reading reading() {
        ZoneId zoneId = zone == null ? null : zone(zone);
        long startMillis = Times.parse(start, () -> Objects.requireNonNullElse(zoneId, ZoneId.of("UTC")));
        if (startMillis == Times.NONE) {
            throw new BadInputException(
                    "--start-time must be like 2026-01-05T08:00:00Z, not " + Spelling.quoted(start));
        }
        return new Reading(
                Objects.requireNonNullElse(columns, Map.of()),
                encoding == null ? null : charset(encoding),
                zoneId,
                dateOrder,
                timeUnit,
                Instant.ofEpochMilli(startMillis));
    }

    private static ZoneId zone(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException unknown) {
            throw new BadInputException(
                    "--zone: " + Spelling.quoted(name) + " is not a zone like Europe/Madrid, UTC or +02:00."
                            + Spelling.suggestion(name, new TreeSet<>(ZoneId.getAvailableZoneIds())),
                    unknown);
        }
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new BadInputException(
                    "--encoding: " + Spelling.quoted(name) + " is not an encoding like windows-1251, GBK or Shift_JIS",
                    unknown);
        }
    }
}

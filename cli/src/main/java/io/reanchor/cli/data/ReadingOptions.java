package io.reanchor.cli.data;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.load.importer.Design;
import io.reanchor.load.importer.Reading;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a part of the imported files, and settle what they leave open. */
@HelpSection(Heading.READING)
final class ReadingOptions {
    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "The zone of times that name none, such as Europe/Madrid or +02:00. Default: UTC.")
    private @Nullable String zone;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "Start here: a day such as 2008-05-21, or a time such as 2008-05-21T16:00.")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Stop just before this day or time.")
    private @Nullable String to;

    @Option(
            names = "--bounds",
            paramLabel = "DEGREES",
            split = ",",
            description = "Keep what is inside west,south,east,north: of the cell list, or else of the trace.")
    private @Nullable List<Double> bounds;

    @Option(
            names = "--columns",
            paramLabel = "MEANING=COLUMN",
            split = ",",
            description = "Columns whose names are not recognised, by name or number: time, date, start, end, device,"
                    + " cell, area, lat, lon, x, y; latlon, lonlat or xy for a position in one column. Join"
                    + " several with +. A prefix such as cells. picks one table. device=@file and device=@folder name"
                    + " devices by their paths.")
    private @Nullable Map<String, String> columns;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The code page of files that are not Unicode, such as windows-1251. Default: windows-1252.")
    private @Nullable String encoding;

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
        return new Reading(
                Objects.requireNonNullElse(columns, Map.of()),
                encoding == null ? null : charset(encoding),
                zoneId,
                dateOrder,
                timeUnit,
                time("--start-time", start, zoneId),
                from == null ? null : time("--from", from, zoneId),
                to == null ? null : time("--to", to, zoneId));
    }

    Design.@Nullable Box bounds() {
        if (bounds == null) {
            return null;
        }
        if (bounds.size() != 4 || !(bounds.get(0) < bounds.get(2) && bounds.get(1) < bounds.get(3))) {
            throw new BadInputException("--bounds takes west,south,east,north, like 2.05,41.32,2.23,41.47");
        }
        return new Design.Box(bounds.get(0), bounds.get(1), bounds.get(2), bounds.get(3));
    }

    /** A day alone stands for its midnight. */
    private static Instant time(String flag, String text, @Nullable ZoneId zone) {
        String whole = text.matches("\\d{4}-\\d\\d?-\\d\\d?") ? text + "T00:00" : text;
        long millis = Times.parse(whole, () -> Objects.requireNonNullElse(zone, ZoneOffset.UTC));
        if (millis == Times.NONE) {
            throw new BadInputException(
                    flag + " must be like 2026-01-05 or 2026-01-05T08:00:00Z, not " + Spelling.quoted(text));
        }
        return Instant.ofEpochMilli(millis);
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

package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One column of times: dates, counts since 1970, or a simulation's clock. Its first values tell which. */
final class TimeColumn {
    /** Seconds since 1970 passed this in 1973, and no simulation runs for three years. */
    private static final double LEAST_EPOCH = 1e8;

    private static final long EARLIEST_MILLIS = (long) (LEAST_EPOCH * 1_000);
    private static final long SPREADSHEET_EPOCH_DAYS = 25_569;
    private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d{1,5}E\\+\\d\\d");

    private final Table table;
    private final Field field;
    private final Dates dates;
    private final long startMillis;
    private final boolean compact;
    private final boolean simulated;
    /** Whether its dates are in 1970, and so are times since the trace's start. */
    private final boolean elapsed;

    private final Reading.@Nullable Unit unit;

    TimeColumn(Table table, Field field, Dates dates, ImportContext context) {
        this.table = table;
        this.field = field;
        this.dates = dates;
        Reading reading = context.reading();
        startMillis = reading.start().toEpochMilli();
        List<String> sample = table.sample(field);
        compact = !sample.isEmpty()
                && sample.stream().filter(Dates.COMPACT.asMatchPredicate()).count() * 2 > sample.size();
        double[] counts = sample.stream()
                .mapToDouble(text -> table.numbers().parse(text, true))
                .filter(count -> !Double.isNaN(count))
                .sorted()
                .toArray();
        Reading.Unit stated = reading.timeUnit() != null ? reading.timeUnit() : unitInName();
        double unitMillis = Objects.requireNonNullElse(stated, Reading.Unit.S).millis;
        boolean numeric = !compact && counts.length * 2 > sample.size();
        simulated = numeric && counts[counts.length * 9 / 10] * unitMillis < (double) EARLIEST_MILLIS;
        unit = simulated && stated == null ? secondsUnlessDates(counts) : numeric ? stated : null;
        if (!sample.isEmpty() && !simulated && sample.stream().allMatch(ROUNDED.asMatchPredicate())) {
            throw new BadInputException(table.file() + ": a spreadsheet has rounded its times to values like "
                    + Spelling.quoted(sample.get(0)) + ". Format the column as a number with all its digits.");
        }
        elapsed = !numeric && !compact && !sample.isEmpty() && dates.areElapsed(sample.get(0), table.file());
        if (elapsed) {
            context.assume("The times are elapsed ones, and count from " + reading.start() + " (--start-time).");
        } else if (unit != null && (!simulated || unit == Reading.Unit.DAYS)) {
            context.assume("Times count " + unit.name().toLowerCase(Locale.ROOT) + " (--time-unit).");
        } else if (simulated) {
            context.assume("Times count " + String.valueOf(unit).toLowerCase(Locale.ROOT) + " (--time-unit) from "
                    + reading.start() + " (--start-time).");
            if (field != Field.DATE && table.has(Field.DATE)) {
                context.warn(table.file() + ": its times are plain numbers, so the column "
                        + Spelling.quoted(table.header().name(Field.DATE))
                        + " was not used. If they are times of day, write them like 08:00:00.");
            }
        }
    }

    /** The value with its day, where the table keeps that in a column of its own. */
    static String text(Table table, Field field) {
        String text = table.text(field);
        boolean timeOfDay = text.indexOf(':') == 1 || text.indexOf(':') == 2;
        return timeOfDay && table.has(Field.DATE) ? table.text(Field.DATE) + " " + text : text;
    }

    long read() {
        String text = text(table, field);
        long millis = text.isEmpty() ? Times.NONE : millis(text);
        if (millis == Times.NONE) {
            throw new BadRow(
                    text.isEmpty() ? "a blank time" : "a time that cannot be read as a date and a time of day", text);
        }
        if (millis < (simulated || elapsed ? 0 : EARLIEST_MILLIS) || millis > Times.LATEST) {
            throw new BadRow("a time before 1973 or after 9999", text);
        }
        return millis;
    }

    private long millis(String text) {
        if (compact) {
            return text.length() > 8
                    ? dates.parse(text.substring(0, 8) + "T" + text.substring(8), table.file())
                    : Times.NONE;
        }
        if (unit == null) {
            return dateMillis(text.indexOf(':') < 0 ? table.numbers().plain(text, true) : text);
        }
        double count = table.numbers().parse(text, false);
        if (!(Math.abs(count * unit.millis) < (double) Times.LATEST)) {
            return Times.NONE;
        }
        long millis = Math.round(count * unit.millis);
        if (unit != Reading.Unit.DAYS) {
            return simulated ? startMillis + millis : millis;
        }
        Instant asIfUtc = Instant.ofEpochMilli(millis).minus(Duration.ofDays(SPREADSHEET_EPOCH_DAYS));
        return LocalDateTime.ofInstant(asIfUtc, ZoneOffset.UTC)
                .atZone(dates.zone(text, table.file()))
                .toInstant()
                .toEpochMilli();
    }

    private long dateMillis(String text) {
        if (!elapsed && table.header().known() != KnownTable.GEOLIFE) {
            return dates.parse(text, table.file());
        }
        long millis = dates.parseUtc(text, table.file());
        return elapsed && millis >= 0 && millis < EARLIEST_MILLIS ? startMillis + millis : millis;
    }

    private Reading.@Nullable Unit unitInName() {
        String name = Spelling.plain(table.header().name(field)).toUpperCase(Locale.ROOT);
        return Stream.of(Reading.Unit.MS, Reading.Unit.US, Reading.Unit.NS)
                .filter(named -> name.endsWith(named.name()))
                .findFirst()
                .orElse(null);
    }

    private Reading.Unit secondsUnlessDates(double[] counts) {
        boolean thisCentury = counts[0] >= 36_526 && counts[counts.length - 1] < 73_051;
        if (thisCentury && Arrays.stream(counts).anyMatch(count -> count != Math.rint(count))) {
            throw new BadInputException(table.file() + ": times such as " + counts[0]
                    + " may be a spreadsheet's dates or seconds. Give --time-unit days or --time-unit s.");
        }
        return Reading.Unit.S;
    }
}

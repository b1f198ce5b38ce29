package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads dates as people write them. It never guesses between day and month, and says when it has assumed a zone. */
final class Dates {
    /** Digits alone, such as 20260105080000. */
    static final Pattern COMPACT = Pattern.compile("20\\d\\d(0[1-9]|1[0-2])[0-3]\\d[0-2]\\d([0-5]\\d){1,2}");

    private static final long YEAR_2000 = 946_684_800_000L;
    private static final long YEAR_2040 = 2_208_988_800_000L;
    /** An elapsed time as pandas writes it, such as {@code 0 days 00:01:00}. */
    private static final Pattern DAYS = Pattern.compile("(\\d{1,3}) days?,? (\\d.*)");

    private static final Pattern NUMERIC = Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d)([ ,T].*)");
    private static final Pattern NAMED = Pattern.compile(
            "(?:[a-z]{3,9},? )??(?:(\\d\\d?)[ ./-]+([a-z]{3})[a-z]{0,6}\\.?|([a-z]{3})[a-z]{0,6}\\.? +(\\d\\d?),?)"
                    + "[ /-](\\d{4}|\\d\\d)[ ,:]+(.*)",
            Pattern.CASE_INSENSITIVE);
    private static final List<String> MONTHS = List.of("jan feb mar apr may jun jul aug sep oct nov dec".split(" "));

    private final ImportContext context;
    private final Consumer<Consumer<String>> everyTime;
    private Reading.@Nullable DateOrder order;
    private @Nullable Boolean elapsed;
    private boolean zoneNoted;

    /** The second argument visits every time in the trace. It is used only where one date cannot tell. */
    Dates(ImportContext context, Consumer<Consumer<String>> everyTime) {
        this.context = context;
        this.everyTime = everyTime;
    }

    /** Whether the text is a date with a time of day, or a count since 1970 that falls in this century's first 40 years. */
    static boolean isDateTime(String text) {
        long millis = Times.parse(text, () -> ZoneOffset.UTC);
        if (text.indexOf(':') < 0) {
            return COMPACT.matcher(text).matches() || (millis >= YEAR_2000 && millis < YEAR_2040);
        }
        return millis != Times.NONE
                || Stream.of(NUMERIC, NAMED, DAYS)
                        .anyMatch(form -> form.matcher(text).matches());
    }

    /** The order that this date alone proves, if any. Dates with dots put the day first wherever they are used. */
    private static Stream<Reading.DateOrder> proof(String text) {
        Matcher date = NUMERIC.matcher(text);
        if (!date.matches()) {
            return Stream.of();
        }
        int first = Integer.parseInt(date.group(1));
        int second = Integer.parseInt(date.group(3));
        if (isDayAndMonth(first, second)) {
            return first > 12 || date.group(2).equals(".") ? Stream.of(Reading.DateOrder.DMY) : Stream.of();
        }
        return isDayAndMonth(second, first) ? Stream.of(Reading.DateOrder.MDY) : Stream.of();
    }

    private static boolean isDayAndMonth(int day, int month) {
        return day >= 1 && day <= 31 && month >= 1 && month <= 12;
    }

    /** {@link Times#NONE} if the text is not a date with a time. */
    long parse(String text, Path file) {
        return parse(text, file, () -> zone(text, file));
    }

    /** For times that are in UTC whatever --zone says. */
    long parseUtc(String text, Path file) {
        return parse(text, file, () -> ZoneOffset.UTC);
    }

    private long parse(String text, Path file, Supplier<ZoneId> zone) {
        long iso = Times.parse(text, zone);
        return iso != Times.NONE ? iso : Times.parse(asIso(text.replace('\u202f', ' '), file), zone);
    }

    /**
     * Whether dates like this one are elapsed times, which pandas writes as dates in 1970. A receiver with no fix
     * writes such dates too, so most of the trace must have them.
     */
    boolean areElapsed(String example, Path file) {
        if (elapsed == null && isIn1970(example, file)) {
            long[] lead = new long[1];
            everyTime.accept(text -> lead[0] += isIn1970(text, file) ? 1 : -1);
            elapsed = lead[0] >= 0;
        }
        return Boolean.TRUE.equals(elapsed);
    }

    private boolean isIn1970(String text, Path file) {
        long millis = text.indexOf(':') < 0 ? Times.NONE : parseUtc(text, file);
        return millis >= 0 && millis < Duration.ofDays(365).toMillis();
    }

    ZoneId zone(String example, Path file) {
        ZoneId zone = context.reading().zone();
        if (!zoneNoted && zone != null) {
            context.assume("Times that name no zone are in " + zone + " (--zone).");
        } else if (!zoneNoted) {
            context.warn(file + ": times such as " + Spelling.quoted(example)
                    + " name no zone, so they were read as UTC. If they are local, give --zone, like Europe/Madrid.");
        }
        zoneNoted = true;
        return zone != null ? zone : ZoneOffset.UTC;
    }

    private String asIso(String text, Path file) {
        Matcher span = DAYS.matcher(text);
        if (span.matches()) {
            return LocalDate.EPOCH.plusDays(Integer.parseInt(span.group(1))) + " " + span.group(2);
        }
        Matcher date = NUMERIC.matcher(text);
        if (date.matches()) {
            boolean dayFirst = Integer.parseInt(date.group(1)) == Integer.parseInt(date.group(3))
                    || order(text, file) == Reading.DateOrder.DMY;
            return year(date.group(4)) + "-" + date.group(dayFirst ? 3 : 1) + "-" + date.group(dayFirst ? 1 : 3)
                    + date.group(5);
        }
        date = NAMED.matcher(text);
        if (!date.matches()) {
            return "";
        }
        boolean dayFirst = date.group(1) != null;
        int month = MONTHS.indexOf(date.group(dayFirst ? 2 : 3).toLowerCase(Locale.ROOT)) + 1;
        return year(date.group(5)) + "-" + month + "-" + date.group(dayFirst ? 1 : 4) + " " + date.group(6);
    }

    private Reading.DateOrder order(String example, Path file) {
        if (order == null) {
            Set<Reading.DateOrder> proven = EnumSet.noneOf(Reading.DateOrder.class);
            Reading.DateOrder given = context.reading().dateOrder();
            if (given != null) {
                proven.add(given);
            } else {
                everyTime.accept(text -> proof(text).forEach(proven::add));
            }
            if (proven.size() != 1) {
                throw new BadInputException(file + ": in dates such as " + Spelling.quoted(example)
                        + " either the day or the month may come first. Give --date-order dmy or --date-order mdy.");
            }
            order = proven.iterator().next();
            context.assume(
                    "Dates put the " + (order == Reading.DateOrder.DMY ? "day" : "month") + " first (--date-order).");
        }
        return order;
    }

    private static String year(String digits) {
        return digits.length() == 4 ? digits : (digits.charAt(0) >= '7' ? "19" : "20") + digits;
    }
}

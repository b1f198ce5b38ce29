package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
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
    private static final Pattern NUMERIC = Pattern.compile("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d)([ ,T].*)");
    private static final Pattern NAMED = Pattern.compile(
            "(?:[a-z]{3,9},? )??(?:(\\d\\d?)[ ./-]+([a-z]{3})[a-z]{0,6}\\.?|([a-z]{3})[a-z]{0,6}\\.? +(\\d\\d?),?)"
                    + "[ /-](\\d{4}|\\d\\d)[ ,:]+(.*)",
            Pattern.CASE_INSENSITIVE);
    private static final List<String> MONTHS = List.of("jan feb mar apr may jun jul aug sep oct nov dec".split(" "));

    private final Reading reading;
    private final Consumer<String> warnings;
    private final Supplier<Set<Reading.DateOrder>> evidence;
    private Reading.@Nullable DateOrder order;
    private boolean warned;

    /** The evidence is what the whole trace's dates prove about their order. It is asked for only when needed. */
    Dates(Reading reading, Consumer<String> warnings, Supplier<Set<Reading.DateOrder>> evidence) {
        this.reading = reading;
        this.warnings = warnings;
        this.evidence = evidence;
        order = reading.dateOrder();
    }

    /** The order that this date alone proves, if any. Dates with dots put the day first wherever they are used. */
    static Stream<Reading.DateOrder> proof(String text) {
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
        long iso = Times.parse(text, () -> zone(text, file));
        return iso != Times.NONE ? iso : Times.parse(asIso(text.replace('\u202f', ' '), file), () -> zone(text, file));
    }

    ZoneId zone(String example, Path file) {
        ZoneId zone = reading.zone();
        if (zone == null && !warned) {
            warned = true;
            warnings.accept(file + ": times such as " + Spelling.quoted(example)
                    + " name no zone, so they were read as UTC. If they are local, give --zone, like Europe/Madrid.");
        }
        return zone != null ? zone : ZoneOffset.UTC;
    }

    private String asIso(String text, Path file) {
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
            Set<Reading.DateOrder> proven = evidence.get();
            if (proven.size() != 1) {
                throw new BadInputException(file + ": in dates such as " + Spelling.quoted(example)
                        + " either the day or the month may come first. Give --date-order dmy or --date-order mdy.");
            }
            order = proven.iterator().next();
        }
        return order;
    }

    private static String year(String digits) {
        return digits.length() == 4 ? digits : (digits.charAt(0) >= '7' ? "19" : "20") + digits;
    }
}

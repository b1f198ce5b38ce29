package io.reanchor.model.file;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as files give them: ISO 8601 and its loose forms, or a count since the epoch. Results are milliseconds. */
public final class Times {
    /** Stands for text that is not a time. */
    public static final long NONE = Long.MIN_VALUE;
    /** The last millisecond of the year 9999. */
    public static final long LATEST = 253_402_300_799_999L;

    static final String NO_ZONE = "has no zone. End it with Z for UTC, or with an offset such as +02:00.";

    private static final Pattern ISO = Pattern.compile(
            "(\\d{4})[-/.]?(\\d\\d|(?<=[-/.])\\d(?=[-/.]))[-/.]?(\\d\\d?)(?:[T_]|,? +)(\\d\\d|\\d(?=:)):?(\\d\\d)"
                    + "(?::?(\\d\\d)(?:[.,](\\d{1,12}))?)? ?([AP]M)? ?(Z|UTC|GMT|(?:UTC|GMT)?[-+]\\d\\d?(?::?\\d\\d)?)?"
                    + "(?: UTC|\\[[\\w/+-]+])?",
            Pattern.CASE_INSENSITIVE);
    private static final long DAY = 86_400_000;

    private Times() {}

    /**
     * Reads an ISO time, or seconds, milliseconds, microseconds or nanoseconds since the epoch, told apart by size.
     *
     * @param zone asked only if the text has a date and no zone
     * @return {@link #NONE} if the text is neither
     */
    public static long parse(String text, Supplier<ZoneId> zone) {
        try {
            long plain = plain(text, zone);
            if (plain != NONE) {
                return plain;
            }
            long count = sinceEpoch(text);
            return count != NONE ? count : iso(text, zone);
        } catch (DateTimeException | NumberFormatException impossible) {
            return NONE;
        }
    }

    /** ISO 8601 in UTC, with milliseconds unless they are zero. */
    public static String format(long millis) {
        if (millis < 0 || millis > LATEST) {
            return Instant.ofEpochMilli(millis).toString();
        }
        int ofDay = (int) (millis % DAY);
        StringBuilder text = new StringBuilder(24).append(LocalDate.ofEpochDay(millis / DAY));
        twoDigits(text.append('T'), ofDay / 3_600_000);
        twoDigits(text.append(':'), ofDay / 60_000 % 60);
        twoDigits(text.append(':'), ofDay / 1_000 % 60);
        if (ofDay % 1_000 != 0) {
            twoDigits(text.append('.').append(ofDay % 1_000 / 100), ofDay % 100);
        }
        return text.append('Z').toString();
    }

    private static void twoDigits(StringBuilder text, int value) {
        text.append((char) ('0' + value / 10)).append((char) ('0' + value % 10));
    }

    /** The forms that {@link #format} and databases write, without a regular expression. */
    private static long plain(String text, Supplier<ZoneId> zone) {
        String shape = switch (text.length()) {
            case 19 -> "0000-00-00 00:00:00";
            case 20 -> "0000-00-00T00:00:00Z";
            default -> "0000-00-00T00:00:00.000Z";
        };
        if (text.length() != shape.length()) {
            return NONE;
        }
        for (int i = 0; i < shape.length(); i++) {
            char found = text.charAt(i);
            if (shape.charAt(i) == '0' ? found < '0' || found > '9' : found != shape.charAt(i)) {
                return NONE;
            }
        }
        LocalDateTime time = LocalDateTime.of(
                digits(text, 0, 4),
                digits(text, 5, 7),
                digits(text, 8, 10),
                digits(text, 11, 13),
                digits(text, 14, 16),
                digits(text, 17, 19));
        if (text.length() == 19) {
            return time.atZone(zone.get()).toEpochSecond() * 1_000;
        }
        return time.toEpochSecond(ZoneOffset.UTC) * 1_000 + (text.length() == 20 ? 0 : digits(text, 20, 23));
    }

    private static int digits(String text, int from, int to) {
        return Integer.parseInt(text, from, to, 10);
    }

    private static long sinceEpoch(String text) {
        boolean whole = true;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (next < '0' || next > '9') {
                whole = false;
                if (".eE+".indexOf(next) < 0) {
                    return NONE;
                }
            }
        }
        if (text.isEmpty() || text.length() > 40) {
            return NONE;
        }
        double size = whole && text.length() < 19 ? (double) Long.parseLong(text) : Double.parseDouble(text);
        if (size >= 1e20) {
            return NONE;
        }
        if (size < 1e-3) {
            return 0;
        }
        int shift = size < 1e11 ? 3 : size < 1e14 ? 0 : size < 1e17 ? -3 : -6;
        if (whole && shift >= 0) {
            return ((long) size) * (shift == 3 ? 1_000 : 1);
        }
        return new BigDecimal(text).scaleByPowerOfTen(shift).longValue();
    }

    private static long iso(String text, Supplier<ZoneId> zone) {
        Matcher parts = ISO.matcher(text);
        if (!parts.matches()) {
            return NONE;
        }
        int hour = Integer.parseInt(parts.group(4));
        if (parts.group(8) != null) {
            if (hour > 12) {
                return NONE;
            }
            hour = hour % 12 + (parts.group(8).equalsIgnoreCase("PM") ? 12 : 0);
        }
        LocalDateTime local = LocalDateTime.of(
                Integer.parseInt(parts.group(1)),
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(3)),
                hour,
                Integer.parseInt(parts.group(5)),
                parts.group(6) == null ? 0 : Integer.parseInt(parts.group(6)));
        ZoneId given =
                parts.group(9) == null ? zone.get() : ZoneId.of(parts.group(9).toUpperCase(Locale.ROOT));
        int millis = parts.group(7) == null ? 0 : digits(parts.group(7) + "00", 0, 3);
        return local.atZone(given).toEpochSecond() * 1_000 + millis;
    }
}

package io.reanchor.load.importer;

import io.reanchor.load.importer.TableSource.Row;
import io.reanchor.model.file.Limits;
import io.reanchor.model.file.Lines;
import io.reanchor.model.file.TextInput;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits a table's lines into fields. A quoted field may run over a few lines, but a quote that is never closed costs
 * its own row only, where a general CSV parser would swallow the rest of the file.
 */
final class DelimitedRows implements AutoCloseable {
    private static final int MOST_LINES_IN_A_ROW = 20;

    record Line(long number, String text, boolean cut) {}

    /** Where the lines come from. */
    interface LineSource {
        /** Null at the end. */
        @Nullable
        Line next();

        void close();

        static LineSource of(TextInput input) {
            Lines lines = new Lines(input);
            return new LineSource() {
                @Override
                public @Nullable Line next() {
                    String text = lines.next();
                    return text == null ? null : new Line(lines.number(), text, lines.cut());
                }

                @Override
                public void close() {
                    lines.close();
                }
            };
        }
    }

    private final LineSource lines;
    private final ArrayDeque<Line> ahead = new ArrayDeque<>();

    DelimitedRows(LineSource lines) {
        this.lines = lines;
    }

    /** The next lines that are not blank, which stay unread. */
    List<Line> peek(int count) {
        long chars = ahead.stream().mapToLong(line -> line.text().length()).sum();
        while (ahead.size() < count && chars < TableSource.MOST_SAMPLE_CHARS && readAhead()) {
            chars += ahead.getLast().text().length();
        }
        return ahead.stream().limit(count).toList();
    }

    void skipThrough(long lineNumber) {
        ahead.removeIf(line -> line.number() <= lineNumber);
    }

    /** The next row, or null at the end. */
    @Nullable
    Row next(char separator) {
        if (ahead.isEmpty() && !readAhead()) {
            return null;
        }
        Line line = ahead.remove();
        if (line.cut()) {
            return new Row(line.number(), List.of(), "a line past the limit of " + Limits.LINE_CHARS + " characters");
        }
        List<String> fields = split(line.text(), separator);
        return fields != null ? new Row(line.number(), fields, null) : continued(line, separator);
    }

    private Row continued(Line first, char separator) {
        StringBuilder text = new StringBuilder(first.text());
        for (Line line : peek(MOST_LINES_IN_A_ROW)) {
            List<String> fields = split(text.append('\n').append(line.text()).toString(), separator);
            if (fields != null) {
                skipThrough(line.number());
                return new Row(first.number(), fields, null);
            }
        }
        return new Row(first.number(), List.of(), "a quote that is not closed");
    }

    /** Null if a quote is left open or has text after it. A space as the separator stands for any run of blanks. */
    static @Nullable List<String> split(String line, char separator) {
        String text = separator == ' ' ? line.strip().replace('\t', ' ') : line;
        List<String> fields = new ArrayList<>();
        for (int at = 0; at <= text.length(); ) {
            while (at < text.length() && text.charAt(at) == ' ') {
                at++;
            }
            boolean quoted = at < text.length() && text.charAt(at) == '"';
            int close = quoted ? closingQuote(text, at + 1) : at;
            if (close < 0) {
                return null;
            }
            int end = text.indexOf(separator, close);
            end = end < 0 ? text.length() : end;
            if (quoted && !text.substring(close + 1, end).isBlank()) {
                return null;
            }
            fields.add(trimmed(quoted ? text.substring(at + 1, close).replace("\"\"", "\"") : text.substring(at, end)));
            at = end + 1;
        }
        return fields;
    }

    private static int closingQuote(String text, int from) {
        int quote = text.indexOf('"', from);
        while (quote >= 0 && text.startsWith("\"\"", quote)) {
            quote = text.indexOf('"', quote + 2);
        }
        return quote;
    }

    private static String trimmed(String field) {
        int start = 0;
        int end = field.length();
        while (start < end && isBlank(field.charAt(start))) {
            start++;
        }
        while (start < end && isBlank(field.charAt(end - 1))) {
            end--;
        }
        return field.substring(start, end);
    }

    private static boolean isBlank(char next) {
        return next <= ' '
                || (next >= '\u00a0' && (Character.isSpaceChar(next) || next == '\uFEFF' || next == '\u200B'));
    }

    private boolean readAhead() {
        for (Line line = lines.next(); line != null; line = lines.next()) {
            if (!line.text().isBlank()) {
                ahead.add(line);
                return true;
            }
        }
        return false;
    }

    @Override
    public void close() {
        lines.close();
    }
}

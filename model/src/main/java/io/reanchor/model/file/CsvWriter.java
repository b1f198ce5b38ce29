package io.reanchor.model.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes CSV rows. Text that a spreadsheet would run as a formula gets a leading apostrophe, so it stays text;
 * numbers, truth values and instants are written as they are, and null as an empty field.
 */
public final class CsvWriter implements AutoCloseable {
    private final Writer out;

    public CsvWriter(Writer out) {
        this.out = out;
    }

    /** Starts a UTF-8 file with its header row. */
    public static CsvWriter create(Path path, String... header) {
        try {
            CsvWriter csv = new CsvWriter(Files.newBufferedWriter(path));
            csv.row(List.of(header));
            return csv;
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot write " + path, failure);
        }
    }

    public void row(@Nullable Object... fields) {
        row(Arrays.asList(fields));
    }

    public void row(List<? extends @Nullable Object> fields) {
        try {
            out.write(fields.stream().map(CsvWriter::field).collect(Collectors.joining(",", "", "\n")));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static String field(@Nullable Object value) {
        if (value instanceof Double number) {
            return Double.isFinite(number) ? JsonOutput.decimal(number) : "";
        }
        String text = Objects.toString(value, "");
        if (value instanceof Number || text.isEmpty()) {
            return text;
        }
        String start = text.stripLeading();
        if (text.charAt(0) < ' ' || (!start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0)) {
            text = "'" + text;
        }
        // Semicolons and tabs are quoted too: some spreadsheets split on them.
        boolean quote = text.chars().anyMatch(next -> "\",;\t\r\n".indexOf(next) >= 0);
        return quote ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    @Override
    public void close() {
        try {
            out.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

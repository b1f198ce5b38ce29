package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.CsvWriter;
import io.reanchor.model.file.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/**
 * The rows that were dropped. A row is known by its <i>origin</i>, one number that holds its file and its line:
 * {@code origin(file) + line}.
 */
final class DroppedRows implements AutoCloseable {
    private static final int LINE_BITS = 40;
    private static final String SKIPPED = "a file that is no trace";

    private final List<Path> files = new ArrayList<>();
    private final Map<String, Reason> reasons = new LinkedHashMap<>();
    private final DiskSorter rows;

    private static final class Reason {
        final int number;
        long count;
        long firstOrigin = Long.MAX_VALUE;
        String firstValue = "";

        Reason(int number) {
            this.number = number;
        }
    }

    DroppedRows(DiskSorter rows) {
        this.rows = rows;
    }

    long origin(Path file) {
        files.add(file);
        return (long) (files.size() - 1) << LINE_BITS;
    }

    /** Reads one row, and drops it if the reader finds it bad. */
    void attempt(long origin, LongConsumer reader) {
        try {
            reader.accept(origin);
        } catch (BadRow bad) {
            add(origin, bad);
        }
    }

    /** Lists a whole file, at line 0. */
    void skip(Path file) {
        add(origin(file), new BadRow(SKIPPED, ""));
    }

    long count() {
        return counted().mapToLong(entry -> entry.getValue().count).sum();
    }

    /** Skipped files have had a warning of their own. */
    private Stream<Map.Entry<String, Reason>> counted() {
        return reasons.entrySet().stream().filter(entry -> !entry.getKey().equals(SKIPPED));
    }

    void add(long origin, BadRow bad) {
        Reason reason = reasons.computeIfAbsent(bad.reason, text -> new Reason(reasons.size()));
        reason.count++;
        if (origin < reason.firstOrigin) {
            reason.firstOrigin = origin;
            reason.firstValue = bad.value;
        }
        rows.add(origin, reason.number);
    }

    /** A line for each reason, the commonest first. */
    List<String> summary() {
        return counted()
                .sorted(Comparator.comparingLong(entry -> -entry.getValue().count))
                .map(entry -> {
                    Reason reason = entry.getValue();
                    return String.format(
                            Locale.ROOT,
                            "%,d %s with %s; %s %s, line %d%s",
                            reason.count,
                            reason.count == 1 ? "row" : "rows",
                            entry.getKey(),
                            reason.count == 1 ? "at" : "first at",
                            file(reason.firstOrigin),
                            line(reason.firstOrigin),
                            reason.firstValue.isBlank() ? "" : ": " + Spelling.quoted(reason.firstValue));
                })
                .toList();
    }

    BadInputException nothingUsable(Path file) {
        return new BadInputException(file
                + (count() == 0
                        ? ": has no rows"
                        : ": has no row that can be used. Dropped:\n  " + String.join("\n  ", summary())));
    }

    /** Lists every dropped row, or removes an earlier import's list if there is none. */
    void write(Path file) {
        if (reasons.isEmpty()) {
            try {
                Files.deleteIfExists(file);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            return;
        }
        List<String> texts = List.copyOf(reasons.keySet());
        try (CsvWriter csv = CsvWriter.create(file, "file", "line", "reason")) {
            for (DiskSorter.Cursor row = rows.sorted(); row.next(); ) {
                csv.row(file(row.get(0)), line(row.get(0)), texts.get((int) row.get(1)));
            }
        }
    }

    private Path file(long origin) {
        return files.get((int) (origin >>> LINE_BITS));
    }

    private static long line(long origin) {
        return origin & ((1L << LINE_BITS) - 1);
    }

    @Override
    public void close() {
        rows.close();
    }
}

package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.TextInput;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a trace file, or a folder of them, telling each file's format by its content. */
final class TraceReader {
    private static final int SNIFFED_CHARS = 1 << 14;
    private static final int FOLDER_DEPTH = 4;

    private enum Format {
        XML,
        NS2,
        TABLE
    }

    private final Path trace;
    private final ImportContext context;
    private final SortedTrace sightings;
    private final @Nullable CellDirectory cells;
    private final List<Path> files;
    private final Dates dates;

    /** The cells are null where the user has given none. */
    TraceReader(Path trace, @Nullable CellDirectory cells, SortedTrace sightings, ImportContext context) {
        this.trace = trace;
        this.cells = cells;
        this.sightings = sightings;
        this.context = context;
        files = Files.isDirectory(trace) ? filesIn(trace) : List.of(trace);
        dates = new Dates(context.reading(), context::warn, this::provenDateOrders);
    }

    /** Returns the number of rows. */
    long read() {
        long rows = 0;
        List<BadInputException> skipped = new ArrayList<>();
        for (Path file : files) {
            Table table = null;
            Format format;
            try {
                format = format(file);
                table = format == Format.TABLE ? context.table(file, TableKind.TRACE) : null;
            } catch (BadInputException notATrace) {
                skipped.add(notATrace);
                continue;
            }
            try (Table open = table) {
                if (open != null) {
                    rows += new TableTrace(open, deviceName(file), !file.equals(trace), dates, context)
                            .read(cells, sightings);
                } else if (format == Format.NS2) {
                    rows += Ns2Trace.read(file, sightings, context);
                } else {
                    rows += new XmlTrace(file, deviceName(file), dates, sightings, context).read();
                }
            }
        }
        if (skipped.size() == files.size()) {
            throw skipped.isEmpty() ? new BadInputException(trace + ": the folder holds no file") : skipped.get(0);
        }
        // A folder of traces usually holds a README or an index too.
        skipped.forEach(notATrace -> context.warn("skipped " + notATrace.getMessage()));
        return rows;
    }

    private Format format(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new BadInputException(file + ": is a pipe or a device. A trace is read twice, so save it to a file.");
        }
        TextInput input = context.input(file);
        CharBuffer head = CharBuffer.allocate(SNIFFED_CHARS);
        try (BufferedReader text = input.open()) {
            int count = 0;
            while (head.hasRemaining() && count >= 0) {
                count = text.read(head);
            }
        } catch (IOException failure) {
            throw input.unreadable(failure);
        }
        String start = head.flip().toString().stripLeading();
        if (start.startsWith("{") || start.matches("(?s)\\[\\s*\\{.*")) {
            throw new BadInputException(file + ": is JSON, which is not a trace format. If it is an event log"
                    + " already, give it to 'reanchor replay'.");
        }
        if (start.startsWith("<")) {
            return Format.XML;
        }
        return start.toLowerCase(Locale.ROOT).contains("$node_(") ? Format.NS2 : Format.TABLE;
    }

    /** The file's path inside the folder, without its extensions. */
    private String deviceName(Path file) {
        Path name = file.equals(trace) ? file.getFileName() : trace.relativize(file);
        return String.valueOf(name).replace('\\', '/').replaceFirst("(?i)(?<=.)(\\.[a-z]{2,4})?(\\.gz)?$", "");
    }

    private Set<Reading.DateOrder> provenDateOrders() {
        Set<Reading.DateOrder> proven = EnumSet.noneOf(Reading.DateOrder.class);
        for (Path file : files) {
            try (Table table = context.table(file, TableKind.TRACE)) {
                table.forEach(
                        line -> Stream.of(Field.TIME, Field.DATE, Field.START, Field.END)
                                .flatMap(field -> Dates.proof(TimeColumn.text(table, field)))
                                .forEach(proven::add),
                        (line, bad) -> {});
            } catch (BadInputException notATable) {
                // The main pass reports it.
            }
        }
        return proven;
    }

    private static List<Path> filesIn(Path folder) {
        try (Stream<Path> all = Files.walk(folder, FOLDER_DEPTH, FileVisitOption.FOLLOW_LINKS)) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> !folder.relativize(file).toString().matches("(.*[/\\\\])?(\\.|__MACOSX).*"))
                    .sorted()
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a trace file, or a folder of them, telling each file's format by its content. */
final class TraceReader {
    private static final int FOLDER_DEPTH = 4;
    private static final int MOST_SKIP_WARNINGS = 10;
    private static final int FEWEST_TRIPS = 3;

    private final Path root;
    private final ImportContext context;
    private final List<Path> files;
    /** The first that matches reads a file. */
    private final List<TraceFormat> formats;

    /** The cells are null where the user has given none. */
    TraceReader(Path root, @Nullable CellDirectory cells, ImportContext context) {
        if (InputFile.isPipe(root)) {
            throw new BadInputException(root + ": is a pipe or a device. A trace is read twice, so save it to a file.");
        }
        this.root = root;
        this.context = context;
        files = Files.isDirectory(root) ? filesIn(root) : List.of(root);
        Dates dates = new Dates(context, this::forEachTime);
        formats = List.of(
                new SumoTrace(context),
                new GpxTrace(context, dates),
                new Ns2Trace(context),
                new BonnMotionTrace(context),
                new TableTrace(context, dates, cells));
    }

    /** Returns the number of rows. */
    long readInto(SortedTrace trace) {
        long rows = 0;
        Map<Path, BadInputException> skipped = new LinkedHashMap<>();
        Map<Path, List<LongSummaryStatistics>> timesByFolder = new HashMap<>();
        for (Path path : files) {
            try {
                TraceFormat.File file = new TraceFormat.File(sniffed(path), deviceName(path), !path.equals(root));
                LongSummaryStatistics times = trace.watch(file.device());
                rows += formats.stream()
                        .filter(format -> format.matches(file.input()))
                        .findFirst()
                        .orElseThrow()
                        .read(file, trace);
                if (times.getCount() > 0) {
                    timesByFolder
                            .computeIfAbsent(path.getParent(), folder -> new ArrayList<>())
                            .add(times);
                }
            } catch (TraceFormat.NotATrace refusal) {
                skipped.put(path, refusal);
            }
        }
        if (skipped.size() == files.size()) {
            throw likeliestRefusal(skipped);
        }
        warnOf(skipped);
        if (!context.columns().devicePerFolder() && areTrips(timesByFolder.values())) {
            context.warn(root + ": each file was taken as a device, but the files of a folder never overlap in time."
                    + " If they are one device's trips, give --columns device=@folder.");
        }
        return rows;
    }

    private InputFile sniffed(Path file) {
        try {
            return context.file(file);
        } catch (BadInputException unreadable) {
            throw new TraceFormat.NotATrace(unreadable);
        }
    }

    /** The path inside the trace's folder, of the file without its extensions or of the folder that holds it. */
    private String deviceName(Path file) {
        if (context.columns().devicePerFolder()) {
            Path folder = file.equals(root) ? null : root.relativize(file).getParent();
            Path name = folder != null
                    ? folder
                    : file.toAbsolutePath().normalize().resolveSibling("").getFileName();
            return String.valueOf(name).replace('\\', '/');
        }
        Path name = file.equals(root) ? file.getFileName() : root.relativize(file);
        return String.valueOf(name).replace('\\', '/').replaceFirst("(?i)(?<=.)(\\.[a-z]{2,4})?(\\.gz)?$", "");
    }

    private static boolean areTrips(Collection<List<LongSummaryStatistics>> folders) {
        for (List<LongSummaryStatistics> files : folders) {
            files.sort(Comparator.comparingLong(LongSummaryStatistics::getMin));
            for (int i = 1; i < files.size(); i++) {
                if (files.get(i).getMin() < files.get(i - 1).getMax()) {
                    return false;
                }
            }
        }
        return folders.stream()
                        .filter(files -> files.size() > 1)
                        .mapToInt(List::size)
                        .sum()
                >= FEWEST_TRIPS;
    }

    /** Of a folder with no trace in it, the largest file is the one that was meant, and not its README. */
    private BadInputException likeliestRefusal(Map<Path, BadInputException> skipped) {
        return skipped.entrySet().stream()
                .max(Comparator.comparingLong(entry ->
                        isNotes(entry.getKey()) ? -1 : entry.getKey().toFile().length()))
                .map(Map.Entry::getValue)
                .orElseGet(() -> new BadInputException(root + ": the folder holds no file"));
    }

    private static boolean isNotes(Path file) {
        return String.valueOf(file.getFileName()).matches("(?i)(readme|licen[cs]e).*");
    }

    /** Files with one fault share a warning. All are listed with the dropped rows. */
    private void warnOf(Map<Path, BadInputException> skipped) {
        Map<String, List<Path>> byFault = new LinkedHashMap<>();
        skipped.forEach((file, refusal) -> {
            String fault = String.valueOf(refusal.getMessage()).replace(file.toString(), "");
            // The advice after the first sentence is for a file that was meant as a trace.
            fault = fault.replaceFirst("(?s)\\. [A-Z].*", "");
            byFault.computeIfAbsent(isNotes(file) ? ": is no trace" : fault, key -> new ArrayList<>())
                    .add(file);
            context.drops().skip(file);
        });
        byFault.entrySet().stream().limit(MOST_SKIP_WARNINGS).forEach(fault -> {
            List<Path> alike = fault.getValue();
            context.warn("skipped " + (alike.size() == 1 ? "" : alike.size() + " files like ") + alike.get(0)
                    + fault.getKey());
        });
    }

    /** An extra pass over the trace's tables, for what no single date can tell. */
    private void forEachTime(Consumer<String> visitor) {
        for (Path file : files) {
            try (Table table = context.table(file, TableKind.TRACE)) {
                table.forEach(
                        line -> Stream.of(Field.TIME, Field.DATE, Field.START, Field.END)
                                .filter(table::has)
                                .forEach(field -> visitor.accept(TimeColumn.text(table, field))),
                        (line, bad) -> {});
            } catch (BadInputException notATable) {
                // The main pass reports it.
            }
        }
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

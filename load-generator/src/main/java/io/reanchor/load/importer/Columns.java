package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what a header's columns mean, from their usual names and from --columns. */
final class Columns {
    private static final String FILE = "@file";
    private static final String FOLDER = "@folder";
    private static final Map<Field, List<String>> USUAL =
            Stream.of(Field.values()).collect(Collectors.toMap(field -> field, Field::names));

    private final List<Choice> choices = new ArrayList<>();
    private final Set<Choice> used = new HashSet<>();
    private final TableKind main;
    /** {@link #FILE} or {@link #FOLDER} if --columns names devices by their paths; else empty. */
    private String devicePath = "";

    private boolean devicePathUsed;

    /** One entry of --columns. With no table it holds wherever its names are found. */
    private record Choice(String text, @Nullable TableKind table, Field field, List<String> columns) {
        boolean byNumber() {
            return columns.stream().allMatch(Columns::isNumber);
        }
    }

    /** Column numbers with no table are for the main one. */
    Columns(Map<String, String> given, TableKind main) {
        this.main = main;
        List<Field> choosable = Stream.of(Field.values())
                .filter(field -> field != Field.TRIP && field != Field.UNITLESS)
                .toList();
        List<String> keys = choosable.stream().map(Field::key).toList();
        given.forEach((key, value) -> {
            TableKind table = Stream.of(TableKind.values())
                    .filter(kind -> key.toLowerCase(Locale.ROOT).startsWith(kind.key() + "."))
                    .findFirst()
                    .orElse(null);
            String meaning = Spelling.plain(
                    table == null ? key : key.substring(table.key().length()));
            Field field = choosable.stream()
                    .filter(known -> Spelling.plain(known.key()).equals(meaning))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException("--columns: " + Spelling.quoted(key) + " is not one of "
                            + String.join(", ", keys) + "." + Spelling.suggestion(key, keys)));
            if (field == Field.DEVICE && List.of(FILE, FOLDER).contains(value.strip())) {
                devicePath = value.strip();
            } else {
                choices.add(new Choice(
                        key + "=" + value, table, field, List.of(value.strip().split("\\s*\\+\\s*", -1))));
            }
        });
    }

    /** The indexes of the columns for each meaning that --columns gives in this header. */
    Map<Field, int[]> chosen(TableKind kind, List<String> header) {
        List<String> plain = header.stream().map(Spelling::plain).toList();
        Map<Field, int[]> found = new EnumMap<>(Field.class);
        for (Choice choice : choices) {
            int[] indexes = indexes(choice, kind, plain);
            if (indexes.length > 0) {
                found.put(choice.field(), indexes);
            }
        }
        return found;
    }

    /** The same, and each meaning that a column's usual name gives. */
    Map<Field, int[]> of(TableKind kind, List<String> header) {
        List<String> plain = header.stream().map(Spelling::plain).toList();
        Map<Field, int[]> found = chosen(kind, header);
        BitSet chosen = new BitSet();
        found.values().stream().flatMapToInt(IntStream::of).forEach(chosen::set);
        Set<Field> usual = EnumSet.copyOf(kind.fields());
        // A table's start and end come before its time, and its degrees before its metres, but not before a choice.
        if (found.containsKey(Field.TIME) && !found.containsKey(Field.END)) {
            usual.remove(Field.START);
        }
        if (found.containsKey(Field.X) && found.containsKey(Field.Y)) {
            usual.removeAll(List.of(Field.LAT, Field.LON));
        }
        for (Field field : usual) {
            requireNonNull(USUAL.get(field)).stream()
                    .mapToInt(plain::indexOf)
                    .filter(index -> index >= 0 && !chosen.get(index))
                    .findFirst()
                    .ifPresent(index -> found.putIfAbsent(field, new int[] {index}));
        }
        return found;
    }

    /** Notes the entries of --columns that a table's header has taken. */
    void settle(TableKind kind, List<String> header) {
        List<String> plain = header.stream().map(Spelling::plain).toList();
        choices.stream()
                .filter(choice -> indexes(choice, kind, plain).length > 0)
                .forEach(used::add);
    }

    /** Whether --columns says that the trace's x and y are longitude and latitude. */
    boolean takesXAsLongitude() {
        List<String> header = List.of("x", "y");
        settle(TableKind.TRACE, header);
        return of(TableKind.TRACE, header).containsKey(Field.LON);
    }

    /** Whether --columns gives a column of the trace by its number. */
    boolean numbersTheTrace() {
        return choices.stream()
                .anyMatch(choice ->
                        choice.byNumber() && Objects.requireNonNullElse(choice.table(), main) == TableKind.TRACE);
    }

    /** Whether --columns names devices by their files or folders, whatever the columns say. */
    boolean takesDevicesFromPaths() {
        return !devicePath.isEmpty();
    }

    boolean devicePerFolder() {
        return devicePath.equals(FOLDER);
    }

    /** Notes that a format names its devices by their paths, and says how. */
    String nameDevicesByPath() {
        devicePathUsed = true;
        return "each " + (devicePerFolder() ? "folder" : "file") + " is a device";
    }

    void requireAllUsed() {
        if (takesDevicesFromPaths() && !devicePathUsed) {
            throw new BadInputException(
                    "--columns device=" + devicePath + " has no effect here: it is for tables and GPX.");
        }
        for (Choice choice : choices) {
            if (!used.contains(choice)) {
                throw new BadInputException(
                        "--columns " + Spelling.printable(choice.text()) + ": no table has such a column");
            }
        }
    }

    private int[] indexes(Choice choice, TableKind kind, List<String> plainHeader) {
        TableKind table = choice.table() != null ? choice.table() : choice.byNumber() ? main : kind;
        int[] indexes = choice.columns().stream()
                .mapToInt(column ->
                        isNumber(column) ? Integer.parseInt(column) - 1 : plainHeader.indexOf(Spelling.plain(column)))
                .toArray();
        boolean fits = IntStream.of(indexes).allMatch(index -> index >= 0 && index < plainHeader.size());
        return table == kind && kind.fields().contains(choice.field()) && fits ? indexes : new int[0];
    }

    private static boolean isNumber(String column) {
        return column.matches("\\d{1,4}");
    }
}

package io.reanchor.load.importer;

import io.reanchor.model.file.Spelling;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a table is laid out.
 *
 * @param line the last line before its rows
 * @param columns the indexes of the columns for each meaning
 * @param known the public data set whose layout it has, if any
 */
record Header(
        long line,
        char separator,
        List<String> names,
        Map<Field, int[]> columns,
        @Nullable KnownTable known) {
    private static final String UNNAMED = "column ";
    private static final int MOST_LISTED = 20;

    /** For a file whose first line turns out to be a row. */
    Header withoutNames() {
        List<String> numbers = IntStream.rangeClosed(1, names.size())
                .mapToObj(n -> UNNAMED + n)
                .toList();
        return new Header(line - 1, separator, numbers, columns, known);
    }

    Header with(Field field, int column) {
        Map<Field, int[]> more = new EnumMap<>(Field.class);
        more.putAll(columns);
        more.put(field, new int[] {column});
        return new Header(line, separator, names, more, known);
    }

    boolean hasNames() {
        return !names.contains(UNNAMED + 1);
    }

    boolean has(Field field) {
        return columns.containsKey(field);
    }

    /** The columns that have no meaning. */
    IntStream spareColumns() {
        return IntStream.range(0, names.size())
                .filter(column ->
                        columns.values().stream().flatMapToInt(IntStream::of).noneMatch(taken -> taken == column));
    }

    /** The names of a meaning's columns; empty if it has none. */
    String name(Field field) {
        return IntStream.of(columns.getOrDefault(field, new int[0]))
                .mapToObj(names::get)
                .collect(Collectors.joining("+"));
    }

    /** A column as --columns takes it: by name, or by number where a shell would trip over the name. */
    String flagValue(int column) {
        return names.get(column).matches("\\p{L}[\\p{L}\\d_.-]*") ? names.get(column) : String.valueOf(column + 1);
    }

    String listed() {
        return listed(names);
    }

    static String listed(List<String> texts) {
        return texts.stream().limit(MOST_LISTED).map(Spelling::quoted).collect(Collectors.joining(", "));
    }

    /** Such as {@code time=Zeit, lat=Breite}, for those of the meanings that the table has. */
    String described(Collection<Field> fields) {
        return fields.stream()
                .filter(this::has)
                .distinct()
                .map(field ->
                        (field == Field.TRIP ? Field.DEVICE : field).key() + "=" + Spelling.printable(name(field)))
                .collect(Collectors.joining(", "));
    }
}

package io.reanchor.load.importer;

import io.reanchor.model.Position;
import io.reanchor.model.file.EventRules;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.TextInput;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A user's table, read row by row. An accessor that finds the wrong thing throws {@link BadRow}. */
final class Table implements AutoCloseable {
    private static final int SAMPLE_ROWS = 200;
    private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d{1,5})?E\\+\\d\\d");
    private static final Set<String> NO_VALUE =
            Set.of("null", "NULL", "NaN", "nan", "N/A", "n/a", "#N/A", "None", "\\N");

    private final Path file;
    private final DelimitedRows rows;
    private final Header header;
    private final List<List<String>> sample;
    private final Numbers numbers;
    private List<String> row = List.of();

    Table(TextInput input, TableKind kind, Columns columns) {
        file = input.path();
        rows = new DelimitedRows(input);
        try {
            header = Header.find(file, rows, kind, columns);
            columns.settle(kind, header.names());
            rows.skipThrough(header.line());
            sample = rows.peek(SAMPLE_ROWS).stream()
                    .flatMap(line -> Stream.ofNullable(DelimitedRows.split(line.text(), header.separator())))
                    .toList();
            numbers = Numbers.of(sample.stream().flatMap(List::stream).toList(), header.separator());
        } catch (RuntimeException failure) {
            rows.close();
            throw failure;
        }
    }

    Path file() {
        return file;
    }

    Header header() {
        return header;
    }

    Numbers numbers() {
        return numbers;
    }

    boolean has(Field field) {
        return header.columns().containsKey(field);
    }

    /** The first of these that the table has, or null. */
    @Nullable
    Field firstOf(Field... fields) {
        return Stream.of(fields).filter(this::has).findFirst().orElse(null);
    }

    boolean geographic() {
        return has(Field.LAT) && has(Field.LON);
    }

    boolean hasPositions() {
        return geographic() || (has(Field.X) && has(Field.Y));
    }

    /** A column's first values that are not blank. */
    List<String> sample(Field field) {
        return sample.stream()
                .map(fields -> text(fields, field))
                .filter(text -> !text.isEmpty())
                .toList();
    }

    /** Says which columns were taken. */
    String described(List<Field> fields) {
        Stream<Field> all = Stream.concat(
                fields.stream(),
                fields.contains(Field.LAT)
                        ? Stream.of(Field.LON)
                        : fields.contains(Field.X) ? Stream.of(Field.Y) : Stream.of());
        return all.filter(this::has)
                .distinct()
                .map(field -> field.key() + "=" + Spelling.printable(header.name(field)))
                .collect(Collectors.joining(", "));
    }

    /** Visits every row that is not empty, with its line. Returns how many there were. */
    long forEach(LongConsumer visitor, BiConsumer<Long, BadRow> dropped) {
        long count = 0;
        for (DelimitedRows.Row next = rows.next(header.separator());
                next != null;
                next = rows.next(header.separator())) {
            row = next.fields();
            if (next.fault() != null || !isEmptyFrom(0)) {
                count++;
                try {
                    requireWhole(next);
                    visitor.accept(next.line());
                } catch (BadRow bad) {
                    dropped.accept(next.line(), row.equals(header.names()) ? new BadRow("the header again", "") : bad);
                }
            }
        }
        return count;
    }

    private void requireWhole(DelimitedRows.Row next) {
        if (next.fault() != null) {
            throw new BadRow(next.fault(), "");
        }
        if (!isEmptyFrom(header.names().size())) {
            throw new BadRow("more fields than the header (is there a separator inside a value?)", "");
        }
    }

    private boolean isEmptyFrom(int first) {
        for (int i = first; i < row.size(); i++) {
            if (!row.get(i).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** The current row's value; empty if it has none. */
    String text(Field field) {
        return text(row, field);
    }

    private String text(List<String> fields, Field field) {
        int[] indexes = header.columns().get(field);
        String joined = "";
        for (int i = 0; indexes != null && i < indexes.length; i++) {
            String part = indexes[i] < fields.size() ? fields.get(indexes[i]) : "";
            if (part.isEmpty() || NO_VALUE.contains(part)) {
                return "";
            }
            boolean time = field == Field.TIME || field == Field.START || field == Field.END;
            joined = i == 0 ? part : joined + (time ? " " : "-") + part;
        }
        return joined;
    }

    String id(Field field, String noun) {
        return checkedId(text(field), noun);
    }

    static String checkedId(String id, String noun) {
        String fault = EventRules.idFault(id);
        if (fault != null) {
            throw new BadRow(id.isBlank() ? "a blank " + noun + " id" : "a " + noun + " id that " + fault, id);
        }
        if (id.contains("E+") && ROUNDED.matcher(id).matches()) {
            throw new BadRow("a " + noun + " id that a spreadsheet has rounded (format the column as text)", id);
        }
        return Normalizer.normalize(id, Normalizer.Form.NFC);
    }

    double number(Field field, double least, double most) {
        double value = numbers.parse(text(field), false);
        if (!(value >= least && value <= most)) {
            throw new BadRow("a value of " + field.key() + " that is not a number in its range", text(field));
        }
        return value;
    }

    Position position() {
        return geographic()
                ? Positions.read(true, text(Field.LON), text(Field.LAT), numbers)
                : Positions.read(false, text(Field.X), text(Field.Y), numbers);
    }

    @Override
    public void close() {
        rows.close();
    }
}

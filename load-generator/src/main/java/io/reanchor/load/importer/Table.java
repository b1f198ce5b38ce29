package io.reanchor.load.importer;

import io.reanchor.model.Position;
import io.reanchor.model.file.EventRules;
import io.reanchor.model.file.Spelling;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A user's table, read row by row. An accessor that finds the wrong thing throws {@link BadRow}. */
final class Table implements AutoCloseable {
    private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d{1,5})?E\\+\\d\\d");
    /** What programs write for a missing value. */
    static final Set<String> NO_VALUE = Set.of("null", "NULL", "NaN", "nan", "N/A", "n/a", "#N/A", "None", "\\N");

    private final Path file;
    private final TableSource rows;
    private final Header header;
    private final Set<Field> chosen;
    private final List<List<String>> sample;
    private final Numbers numbers;
    /** The meaning of the column that holds both coordinates, if there is one. */
    private final @Nullable Field wholePosition;

    private List<String> row = List.of();

    Table(InputFile input, TableKind kind, ImportContext context) {
        file = input.path();
        rows = TableSource.open(input, kind, context.columns());
        try {
            sample = rows.sample();
            ColumnContent content = new ColumnContent(rows.header(), sample, kind);
            header = content.completeHeader(file);
            content.assumptions().forEach(context::assume);
        } catch (RuntimeException failure) {
            rows.close();
            throw failure;
        }
        context.columns().settle(kind, header.names());
        chosen = context.columns().chosen(kind, header.names()).keySet();
        wholePosition =
                Field.WHOLE_POSITIONS.stream().filter(header::has).findFirst().orElse(null);
        numbers = Numbers.of(
                sample.stream().flatMap(List::stream).toList(),
                header.separator(),
                (text, value) -> context.warnOnce(
                        kind + " numbers",
                        () -> file + ": numbers such as " + Spelling.quoted(text)
                                + " were read as " + ImportContext.plain(Double.parseDouble(value))
                                + ". If that is wrong, save the file with decimal points and no thousands separators."));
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
        return header.has(field);
    }

    /** Whether --columns gave this meaning. */
    boolean isChosen(Field field) {
        return chosen.contains(field);
    }

    /** The first of these that the table has, or null. */
    @Nullable
    Field firstOf(Field... fields) {
        return Stream.of(fields).filter(this::has).findFirst().orElse(null);
    }

    boolean geographic() {
        return wholePosition != null ? wholePosition != Field.X_Y : has(Field.LAT) && has(Field.LON);
    }

    boolean hasPositions() {
        return TableKind.isPlaced(header.columns().keySet());
    }

    /** The meanings that give a row's position. */
    List<Field> positionFields() {
        return wholePosition != null
                ? List.of(wholePosition)
                : geographic() ? List.of(Field.LAT, Field.LON) : List.of(Field.X, Field.Y);
    }

    /** A column's first values that are not blank. */
    List<String> sample(Field field) {
        return sample.stream()
                .map(fields -> text(fields, field))
                .filter(text -> !text.isEmpty())
                .toList();
    }

    /** Visits every row that is not empty, with its line. Returns how many there were. */
    long forEach(LongConsumer visitor, BiConsumer<Long, BadRow> dropped) {
        long count = 0;
        for (TableSource.Row next = rows.next(); next != null; next = rows.next()) {
            row = next.fields();
            if (next.fault() != null || !isEmptyFrom(0)) {
                count++;
                try {
                    requireWhole(next);
                    visitor.accept(next.line());
                } catch (BadRow bad) {
                    dropped.accept(
                            next.line(), row.equals(header.names()) ? BadRow.harmless("the header again", "") : bad);
                }
            }
        }
        return count;
    }

    private void requireWhole(TableSource.Row next) {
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
        List<Position> points = positions();
        if (points.size() > 1) {
            throw new BadRow("a line where a point is needed", "");
        }
        return points.get(0);
    }

    /** The row's point, or the points of its line. */
    List<Position> positions() {
        if (wholePosition == null) {
            boolean degrees = geographic();
            return List.of(Positions.read(
                    degrees, text(degrees ? Field.LON : Field.X), text(degrees ? Field.LAT : Field.Y), numbers));
        }
        String text = text(wholePosition);
        List<PositionText.Pair> pairs = PositionText.pairs(text);
        if (pairs.isEmpty()) {
            throw new BadRow(
                    text.isEmpty() || text.equals("[]") ? "a blank position" : "a position that is no point or line",
                    text);
        }
        return pairs.stream()
                .map(pair -> wholePosition == Field.LAT_LON
                        ? Positions.read(true, pair.second(), pair.first(), Numbers.PLAIN)
                        : Positions.read(geographic(), pair.first(), pair.second(), Numbers.PLAIN))
                .toList();
    }

    @Override
    public void close() {
        rows.close();
    }
}

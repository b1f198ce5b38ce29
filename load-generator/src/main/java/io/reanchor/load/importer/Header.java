package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Lines;
import io.reanchor.model.file.Spelling;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a table is laid out.
 *
 * @param line where its column names are; 0 if it has none
 */
record Header(long line, char separator, List<String> names, Map<Field, int[]> columns) {
    private static final char[] SEPARATORS = {',', ';', '\t', '|', ' '};
    private static final int MOST_TITLE_LINES = 50;
    private static final int MOST_COLUMNS = 2_000;

    /** The first line that names the columns needed, under the separator that makes most sense of it. */
    static Header find(Path file, DelimitedRows rows, TableKind kind, Columns meanings) {
        List<DelimitedRows.Line> lines = rows.peek(MOST_TITLE_LINES + 1);
        if (lines.isEmpty()) {
            throw new BadInputException(file + ": is empty");
        }
        if (lines.get(0).cut()) {
            throw new BadInputException(file + ", line " + lines.get(0).number() + ": " + Lines.tooLong());
        }
        if (lines.get(0).text().stripLeading().startsWith("{")) {
            throw new BadInputException(file + ": is JSON, where a table is needed. A network goes with --network.");
        }
        String implied = kind.impliedHeader(lines.get(0).text().strip());
        if (implied != null) {
            return likeliest(0, implied, kind, meanings);
        }
        Header nearest = null;
        for (int i = 0; i < lines.size(); i++) {
            Header header = likeliest(lines.get(i).number(), lines.get(i).text(), kind, meanings);
            // A title such as "cell positions by lat and lon" names columns too, but has no rows of its width.
            boolean prose = header.separator == ' ' && i + 1 < lines.size() && !header.fits(lines.get(i + 1));
            if (kind.isSatisfiedBy(header.columns.keySet()) && !prose) {
                return header.isData(kind) ? header.withoutNames() : header;
            }
            if (nearest == null || (!prose && header.score() > nearest.score())) {
                nearest = header;
            }
        }
        throw requireNonNull(nearest).missing(file, kind);
    }

    private static Header likeliest(long line, String text, TableKind kind, Columns meanings) {
        Header best = new Header(line, ',', List.of(text), Map.of());
        for (char separator : SEPARATORS) {
            List<String> names = DelimitedRows.split(text.replaceFirst("^\\s*# *", ""), separator);
            if (names != null && names.size() <= MOST_COLUMNS && (separator != ' ' || best.names.size() == 1)) {
                Header header = new Header(line, separator, names, meanings.of(kind, names));
                best = header.score() > best.score() ? header : best;
            }
        }
        return best;
    }

    /** Meanings found, and then columns; a comma is weak evidence, since it may be a decimal mark. */
    private int score() {
        int split = names.size() < 2 || separator == ' ' ? 0 : separator == ',' ? 1 : 2;
        return 8 * columns.size() + 2 * split + (names.size() > 1 ? 1 : 0);
    }

    private boolean fits(DelimitedRows.Line row) {
        List<String> fields = DelimitedRows.split(row.text(), separator);
        return fields != null && fields.size() >= names.size() && !row.text().matches(".*[,;].*[,;].*");
    }

    /** Where --columns gives numbers, the first line may be a row like any other. */
    private boolean isData(TableKind kind) {
        return kind == TableKind.LINKS
                ? names.stream().anyMatch(name -> name.matches("[\\d.,]+"))
                : Stream.of(Field.TIME, Field.DATE, Field.START, Field.LAT, Field.X)
                        .anyMatch(field -> name(field).matches("-?\\d.*"));
    }

    private Header withoutNames() {
        List<String> numbers = IntStream.rangeClosed(1, names.size())
                .mapToObj(n -> "column " + n)
                .toList();
        return new Header(line - 1, separator, numbers, columns);
    }

    /** The names of a meaning's columns; empty if it has none. */
    String name(Field field) {
        return IntStream.of(columns.getOrDefault(field, new int[0]))
                .mapToObj(names::get)
                .collect(Collectors.joining("+"));
    }

    String listed() {
        return names.stream().limit(20).map(Spelling::quoted).collect(Collectors.joining(", "));
    }

    private BadInputException missing(Path file, TableKind kind) {
        return new BadInputException(file + ": found no header with " + kind.needs + ". Line " + line + " has "
                + listed() + ". Say which column is which, by name or number, like --columns " + kind.example);
    }
}

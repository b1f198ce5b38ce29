package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Lines;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table in text, such as CSV. This finds its separator, and its header under any title lines. */
final class TextTable implements TableSource {
    private static final char[] SEPARATORS = {',', ';', '\t', '|', ' '};
    private static final int MOST_TITLE_LINES = 50;

    private final DelimitedRows rows;
    private final TableKind kind;
    private final Columns meanings;
    private final Header header;

    TextTable(Path file, DelimitedRows.LineSource lines, TableKind kind, Columns meanings) {
        this.kind = kind;
        this.meanings = meanings;
        rows = new DelimitedRows(lines);
        try {
            header = findHeader(file, rows.peek(MOST_TITLE_LINES + 1));
        } catch (RuntimeException failure) {
            rows.close();
            throw failure;
        }
        rows.skipThrough(header.line());
    }

    /** The first line that names the columns needed, or else the one that comes nearest. */
    private Header findHeader(Path file, List<DelimitedRows.Line> lines) {
        if (lines.isEmpty()) {
            throw new BadInputException(file + ": is empty");
        }
        DelimitedRows.Line first = lines.get(0);
        if (first.cut()) {
            throw new BadInputException(file + ", line " + first.number() + ": " + Lines.tooLong());
        }
        Header known = KnownTable.header(first, kind, meanings);
        if (known != null) {
            return known;
        }
        Header nearest = null;
        for (int i = 0; i < lines.size(); i++) {
            Header header = likeliest(lines.get(i));
            // A title such as "cell positions by lat and lon" names columns too, but has no rows of its width.
            boolean prose = header.separator() == ' ' && i + 1 < lines.size() && !fits(header, lines.get(i + 1));
            if (kind.isSatisfiedBy(header.columns().keySet()) && !prose) {
                return isData(header) ? header.withoutNames() : header;
            }
            if (nearest == null
                    || (!prose && !isTitle(header) && (isTitle(nearest) || score(header) > score(nearest)))) {
                nearest = header;
            }
        }
        // A known data set may have been given a title, or have a damaged first row.
        List<Header> layouts = lines.stream()
                .flatMap(line -> Stream.ofNullable(KnownTable.header(line, kind, meanings)))
                .toList();
        if (layouts.size() * 2 >= lines.size()) {
            return layouts.get(0);
        }
        List<String> values = requireNonNull(nearest).names();
        boolean data = values.stream().anyMatch(value -> Dates.isDateTime(value) || value.matches("-?\\d+[.,]\\d+"));
        return values.size() > 1 && (data || isData(nearest)) ? nearest.withoutNames() : nearest;
    }

    /** The line as a header, under the separator that makes most sense of it. */
    private Header likeliest(DelimitedRows.Line line) {
        Header best = new Header(line.number(), ',', List.of(line.text()), Map.of(), null);
        for (char separator : SEPARATORS) {
            List<String> names = DelimitedRows.split(line.text().replaceFirst("^\\s*# *", ""), separator);
            if (names != null
                    && names.size() <= MOST_COLUMNS
                    && (separator != ' ' || best.names().size() == 1)) {
                Header header = new Header(line.number(), separator, names, meanings.of(kind, names), null);
                best = score(header) > score(best) ? header : best;
            }
        }
        return best;
    }

    /** Meanings found, and then columns; a comma is weak evidence, since it may be a decimal mark. */
    private static int score(Header header) {
        int width = header.names().size();
        int split = width < 2 || header.separator() == ' ' ? 0 : header.separator() == ',' ? 1 : 2;
        return 8 * header.columns().size() + 2 * split + (width > 1 ? 1 : 0);
    }

    /** Spreadsheets fill a title's line with separators. */
    private static boolean isTitle(Header header) {
        return header.names().stream().filter(name -> !name.isEmpty()).count() < 2;
    }

    private static boolean fits(Header header, DelimitedRows.Line row) {
        List<String> fields = DelimitedRows.split(row.text(), header.separator());
        return fields != null
                && fields.size() >= header.names().size()
                && !row.text().matches(".*[,;].*[,;].*");
    }

    /** Where --columns gives numbers, the first line may be a row like any other. */
    private boolean isData(Header header) {
        return kind == TableKind.LINKS
                ? header.names().stream().anyMatch(name -> name.matches("[\\d.,]+"))
                : Stream.of(Field.TIME, Field.DATE, Field.START, Field.LAT, Field.X)
                                .anyMatch(field -> header.name(field).matches("-?\\d.*"))
                        || Field.WHOLE_POSITIONS.stream()
                                .anyMatch(field -> PositionText.isPosition(header.name(field)));
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public List<List<String>> sample() {
        return rows.peek(SAMPLE_ROWS).stream()
                .flatMap(line -> Stream.ofNullable(DelimitedRows.split(line.text(), header.separator())))
                .filter(fields -> fields.size() <= MOST_COLUMNS)
                .toList();
    }

    @Override
    public @Nullable Row next() {
        return rows.next(header.separator());
    }

    @Override
    public void close() {
        rows.close();
    }
}

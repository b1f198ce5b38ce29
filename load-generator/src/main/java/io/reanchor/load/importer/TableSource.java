package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Limits;
import io.reanchor.model.file.Spelling;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a table's rows come from. To read another format as a table, implement this and add it to {@link #open}. */
interface TableSource extends AutoCloseable {
    int SAMPLE_ROWS = 200;
    int MOST_SAMPLE_CHARS = 4 * Limits.LINE_CHARS;
    int MOST_COLUMNS = 2_000;

    /** A row's fields, without the spaces around them; or a fault, and no fields. */
    record Row(long line, List<String> fields, @Nullable String fault) {}

    static TableSource open(InputFile file, TableKind kind, Columns meanings) {
        if (kind != TableKind.TRACE && GraphMlTable.matches(file)) {
            return GraphMlTable.open(file.text(), kind, meanings);
        }
        if (GeoJsonTable.matches(file)) {
            return GeoJsonTable.open(file.text(), kind, meanings);
        }
        if (!file.xmlRoot().isEmpty()) {
            throw new BadInputException(file.path() + ": is XML whose root is " + Spelling.quoted(file.xmlRoot())
                    + ". In XML, a trace is SUMO's fcd-export or GPX, and sites are GraphML (--sites).");
        }
        if (file.isJson()) {
            throw new BadInputException(file.path() + ": is JSON, but not GeoJSON features. A network goes with"
                    + " --network, and an event log needs no import: give it to 'reanchor replay'.");
        }
        DelimitedRows.LineSource lines =
                file.isWorkbook() ? new WorkbookLines(file.text()) : DelimitedRows.LineSource.of(file.text());
        return new TextTable(file.path(), lines, kind, meanings);
    }

    /** The columns, and what their names say that they mean. Some that are needed may be missing. */
    Header header();

    /** The first rows, which {@link #next} gives again. */
    List<List<String>> sample();

    /** Null at the end. */
    @Nullable
    Row next();

    @Override
    void close();
}

package io.reanchor.load.importer;

import io.reanchor.model.Cell;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cells of an import, and the ways in which a log may name each. An identity is a list of parts from the
 * narrowest (cell, area, network, country, radio); an id joins them from the widest, such as {@code 9728-9903886}.
 */
final class CellDirectory {
    private static final int UNKNOWN = -1;
    private static final int SEVERAL = -2;
    /** What spreadsheets add to and take from numbers: leading zeros, and a decimal zero. */
    private static final Pattern PADDING = Pattern.compile("(?<![^-])0+(?=[0-9a-f])|\\.0+(?![^-])");

    private final List<Cell> cells;
    private final int fewestParts;
    private final int mostParts;
    private final Object2IntOpenHashMap<String> exact = new Object2IntOpenHashMap<>();
    private final Object2IntOpenHashMap<String> loose = new Object2IntOpenHashMap<>();

    private CellDirectory(List<Cell> cells, int fewestParts, int mostParts) {
        this.cells = List.copyOf(cells);
        this.fewestParts = fewestParts;
        this.mostParts = mostParts;
    }

    /** A network's cells, whose ids may have been joined from any number of parts. */
    static CellDirectory of(List<Cell> cells) {
        CellDirectory directory = new CellDirectory(cells, 1, Field.CELL_PARTS.size());
        for (int cell = 0; cell < cells.size(); cell++) {
            directory.name(cells.get(cell).id(), cell);
            directory.name(cells.get(cell).ncgi(), cell);
        }
        return directory;
    }

    /** A list's cells, with each one's identity. */
    static CellDirectory of(List<Cell> cells, List<List<String>> identities) {
        int parts = identities.get(0).size();
        CellDirectory directory = new CellDirectory(cells, parts, parts);
        for (int cell = 0; cell < cells.size(); cell++) {
            for (int count = 1; count <= parts; count++) {
                directory.name(id(identities.get(cell), count), cell);
            }
            directory.name(cells.get(cell).ncgi(), cell);
        }
        return directory;
    }

    /** The columns that make up a cell's identity in this table. */
    static List<Field> parts(Table table, Field cell) {
        Stream<Field> wider = Field.CELL_PARTS.stream().skip(1).takeWhile(table::has);
        return Stream.concat(Stream.of(cell), wider).toList();
    }

    /** The current row's identity. Only its first part must be there. */
    static List<String> read(Table table, List<Field> parts) {
        List<String> identity = new ArrayList<>(parts.size());
        identity.add(table.id(parts.get(0), "cell"));
        for (int i = 1; i < parts.size(); i++) {
            identity.add(table.text(parts.get(i)));
        }
        return identity;
    }

    static String id(List<String> identity, int parts) {
        String id = identity.get(0);
        for (int i = 1; i < parts; i++) {
            id = identity.get(i).isEmpty() ? id : identity.get(i) + "-" + id;
        }
        return id;
    }

    List<Cell> cells() {
        return cells;
    }

    int mostParts() {
        return mostParts;
    }

    /** The number of the cell with this identity. */
    int find(List<String> identity) {
        int most = Math.min(identity.size(), mostParts);
        int found = UNKNOWN;
        for (int parts = most; found == UNKNOWN && parts >= Math.min(most, fewestParts); parts--) {
            found = exact.getOrDefault(id(identity, parts), UNKNOWN);
        }
        for (int parts = most; found == UNKNOWN && parts >= Math.min(most, fewestParts); parts--) {
            found = loose.getOrDefault(loosely(id(identity, parts)), UNKNOWN);
        }
        if (found < 0) {
            throw new BadRow(
                    found == UNKNOWN
                            ? "an unknown cell"
                            : "an id that several cells share (does the log lack the area?)",
                    id(identity, most));
        }
        return found;
    }

    private void name(@Nullable String name, int cell) {
        if (name != null) {
            exact.mergeInt(name, cell, (a, b) -> a == b ? a : SEVERAL);
            loose.mergeInt(loosely(name), cell, (a, b) -> a == b ? a : SEVERAL);
        }
    }

    private static String loosely(String id) {
        return PADDING.matcher(Normalizer.normalize(id, Normalizer.Form.NFC).toLowerCase(Locale.ROOT))
                .replaceAll("");
    }
}

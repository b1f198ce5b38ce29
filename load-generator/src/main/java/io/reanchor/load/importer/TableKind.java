package io.reanchor.load.importer;

import static io.reanchor.load.importer.Field.A;
import static io.reanchor.load.importer.Field.B;
import static io.reanchor.load.importer.Field.CELL;
import static io.reanchor.load.importer.Field.DATE;
import static io.reanchor.load.importer.Field.LAT;
import static io.reanchor.load.importer.Field.LON;
import static io.reanchor.load.importer.Field.SITE;
import static io.reanchor.load.importer.Field.START;
import static io.reanchor.load.importer.Field.TIME;
import static io.reanchor.load.importer.Field.X;
import static io.reanchor.load.importer.Field.Y;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** The tables that an import reads, and the columns that each needs. */
enum TableKind {
    TRACE,
    CELLS,
    SITES,
    LINKS;

    /** Something that a table lacks, and the meanings that would supply it. */
    record Need(String words, List<Field> fields) {}

    Set<Field> fields() {
        return switch (this) {
            case TRACE -> EnumSet.range(TIME, Y);
            case CELLS -> EnumSet.range(CELL, Y);
            case SITES -> EnumSet.range(SITE, Field.CPU);
            case LINKS -> EnumSet.range(A, Field.UNITLESS);
        };
    }

    static boolean isPlaced(Set<Field> found) {
        return found.containsAll(List.of(LAT, LON))
                || found.containsAll(List.of(X, Y))
                || !Collections.disjoint(found, Field.WHOLE_POSITIONS);
    }

    boolean isSatisfiedBy(Set<Field> found) {
        return missingFrom(found).isEmpty();
    }

    List<Need> missingFrom(Set<Field> found) {
        List<Need> needs = new ArrayList<>();
        if (this == TRACE && Collections.disjoint(found, List.of(TIME, DATE, START))) {
            needs.add(new Need("the time", List.of(TIME)));
        }
        if (this == LINKS) {
            Stream.of(A, B)
                    .filter(end -> !found.contains(end))
                    .forEach(end -> needs.add(new Need("the end " + end.key(), List.of(end))));
        } else if (!isPlaced(found) && (this != TRACE || Collections.disjoint(found, List.of(CELL, SITE)))) {
            List<Field> pair = found.contains(X) || found.contains(Y) ? List.of(X, Y) : List.of(LAT, LON);
            needs.add(new Need(
                    "the position (lat and lon, or x and y in metres" + (this == TRACE ? ", or cell)" : ")"),
                    pair.stream().filter(field -> !found.contains(field)).toList()));
        }
        return needs;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}

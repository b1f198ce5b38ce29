package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Cell;
import io.reanchor.model.Position;
import io.reanchor.model.file.Limits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a table of cells. Each cell's id is the narrowest part of its identity that tells all cells apart. */
final class CellList {
    private CellList() {}

    static CellDirectory read(Path file, Design.@Nullable Box bounds, ImportContext context) {
        try (Table table = context.table(file, TableKind.CELLS)) {
            Field name = table.firstOf(Field.CELL, Field.SITE, Field.ID);
            List<Field> parts = name == null ? List.of() : CellDirectory.parts(table, name);
            Map<List<String>, Cell> found = new LinkedHashMap<>();
            Set<String> taken = new HashSet<>();
            context.forEachRow(table, origin -> {
                Position position = table.position();
                if (bounds != null && !bounds.contains(position)) {
                    throw new BadRow("a position outside --bounds", "");
                }
                List<String> identity =
                        name == null ? List.of("cell-" + (found.size() + 1)) : CellDirectory.read(table, parts);
                String whole = Table.checkedId(CellDirectory.id(identity, identity.size()), "cell");
                String ncgi = table.text(Field.NCGI).isEmpty() ? null : table.id(Field.NCGI, "cell");
                if (!taken.add(whole) || (ncgi != null && !ncgi.equals(whole) && !taken.add(ncgi))) {
                    throw new BadRow("the id of an earlier cell (see --columns cell=A+B)", whole);
                }
                if (found.size() == Limits.CELLS) {
                    throw new BadInputException(file + ": has more than the limit of " + Limits.CELLS
                            + " cells. A region is one metropolitan area: choose one with --bounds.");
                }
                found.put(identity, new Cell(whole, position, ncgi));
            });
            if (found.isEmpty()) {
                throw context.drops().nothingUsable(file);
            }
            int needed = partsNeeded(found.keySet());
            List<Field> used = new ArrayList<>(parts.subList(0, Math.min(needed, parts.size())));
            used.addAll(table.positionFields());
            context.assume("The cell list has " + table.header().described(used) + " (--columns)."
                    + (bounds == null ? "" : " Only a part of it is kept (--bounds).")
                    + (name == null ? " No column names the cells, so they are numbered." : ""));
            List<Cell> cells = new ArrayList<>();
            found.forEach((identity, cell) ->
                    cells.add(new Cell(CellDirectory.id(identity, needed), cell.position(), cell.ncgi())));
            BoundingBox extent = new BoundingBox();
            cells.forEach(cell -> extent.add(requireNonNull(cell.position())));
            extent.refuseDegreesAsMetres(file);
            return CellDirectory.of(cells, List.copyOf(found.keySet()));
        }
    }

    private static int partsNeeded(Set<List<String>> identities) {
        for (int parts = 1; ; parts++) {
            int count = parts;
            if (identities.stream()
                            .map(identity -> CellDirectory.id(identity, count))
                            .distinct()
                            .count()
                    == identities.size()) {
                return parts;
            }
        }
    }
}

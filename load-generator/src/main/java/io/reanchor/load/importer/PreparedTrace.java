package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Cell;
import io.reanchor.model.Position;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trace that is ready to become sessions: read, cut to its period and rid of glitches, with the cells that it visits.
 *
 * @param source the file that messages name
 * @param devices their ids, by their numbers
 * @param silence how long a device goes unseen before its session closes
 * @param rows of the files, dropped ones included
 */
record PreparedTrace(Path source, Tracks tracks, List<String> devices, List<Cell> cells, Duration silence, long rows) {
    /** A crowd for cells that came with no trace. */
    static PreparedTrace madeUp(Path source, List<Cell> cells, SessionRules rules, ImportContext context) {
        if (cells.stream().anyMatch(cell -> cell.position() == null)) {
            throw new BadInputException(
                    source + ": some cells have no position, so no crowd can be made up. Give --trace.");
        }
        Instant start = context.reading().start();
        context.assume("There is no trace, so the events are made up: " + rules.crowd() + " devices (--sessions) wander"
                + " between the cells for " + ImportContext.plain(rules.crowdDuration()) + " (--duration) from " + start
                + " (--start-time).");
        assumeHysteresis(rules, context);
        SyntheticCrowd crowd = new SyntheticCrowd(cells, rules, start.toEpochMilli());
        return new PreparedTrace(source, crowd, crowd.devices(), cells, Duration.ZERO, 0);
    }

    /**
     * Reads a trace into {@code sorted}, which must stay open while the result is used.
     *
     * @param listed the user's cells; null to lay a grid over the trace
     */
    static PreparedTrace read(
            Path source,
            SortedTrace sorted,
            @Nullable CellDirectory listed,
            Design design,
            SessionRules rules,
            ImportContext context) {
        long rows = new TraceReader(source, listed, context).readInto(sorted);
        SortedTrace.Form form = sorted.form();
        if (form == null) {
            throw nothingUsable(source, context);
        }
        if (form == SortedTrace.Form.METRES) {
            BoundingBox box = new BoundingBox();
            sorted.play((device, time, until, position, origin) -> box.add(position));
            box.refuseDegreesAsMetres(source);
        }
        Duration silence = Objects.requireNonNullElse(rules.silence(), sorted.usualSilence());
        Tracks tracks = context.period().cut(sorted, silence);
        List<Cell> cells;
        if (listed != null) {
            cells = listed.cells();
        } else {
            tracks = cleaned(tracks, form, design.bounds(), source, context);
            cells = grid(tracks, design, source, context);
        }
        if (form != SortedTrace.Form.CELLS) {
            requireSameKindOfPosition(source, form, cells);
            assumeHysteresis(rules, context);
            if (listed != null) {
                context.assume("A cell covers " + ImportContext.plain(rules.reachMetres()) + " m at most (--reach).");
            }
        }
        if (form != SortedTrace.Form.MOVES) {
            context.assume("A session closes after " + ImportContext.plain(silence)
                    + " with no sign of its device (--silence).");
        }
        return new PreparedTrace(source, tracks, sorted.devices(), cells, silence, rows);
    }

    static BadInputException nothingUsable(Path source, ImportContext context) {
        return context.period()
                .missed(source, context)
                .orElseGet(() -> context.drops().nothingUsable(source));
    }

    /** A grid puts a cell wherever the trace goes, so every wrong position would become part of the network. */
    private static Tracks cleaned(
            Tracks all, SortedTrace.Form form, Design.@Nullable Box bounds, Path source, ImportContext context) {
        Tracks tracks = all;
        if (bounds != null) {
            context.assume("Only a part of the trace's area is kept (--bounds).");
            tracks = new FilteredTracks(
                    tracks,
                    (index, position) -> !bounds.contains(position),
                    "a position outside --bounds",
                    context.drops());
        }
        if (form != SortedTrace.Form.MOVES) {
            tracks = ImpossibleLeaps.removedFrom(tracks, source, context);
            tracks = bounds == null ? MainArea.keptOf(tracks, context) : tracks;
        }
        return tracks;
    }

    private static List<Cell> grid(Tracks tracks, Design design, Path source, ImportContext context) {
        context.assume("There is no cell list, so cells lie on a " + ImportContext.plain(design.cellSpacingMetres())
                + " m grid (--cell-spacing), wherever the trace goes.");
        List<Cell> cells = CellGrid.over(tracks, design.cellSpacingMetres());
        if (cells.isEmpty()) {
            throw nothingUsable(source, context);
        }
        return cells;
    }

    private static void assumeHysteresis(SessionRules rules, ImportContext context) {
        context.assume("A device takes the nearest cell once that is " + ImportContext.plain(rules.hysteresisMetres())
                + " m nearer than its own (--hysteresis).");
    }

    private static void requireSameKindOfPosition(Path trace, SortedTrace.Form form, List<Cell> cells) {
        List<Position> positions = cells.stream()
                .flatMap(cell -> Stream.ofNullable(cell.position()))
                .toList();
        boolean degrees = form == SortedTrace.Form.DEGREES;
        if (positions.isEmpty()
                || positions.stream().anyMatch(position -> position instanceof Position.Geographic != degrees)) {
            throw new BadInputException(
                    trace + ": has " + form.description + ", so the cells need " + (degrees ? "lat and lon" : "x and y")
                            + ". Give such cells, or none, to have a grid laid over the trace.");
        }
    }
}

package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Position;
import io.reanchor.model.file.Spelling;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table of GPS fixes or of attachments to cells, each at a time or over a span of time. It takes every file that no
 * other format has matched.
 *
 * @param cells null where the user has given none
 */
record TableTrace(
        ImportContext context, Dates dates, @Nullable CellDirectory cells) implements TraceFormat {
    /** A core reports a device only when it changes cell, so hours of silence mean little. */
    private static final Duration ATTACHMENT_SILENCE = Duration.ofHours(12);
    /** The Porto taxis give each trip as a start time and a column POLYLINE, with a point this often. */
    private static final long PORTO_STEP_MILLIS = 15_000;

    @Override
    public boolean matches(InputFile file) {
        return true;
    }

    @Override
    public long read(File file, SortedTrace trace) {
        try (Table table = open(file)) {
            TraceColumns columns = new TraceColumns(table, file, dates, context);
            Field cell = table.firstOf(Field.CELL, Field.SITE);
            long rows = cell != null && cells != null
                    ? readAttachments(table, columns, CellDirectory.parts(table, cell), cells, trace)
                    : readPositions(table, columns, trace);
            columns.refuseRowNumbersAsDevices(trace.deviceCount());
            return rows;
        }
    }

    private Table open(File file) {
        try {
            return new Table(file.input(), TableKind.TRACE, context);
        } catch (BadInputException notATable) {
            throw new NotATrace(notATable);
        }
    }

    private long readAttachments(
            Table table, TraceColumns columns, List<Field> parts, CellDirectory known, SortedTrace trace) {
        columns.describe("an attachment log", parts.subList(0, Math.min(parts.size(), known.mostParts())));
        trace.expect(table.file(), SortedTrace.Form.CELLS, ATTACHMENT_SILENCE);
        return context.forEachRow(table, origin -> {
            long start = columns.start();
            long until = columns.until(start);
            if (trace.wants(start, until)) {
                trace.addCell(columns.device(), start, until, known.find(CellDirectory.read(table, parts)), origin);
            }
        });
    }

    private long readPositions(Table table, TraceColumns columns, SortedTrace trace) {
        if (!table.hasPositions() || table.isChosen(Field.CELL)) {
            throw new BadInputException(table.file() + ": names cells, and no list says where they are."
                    + " Give a list of its cells with --cells, or a network with --network.");
        }
        columns.describe("a list of positions", table.positionFields());
        trace.expect(
                table.file(),
                table.geographic() ? SortedTrace.Form.DEGREES : SortedTrace.Form.METRES,
                SortedTrace.FIX_SILENCE);
        boolean porto = Spelling.plain(
                        table.header().name(table.positionFields().get(0)))
                .equals("polyline");
        return context.forEachRow(table, origin -> {
            long start = columns.start();
            long until = columns.until(start);
            if (porto || trace.wants(start, until)) {
                String device = columns.device();
                List<Position> points = table.positions();
                if (points.size() == 1) {
                    trace.addPosition(device, start, until, points.get(0), origin);
                } else if (until != Tracks.NO_END || porto) {
                    addLine(device, start, until, points, origin, trace);
                } else {
                    throw new BadRow("a line of several points but no end time (see --columns end=NAME)", "");
                }
            }
        });
    }

    private void addLine(String device, long start, long end, List<Position> points, long origin, SortedTrace trace) {
        boolean timed = end != Tracks.NO_END;
        context.assume(
                timed
                        ? "The points of a line are evenly spaced in time, from the row's start to its end."
                        : "The points of a polyline are 15 s apart from the row's time on, as in the Porto taxis' data.");
        double step = timed ? (double) (end - start) / (points.size() - 1) : PORTO_STEP_MILLIS;
        for (int i = 0; i < points.size(); i++) {
            long until = timed ? Math.min(end, start + Math.round((i + 1) * step)) : Tracks.NO_END;
            trace.addPosition(device, start + Math.round(i * step), until, points.get(i), origin);
        }
    }
}

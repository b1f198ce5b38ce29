package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table of GPS fixes or of attachments to cells, each at a time or over a span of time. */
final class TableTrace {
    private static final Duration FIX_SILENCE = Duration.ofMinutes(10);
    /** A core reports a device only when it changes cell, so hours of silence mean little. */
    private static final Duration ATTACHMENT_SILENCE = Duration.ofHours(12);

    private final Table table;
    private final ImportContext context;
    private final String fileDevice;
    private final @Nullable Field device;
    private final Field time;
    private final TimeColumn times;
    private final @Nullable TimeColumn ends;

    TableTrace(Table table, String fileDevice, boolean inFolder, Dates dates, ImportContext context) {
        this.table = table;
        this.context = context;
        this.fileDevice = fileDevice;
        boolean spans = table.has(Field.START) && table.has(Field.END);
        time = spans ? Field.START : requireNonNull(table.firstOf(Field.TIME, Field.START, Field.DATE));
        times = new TimeColumn(table, time, dates, context);
        ends = spans ? new TimeColumn(table, Field.END, dates, context) : null;
        // In a file that is one device's, "id" numbers the rows.
        device = inFolder ? table.firstOf(Field.DEVICE) : table.firstOf(Field.DEVICE, Field.ID);
        if (device == null && !inFolder) {
            requireOneDevice();
        }
    }

    /** Returns the number of rows. */
    long read(@Nullable CellDirectory cells, SortedTrace sightings) {
        Field cell = table.firstOf(Field.CELL, Field.SITE);
        if (cell != null && cells != null) {
            List<Field> parts = CellDirectory.parts(table, cell);
            describe("an attachment log", parts.subList(0, Math.min(parts.size(), cells.mostParts())));
            sightings.expect(table.file(), SortedTrace.Form.CELLS, ATTACHMENT_SILENCE);
            return context.forEachRow(table, origin -> {
                long start = times.read();
                sightings.addCell(device(), start, until(start), cells.find(CellDirectory.read(table, parts)), origin);
            });
        }
        if (!table.hasPositions()) {
            throw new BadInputException(table.file() + ": names cells but gives no positions, so no network can be"
                    + " laid out for it. Give a list of its cells with --cells, or a network with --network.");
        }
        describe("a list of positions", List.of(table.geographic() ? Field.LAT : Field.X));
        sightings.expect(
                table.file(), table.geographic() ? SortedTrace.Form.DEGREES : SortedTrace.Form.METRES, FIX_SILENCE);
        return context.forEachRow(table, origin -> {
            long start = times.read();
            sightings.addPosition(device(), start, until(start), table.position(), origin);
        });
    }

    private String device() {
        return device == null ? Table.checkedId(fileDevice, "device") : table.id(device, "device");
    }

    private long until(long start) {
        if (ends == null || table.text(Field.END).isEmpty()) {
            return Tracks.NO_END;
        }
        long end = ends.read();
        if (end < start) {
            throw new BadRow("an end before its start", table.text(Field.END));
        }
        return end;
    }

    private void requireOneDevice() {
        List<String> sample = table.sample(time);
        if (sample.stream().distinct().count() < sample.size()) {
            throw new BadInputException(table.file() + ": no column names the device. It has "
                    + table.header().listed()
                    + ". Give --columns device=NAME, or if the file is one device's, give its folder as the trace.");
        }
        context.warn(table.file() + ": no column names the device, so all rows were taken as one device's."
                + " If that is wrong, give --columns device=NAME.");
    }

    private void describe(String kind, List<Field> place) {
        List<Field> fields = new ArrayList<>(List.of(time));
        Stream.of(ends == null ? null : Field.END, device)
                .filter(Objects::nonNull)
                .forEach(fields::add);
        fields.addAll(place);
        context.assume("The trace is " + kind + ", with " + table.described(fields) + " (--columns)"
                + (device == null ? "; each file is a device." : "."));
    }
}

package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who and when each row of a trace's table is about. */
final class TraceColumns {
    private static final int FEWEST_ROW_NUMBERS = 4;

    private final Table table;
    private final ImportContext context;
    private final Field time;
    private final TimeColumn times;
    private final @Nullable TimeColumn ends;
    /** Null where the file is one device's. */
    private final @Nullable Field device;

    private final String fileDevice;
    private long rowsRead;

    TraceColumns(Table table, TraceFormat.File file, Dates dates, ImportContext context) {
        this.table = table;
        this.context = context;
        boolean spans = table.has(Field.START) && table.has(Field.END);
        time = spans ? Field.START : requireNonNull(table.firstOf(Field.TIME, Field.START, Field.DATE));
        times = new TimeColumn(table, time, dates, context);
        ends = spans ? new TimeColumn(table, Field.END, dates, context) : null;
        boolean byPath = context.columns().takesDevicesFromPaths();
        boolean geoLife = !byPath && table.header().known() == KnownTable.GEOLIFE;
        fileDevice = geoLife ? KnownTable.geoLifeUser(file.path()) : file.device();
        device = byPath || geoLife ? null : file.inFolder() ? deviceInFolder() : deviceInFile();
        String name = device == null ? "" : table.header().name(device);
        if (name.matches("(?i)(trip|traj).*") && !table.isChosen(Field.DEVICE)) {
            context.warnOnce(
                    "trips",
                    () -> table.file() + ": " + Spelling.quoted(name) + " names trips, so each trip was taken"
                            + " as a device. If another column names the person or vehicle, give --columns device=NAME.");
        }
    }

    /** In a file that is one device's, {@code id} numbers the rows. */
    private @Nullable Field deviceInFolder() {
        if (!table.has(Field.DEVICE)
                && repeats(Field.ID)
                && Set.copyOf(table.sample(Field.ID)).size() > 1) {
            String name = Spelling.printable(table.header().name(Field.ID));
            context.warnOnce(
                    "id",
                    () -> table.file() + ": was taken as one device's, though '" + name
                            + "' groups its rows. If that is the device, give --columns device=" + name + ".");
        }
        return table.firstOf(Field.DEVICE);
    }

    private @Nullable Field deviceInFile() {
        Field found = repeats(Field.TRIP) && !repeats(Field.ID)
                ? table.firstOf(Field.DEVICE, Field.TRIP)
                : table.firstOf(Field.DEVICE, Field.ID, Field.TRIP);
        if (found == null && repeats(time)) {
            throw new BadInputException(table.file() + ": no column names the device. It has "
                    + table.header().listed()
                    + ". Give --columns device=NAME, or --columns device=@file if the file is one device's.");
        }
        if (found == null) {
            context.warn(table.file() + ": no column names the device, so all rows were taken as one device's."
                    + " If that is wrong, give --columns device=NAME.");
        }
        return found;
    }

    private boolean repeats(Field field) {
        List<String> sample = table.sample(field);
        return Set.copyOf(sample).size() < sample.size();
    }

    /** The first rows cannot tell a row number from the ids of a large fleet, so this is asked after the last. */
    void refuseRowNumbersAsDevices(int devices) {
        if (device == Field.ID && ends == null && devices == rowsRead && devices >= FEWEST_ROW_NUMBERS) {
            throw new BadInputException(
                    table.file() + ": " + Spelling.quoted(table.header().name(device))
                            + " differs on every row, so it numbers the rows and no column names the device. The file has "
                            + table.header().listed()
                            + ". Give --columns device=NAME, or --columns device=@file if the file is one device's.");
        }
    }

    String device() {
        rowsRead++;
        return device == null ? Table.checkedId(fileDevice, "device") : table.id(device, "device");
    }

    long start() {
        return times.read();
    }

    /** The row's end, or {@link Tracks#NO_END}. */
    long until(long start) {
        if (ends == null || table.text(Field.END).isEmpty()) {
            return Tracks.NO_END;
        }
        long end = ends.read();
        if (end < start) {
            throw new BadRow("an end before its start", table.text(Field.END));
        }
        return end;
    }

    /** Says which columns were taken. */
    void describe(String kind, List<Field> place) {
        List<Field> fields = new ArrayList<>(List.of(time));
        Stream.of(ends == null ? null : Field.END, device)
                .filter(Objects::nonNull)
                .forEach(fields::add);
        fields.addAll(place);
        KnownTable known = table.header().known();
        String whose = known == KnownTable.GEOLIFE && !context.columns().takesDevicesFromPaths()
                ? "; each user's folder is a device."
                : device == null ? "; " + context.columns().nameDevicesByPath() + "." : ".";
        context.assume("The trace is " + (known == null ? kind : "laid out like " + known.title) + ", with "
                + table.header().described(fields) + " (--columns)" + whose);
    }
}

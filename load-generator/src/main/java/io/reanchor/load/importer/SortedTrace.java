package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Position;
import io.reanchor.model.file.Times;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A trace's rows, gathered in any order, sorted on disk, and played back device by device. */
final class SortedTrace implements Tracks, AutoCloseable {
    /** A receiver that has sent no fix for this long is taken to be off. */
    static final Duration FIX_SILENCE = Duration.ofMinutes(10);

    private static final long YEAR = Duration.ofDays(366).toMillis();
    private static final long DAY = Duration.ofDays(1).toMillis();

    private static final int DEVICE = 0;
    private static final int TIME = 1;
    private static final int ORIGIN = 2;
    /** An x, a longitude, a cell's number, or a move's first value. */
    private static final int FIRST = 3;

    private static final int SECOND = 4;
    /** When the row ends, or a move's third value. */
    private static final int THIRD = 5;

    /** What a trace's rows give. One trace has one form. */
    enum Form {
        CELLS("cell ids"),
        DEGREES("latitudes and longitudes"),
        METRES("positions in metres"),
        MOVES("a simulator's movements in metres");

        final String description;

        Form(String description) {
            this.description = description;
        }
    }

    private final DiskSorter rows;
    private final DroppedRows drops;
    private final DeviceIds ids;
    private final Period period;
    private final LongArrayList previousTimes = new LongArrayList();
    private final TreeMap<Long, Long> rowsByYear = new TreeMap<>();
    private @Nullable Form form;
    private List<String> devices = List.of();
    private Path file = Path.of("");
    private Duration silence = Duration.ZERO;
    private String watchedDevice = "";
    private LongSummaryStatistics watchedTimes = new LongSummaryStatistics();
    /** Above 0 if a device's rows mostly run forwards in time. */
    private long forwardSteps;

    private long latest;
    private boolean playedBefore;

    SortedTrace(ImportContext context) {
        period = context.period();
        rows = context.sorter(THIRD + 1);
        drops = context.drops();
        ids = new DeviceIds(context.scratch());
    }

    /** Gathers the times of one device's rows, until this is called again. */
    LongSummaryStatistics watch(String device) {
        watchedDevice = device;
        watchedTimes = new LongSummaryStatistics();
        return watchedTimes;
    }

    /** Whether a row can matter to the period that is imported. Any other need not be read further. */
    boolean wants(long time, long until) {
        // A fix is of one moment, but an attachment with no end holds until the next.
        return form == Form.MOVES || period.touches(time, until == NO_END && form == Form.CELLS ? FOREVER : until);
    }

    /** Starts a file, and notes how long a silence is ordinary in it. */
    void expect(Path file, Form given, Duration usualSilence) {
        if (form != null && form != given) {
            throw new BadInputException(
                    file + ": has " + given.description + ", but the files before it have " + form.description);
        }
        this.file = file;
        form = given;
        silence = usualSilence;
    }

    void addPosition(String device, long time, long until, Position position, long origin) {
        if (!wants(time, until)) {
            return;
        }
        if (position instanceof Position.Planar planar) {
            add(device, time, origin, bits(planar.x()), bits(planar.y()), until);
        } else if (position instanceof Position.Geographic place) {
            add(device, time, origin, bits(place.lon()), bits(place.lat()), until);
        }
    }

    void addCell(String device, long time, long until, int cell, long origin) {
        add(device, time, origin, cell, 0, until);
    }

    void addMove(String device, long time, MovementPlayer.Move move, long origin) {
        add(device, time, origin, bits(move.x()), bits(move.y()), bits(move.speed()));
    }

    private void add(String device, long time, long origin, long first, long second, long third) {
        int number = ids.number(device, file);
        if (number == previousTimes.size()) {
            previousTimes.add(time);
        }
        if (device.equals(watchedDevice)) {
            watchedTimes.accept(time);
        }
        forwardSteps += Long.signum(time - previousTimes.set(number, time));
        rowsByYear.merge(time / YEAR, 1L, Long::sum);
        latest = Math.max(latest, time);
        rows.add(number, time, origin, first, second, third);
    }

    /** Null if no row has been added. */
    @Nullable
    Form form() {
        return ids.size() == 0 ? null : form;
    }

    int deviceCount() {
        return ids.size();
    }

    Duration usualSilence() {
        return silence;
    }

    /** The ids, by the devices' numbers. */
    List<String> devices() {
        if (devices.size() < ids.size()) {
            devices = ids.all();
        }
        return devices;
    }

    @Override
    public void play(Listener listener) {
        if (form == Form.MOVES) {
            MovementPlayer player = new MovementPlayer(listener, latest + DAY);
            for (DiskSorter.Cursor row = rows.sorted(); row.next(); ) {
                MovementPlayer.Move move = new MovementPlayer.Move(
                        number(row.get(FIRST)), number(row.get(SECOND)), number(row.get(THIRD)));
                player.follow((int) row.get(DEVICE), row.get(TIME), move, row.get(ORIGIN));
            }
            player.finish();
        } else {
            playRows(listener);
        }
        playedBefore = true;
    }

    /** Of a device's rows with one time, the one that the file's order makes the latest stands. */
    private void playRows(Listener listener) {
        Set<Long> years = plausibleYears();
        long[] held = new long[THIRD + 1];
        held[DEVICE] = -1;
        for (DiskSorter.Cursor row = rows.sorted(); row.next(); ) {
            if (!years.contains(row.get(TIME) / YEAR)) {
                if (!playedBefore) {
                    drops.add(
                            row.get(ORIGIN),
                            new BadRow("a time over a year from the others", Times.format(row.get(TIME))));
                }
                continue;
            }
            boolean sameInstant = row.get(DEVICE) == held[DEVICE] && row.get(TIME) == held[TIME];
            if (!sameInstant) {
                tell(listener, held);
            }
            boolean later = row.get(THIRD) == held[THIRD] ? forwardSteps >= 0 : row.get(THIRD) > held[THIRD];
            for (int field = 0; field < held.length && (!sameInstant || later); field++) {
                held[field] = row.get(field);
            }
        }
        tell(listener, held);
    }

    /** The busiest year and the unbroken run of years around it. */
    private Set<Long> plausibleYears() {
        long busiest = Collections.max(rowsByYear.entrySet(), Map.Entry.comparingByValue())
                .getKey();
        Set<Long> years = new HashSet<>();
        for (int step : new int[] {-1, 1}) {
            for (long year = busiest; rowsByYear.containsKey(year); year += step) {
                years.add(year);
            }
        }
        return years;
    }

    private void tell(Listener listener, long[] row) {
        int device = (int) row[DEVICE];
        if (device >= 0 && form == Form.CELLS) {
            listener.in(device, row[TIME], row[THIRD], (int) row[FIRST]);
        } else if (device >= 0) {
            Position position = form == Form.DEGREES
                    ? new Position.Geographic(number(row[SECOND]), number(row[FIRST]))
                    : new Position.Planar(number(row[FIRST]), number(row[SECOND]));
            listener.at(device, row[TIME], row[THIRD], position, row[ORIGIN]);
        }
    }

    private static long bits(double value) {
        return Double.doubleToRawLongBits(value);
    }

    private static double number(long bits) {
        return Double.longBitsToDouble(bits);
    }

    @Override
    public void close() {
        try (ids) {
            rows.close();
        }
    }
}

package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.load.layout.NearestPoint;
import io.reanchor.load.layout.Point;
import io.reanchor.model.Cell;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Position;
import io.reanchor.model.file.Limits;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns tracks into sessions and handovers, and gives them back as events in time order. */
final class SessionLog implements Tracks.Listener, AutoCloseable {
    /** Logs often end one attachment a moment before the next begins. */
    private static final long HANDOVER_GAP_MILLIS = 2_000;

    private static final int OPENED = 0;
    private static final int MOVED = 1;
    private static final int CLOSED = 2;

    private final List<Cell> cells;
    private final List<Integer> placedCells;
    private final @Nullable NearestPoint nearest;
    private final SessionRules rules;
    private final long silenceMillis;
    private final DroppedRows drops;
    private final List<String> devices;
    private final List<String> sortedDevices;
    /** Time, the device's rank by name, type, cell and session: so the order of the rows read leaves no mark. */
    private final DiskSorter events;

    private int device = -1;
    private int rank;
    private int session;
    private int cell;
    private @Nullable Point cellPoint;
    private boolean open;
    private long changedMillis;
    /** When the open session closes, unless the device is seen again. */
    private long closeMillis;
    /** A row up to this time continues the open session. */
    private long bridgedMillis;

    private long lastDropped = Tracks.MADE_UP;
    private long traceEndMillis = Long.MIN_VALUE;
    private long sessions;
    private long handovers;
    private long devicesSeen;

    SessionLog(List<Cell> cells, List<String> devices, SessionRules rules, Duration silence, ImportContext context) {
        this.cells = cells;
        this.devices = devices;
        this.rules = rules;
        sortedDevices = devices.stream().sorted().toList();
        silenceMillis = silence.toMillis();
        drops = context.drops();
        events = context.sorter(5);
        placedCells = IntStream.range(0, cells.size())
                .filter(i -> cells.get(i).position() != null)
                .boxed()
                .toList();
        nearest = placedCells.isEmpty()
                ? null
                : new NearestPoint(placedCells.stream()
                        .map(i -> Point.of(requireNonNull(cells.get(i).position())))
                        .toList());
    }

    @Override
    public void at(int newDevice, long time, long until, Position position, long origin) {
        Point point = Point.of(position);
        int index = requireNonNull(nearest).to(point);
        double metres = point.metresTo(nearest.point(index));
        if (metres > rules.reachMetres() && origin != Tracks.MADE_UP) {
            if (origin != lastDropped) {
                drops.add(
                        origin,
                        new BadRow(
                                "a position over " + ImportContext.plain(rules.reachMetres())
                                        + " m from every cell (--reach)",
                                ""));
            }
            lastDropped = origin;
            return;
        }
        // A second change in one millisecond could not be told from the first.
        boolean stays = continues(newDevice, time)
                && (time <= changedMillis
                        || point.metresTo(requireNonNull(cellPoint)) <= metres + rules.hysteresisMetres());
        if (!stays) {
            cellPoint = nearest.point(index);
        }
        in(newDevice, time, until, stays ? cell : placedCells.get(index));
    }

    @Override
    public void in(int newDevice, long time, long until, int newCell) {
        if (!continues(newDevice, time)) {
            finish();
            if (newDevice != device) {
                device = newDevice;
                rank = Collections.binarySearch(sortedDevices, devices.get(device));
                session = 0;
                devicesSeen++;
            }
            session++;
            sessions++;
            open = true;
            closeMillis = time;
            change(time, OPENED, newCell);
        } else if (newCell != cell) {
            handovers++;
            change(time, MOVED, newCell);
        }
        boolean known = until != Tracks.NO_END;
        closeMillis = Math.max(Math.max(closeMillis, time + 1), known ? until : time + silenceMillis);
        bridgedMillis = closeMillis + (known ? HANDOVER_GAP_MILLIS : 0);
        traceEndMillis = Math.max(traceEndMillis, known && until != Tracks.FOREVER ? closeMillis : time);
    }

    private boolean continues(int newDevice, long time) {
        return open && newDevice == device && time <= bridgedMillis;
    }

    private void change(long time, int type, int newCell) {
        cell = newCell;
        changedMillis = time;
        events.add(time, rank, type, cell, session);
    }

    /** Ends the last track. */
    void finish() {
        if (open) {
            change(closeMillis, CLOSED, cell);
            open = false;
        }
    }

    long sessions() {
        return sessions;
    }

    long handovers() {
        return handovers;
    }

    long devices() {
        return devicesSeen;
    }

    /** The most sessions that are open at once. */
    int peak() {
        int now = 0;
        int peak = 0;
        for (DiskSorter.Cursor event = events.sorted(); event.next(); ) {
            now += event.get(2) == OPENED ? 1 : event.get(2) == CLOSED ? -1 : 0;
            peak = Math.max(peak, now);
        }
        return peak;
    }

    /** Sessions that would close after the trace's end stay open. */
    Iterator<Event> events(List<Demand> demands) {
        DiskSorter.Cursor cursor = events.sorted();
        return Stream.generate(() -> cursor.next() && cursor.get(0) <= traceEndMillis
                        ? Optional.of(event(cursor, demands))
                        : Optional.<Event>empty())
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .iterator();
    }

    private Event event(DiskSorter.Cursor record, List<Demand> demands) {
        long time = record.get(0);
        String name = sortedDevices.get((int) record.get(1));
        String cellId = cells.get((int) record.get(3)).id();
        if (record.get(2) == MOVED) {
            return new Event.Moved(time, name, cellId);
        }
        String id = name + "-" + record.get(4);
        id = id.length() > Limits.ID_CHARS ? "#" + record.get(1) + "." + record.get(4) : id;
        if (record.get(2) == CLOSED) {
            return new Event.Closed(time, name, id);
        }
        SplittableRandom random = new SplittableRandom(new SplittableRandom(rules.seed()).nextLong() + id.hashCode());
        return new Event.Opened(time, name, id, cellId, demands.get(random.nextInt(demands.size())));
    }

    @Override
    public void close() {
        events.close();
    }
}

package io.reanchor.load.importer;

import io.reanchor.load.layout.Point;
import io.reanchor.model.Cell;
import io.reanchor.model.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps the start of a few devices' tracks, for the map. */
final class TrackSample implements Tracks.Listener {
    private static final int DEVICES = 12;
    private static final int MOST_POINTS = 1_000;
    private static final double LEAST_STEP_METRES = 25;

    private final List<Cell> cells;
    private final List<String> devices;
    private final long silenceMillis;
    /** Each device's lines. A line ends where its session does. */
    private final Map<String, List<List<Position>>> tracks = new LinkedHashMap<>();

    private List<Position> line = new ArrayList<>();
    private int device = -1;
    private int points;
    private long heardUntil;

    TrackSample(List<Cell> cells, List<String> devices, Duration silence) {
        this.cells = cells;
        this.devices = devices;
        silenceMillis = silence.toMillis();
    }

    @Override
    public void at(int newDevice, long time, long until, Position position, long origin) {
        int stride = (devices.size() + DEVICES - 1) / DEVICES;
        points = newDevice == device ? points : 0;
        if (newDevice % stride != 0 || points == MOST_POINTS) {
            return;
        }
        if (newDevice != device || time > heardUntil) {
            line = new ArrayList<>();
            tracks.computeIfAbsent(devices.get(newDevice), id -> new ArrayList<>())
                    .add(line);
        }
        device = newDevice;
        heardUntil = Math.max(until, time + silenceMillis);
        if (line.isEmpty() || Point.of(position).metresTo(Point.of(line.get(line.size() - 1))) >= LEAST_STEP_METRES) {
            line.add(position);
            points++;
        }
    }

    @Override
    public void in(int newDevice, long time, long until, int cell) {
        Position position = cells.get(cell).position();
        if (position != null) {
            at(newDevice, time, until, position, Tracks.MADE_UP);
        }
    }

    Map<String, List<List<Position>>> tracks() {
        return tracks;
    }
}

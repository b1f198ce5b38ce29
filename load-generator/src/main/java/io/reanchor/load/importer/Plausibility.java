package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.load.layout.NearestPoint;
import io.reanchor.load.layout.Point;
import io.reanchor.model.Network;
import io.reanchor.model.Position;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Optional;

/** Watches a trace go by, and warns of a result that is unlikely to be what its author meant, with the likely cause. */
final class Plausibility implements Tracks.Listener {
    /** Fewer devices, sessions or fixes than this prove nothing. */
    private static final int FEWEST = 4;

    private static final double WIDEST_REGION_METRES = 500_000;
    private static final double FURTHEST_SITE_METRES = 100_000;

    private final LongSummaryStatistics times = new LongSummaryStatistics();
    private int device = -1;
    private long rowsOfDevice;
    private long devices;
    private long devicesSeenOnce;
    private boolean hasEnds;
    private boolean sawPositions;

    @Override
    public void at(int newDevice, long time, long until, Position position, long origin) {
        sawPositions = true;
        in(newDevice, time, until, 0);
    }

    @Override
    public void in(int newDevice, long time, long until, int cell) {
        if (newDevice != device) {
            device = newDevice;
            devices++;
            rowsOfDevice = 0;
        }
        rowsOfDevice++;
        devicesSeenOnce += rowsOfDevice == 1 ? 1 : rowsOfDevice == 2 ? -1 : 0;
        hasEnds |= until != Tracks.NO_END;
        times.accept(time);
    }

    boolean sawPositions() {
        return sawPositions;
    }

    /** Of every position or attachment that went by. */
    LongSummaryStatistics times() {
        return times;
    }

    /** The first fault only, since one misreading brings the later ones with it. */
    Optional<String> ofTrace(SessionLog log, long rows, long droppedRows) {
        if (droppedRows >= FEWEST && droppedRows * 2 > rows) {
            return Optional.of("most rows were dropped. Check that the columns are the right ones, that lat and lon are"
                    + " not swapped, and that any cells or --bounds cover the trace.");
        }
        if (!hasEnds && rows >= FEWEST && rows > devices && times.getMax() - times.getMin() < 1_000) {
            return Optional.of("the whole trace lasts under a second. Its times are probably in another column (see"
                    + " --columns time=NAME) or unit (see --time-unit).");
        }
        if (!hasEnds && devices >= FEWEST && devicesSeenOnce * 2 > devices) {
            return Optional.of("most devices are seen only once. The device column probably numbers rows or trips:"
                    + " name the right one with --columns device=NAME.");
        }
        if (!hasEnds
                && log.sessions() >= FEWEST
                && log.sessions() > devices
                && log.sessions() * 3 > times.getCount() * 2) {
            return Optional.of("most sessions hold a single row, because rows are further apart than --silence. Raise"
                    + " it, or check the unit of the times (see --time-unit).");
        }
        if (log.handovers() == 0 && times.getCount() >= FEWEST) {
            return Optional.of("no device ever changes cell. Check that the columns and their units are the right ones;"
                    + " a trace of a small area needs a smaller --cell-spacing, or its own --cells.");
        }
        return Optional.empty();
    }

    /** Of a network that the import laid out, so that everything in it has a position. */
    static Optional<String> ofNetwork(Network network, boolean sitesListed) {
        List<Point> sites = network.sites().stream()
                .map(site -> Point.of(requireNonNull(site.position())))
                .toList();
        NearestPoint nearest = new NearestPoint(sites);
        long farCells = network.cells().stream()
                .map(cell -> Point.of(requireNonNull(cell.position())))
                .filter(cell -> cell.metresTo(nearest.point(nearest.to(cell))) > FURTHEST_SITE_METRES)
                .count();
        if (farCells * 2 > network.cells().size()) {
            return Optional.of("most cells are over 100 km from every site. Check that both lists are of one area, and"
                    + " that neither has lat and lon swapped.");
        }
        Point edge = furthest(sites, sites.get(0));
        double metres = edge.metresTo(furthest(sites, edge));
        return metres > WIDEST_REGION_METRES
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "sites lie %,.0f km apart, and a region is one metropolitan area. The usual cause is stray positions, or a"
                                + " whole country's list: see map.html, and %s.",
                        metres / 1_000,
                        sitesListed ? "keep only that area's sites in --sites" : "choose an area with --bounds"))
                : Optional.empty();
    }

    private static Point furthest(List<Point> points, Point from) {
        return Collections.max(points, Comparator.comparingDouble(from::metresTo));
    }
}

package io.reanchor.load.importer;

import io.reanchor.load.layout.Point;
import io.reanchor.model.Position;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Finds GPS glitches by speed. A device's track is cut wherever it leaps further than it can have travelled. Its
 * longest piece is taken as true, and a short piece that cannot be reached from the true ones is a glitch.
 */
final class ImpossibleLeaps implements Tracks.Listener {
    private static final double LEAST_LEAP_METRES = 3_000;
    private static final double TOP_METRES_PER_SECOND = 100;
    private static final int LONGEST_GLITCH = 10;
    /** A track in more pieces is judged so many at a time, which bounds the memory. */
    private static final int MOST_PIECES = 10_000;

    private record Fix(long index, long time, Point point) {
        boolean reaches(Fix other) {
            double metres = point.metresTo(other.point);
            return metres < LEAST_LEAP_METRES
                    || metres <= TOP_METRES_PER_SECOND * (double) Math.abs(other.time - time) / 1_000;
        }
    }

    private record Piece(Fix first, Fix last) {
        long size() {
            return last.index - first.index + 1;
        }
    }

    private final LongSet glitches = new LongOpenHashSet();
    private final List<Piece> pieces = new ArrayList<>();
    private int device = -1;
    private long fixes;
    private long leapsKept;

    private ImpossibleLeaps() {}

    static Tracks removedFrom(Tracks tracks, Path source, ImportContext context) {
        ImpossibleLeaps leaps = new ImpossibleLeaps();
        tracks.play(leaps);
        leaps.judge();
        if (leaps.leapsKept * 4 > leaps.fixes) {
            context.warn(source + ": devices keep leaping at over 360 km/h. Unless they fly, several devices share one"
                    + " id (see --columns device=NAME), or times are in another unit (see --time-unit).");
        }
        return new FilteredTracks(
                tracks,
                (index, position) -> leaps.glitches.contains(index),
                "a position that its device could reach only at over 360 km/h",
                context.drops());
    }

    @Override
    public void at(int newDevice, long time, long until, Position position, long origin) {
        if (newDevice != device || pieces.size() == MOST_PIECES) {
            judge();
            device = newDevice;
        }
        Fix fix = new Fix(fixes++, time, Point.of(position));
        int last = pieces.size() - 1;
        if (last >= 0 && pieces.get(last).last.reaches(fix)) {
            pieces.set(last, new Piece(pieces.get(last).first, fix));
        } else {
            pieces.add(new Piece(fix, fix));
        }
    }

    private void judge() {
        if (pieces.size() > 1) {
            int longest = pieces.indexOf(Collections.max(pieces, Comparator.comparingLong(Piece::size)));
            List<Piece> unreachable = new ArrayList<>(unreachable(longest, 1));
            unreachable.addAll(unreachable(longest, -1));
            // Glitches are the exception. A device that leaps all the time is an aircraft, or was misread.
            if (fixesIn(unreachable) * 3 <= fixesIn(pieces)) {
                unreachable.forEach(piece -> LongStream.rangeClosed(piece.first.index, piece.last.index)
                        .forEach(glitches::add));
                leapsKept += Math.max(0, pieces.size() - 1 - 2 * unreachable.size());
            } else {
                leapsKept += pieces.size() - 1;
            }
        }
        pieces.clear();
    }

    /** Walks from a true piece to the end of the track, or with a step of -1 to its start. */
    private List<Piece> unreachable(int start, int step) {
        List<Piece> found = new ArrayList<>();
        Piece sound = pieces.get(start);
        for (int i = start + step; i >= 0 && i < pieces.size(); i += step) {
            Piece piece = pieces.get(i);
            if (piece.size() > LONGEST_GLITCH
                    || (step > 0 ? sound.last.reaches(piece.first) : sound.first.reaches(piece.last))) {
                sound = piece;
            } else {
                found.add(piece);
            }
        }
        return found;
    }

    private static long fixesIn(List<Piece> pieces) {
        return pieces.stream().mapToLong(Piece::size).sum();
    }
}

package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Lines;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * BonnMotion's own format, which OMNeT++ reads too. Each line is a node's waypoints, {@code t x y} or
 * {@code t x y z}, and the node goes straight from each to the next.
 */
record BonnMotionTrace(ImportContext context) implements TraceFormat {
    private static final Pattern STARTS_WITH_A_WAYPOINT =
            Pattern.compile("(?:#.*\\s++){0,50}(?:[-\\d.eE]++(?:\\s++|$)){3}");
    private static final int FLAT = 3;
    private static final int WITH_HEIGHT = 4;

    /** A table of numbers can look the same, so either the name or the way that BonnMotion writes time 0 must tell. */
    @Override
    public boolean matches(InputFile file) {
        if (!STARTS_WITH_A_WAYPOINT.matcher(file.head()).lookingAt()
                || context.columns().numbersTheTrace()) {
            return false;
        }
        List<double[]> nodes = firstNodes(file);
        boolean named = String.valueOf(file.path().getFileName())
                .toLowerCase(Locale.ROOT)
                .contains(".movements");
        boolean typical = nodes.stream().allMatch(node -> node[0] == 0 && inTimeOrder(node, width(nodes)))
                && nodes.stream().anyMatch(node -> node.length > WITH_HEIGHT)
                && (file.head().startsWith("0.0 ")
                        || nodes.stream().anyMatch(node -> node.length != nodes.get(0).length));
        return named || typical;
    }

    @Override
    public long read(File file, SortedTrace trace) {
        int width = width(firstNodes(file.input()));
        context.assume("The trace is BonnMotion's waypoints, t x y" + (width == FLAT ? "" : " z")
                + " in seconds and metres, from " + context.reading().start() + " (--start-time).");
        trace.expect(file.path(), SortedTrace.Form.MOVES, Duration.ZERO);
        long origin = context.drops().origin(file.path());
        long nodes = 0;
        try (Lines lines = new Lines(file.input().text())) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                if (lines.cut()) {
                    throw new BadInputException(lines.place() + ": " + Lines.tooLong()
                            + ". Export it with BonnMotion's NSFile, and import that.");
                }
                if (isNode(line)) {
                    String node = "node-" + nodes++;
                    String text = line;
                    context.drops().attempt(origin + lines.number(), row -> add(node, text, width, row, trace));
                }
            }
        }
        return nodes;
    }

    private void add(String node, String line, int width, long origin, SortedTrace trace) {
        double[] values = numbers(line);
        if (values.length % width != 0 || !inTimeOrder(values, width)) {
            throw new BadRow(
                    "waypoints that are not groups of " + width + " numbers, in time order within a year", line);
        }
        long start = context.reading().start().toEpochMilli();
        trace.addMove(node, start + millis(values[0]), MovementPlayer.Move.jump(values[1], values[2]), origin);
        for (int from = 0, to = width; to < values.length; from += width, to += width) {
            double x = values[to + 1];
            double y = values[to + 2];
            double metres = StrictMath.hypot(x - values[from + 1], y - values[from + 2]);
            long millis = millis(values[to]) - millis(values[from]);
            // A pause needs no order, since a node stays where it has arrived.
            if (metres > 0) {
                MovementPlayer.Move move = millis == 0
                        ? MovementPlayer.Move.jump(x, y)
                        : new MovementPlayer.Move(x, y, metres * 1_000 / (double) millis);
                trace.addMove(node, start + millis(values[from]), move, origin);
            }
        }
    }

    private static List<double[]> firstNodes(InputFile file) {
        String whole = file.isAllInHead()
                ? file.head()
                : file.head().substring(0, file.head().lastIndexOf(' ') + 1);
        return whole.lines()
                .filter(BonnMotionTrace::isNode)
                .map(BonnMotionTrace::numbers)
                .toList();
    }

    /** How many numbers make a waypoint, which the file does not say. */
    private static int width(List<double[]> nodes) {
        return fit(nodes, WITH_HEIGHT) > fit(nodes, FLAT) ? WITH_HEIGHT : FLAT;
    }

    /** A line counts if its times are in order, and twice if it also ends with a whole waypoint. */
    private static int fit(List<double[]> nodes, int width) {
        return nodes.stream()
                .filter(node -> inTimeOrder(node, width))
                .mapToInt(node -> node.length % width == 0 ? 2 : 1)
                .sum();
    }

    private static boolean inTimeOrder(double[] values, int width) {
        for (int i = 0; i < values.length; i++) {
            double least = i % width != 0 ? -Positions.MOST_METRES : i == 0 ? 0 : values[i - width];
            if (!(values[i] >= least && values[i] <= (i % width == 0 ? MOST_SECONDS : Positions.MOST_METRES))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isNode(String line) {
        return !line.isBlank() && !line.stripLeading().startsWith("#");
    }

    private static double[] numbers(String line) {
        return Stream.of(line.strip().split("\\s+", -1))
                .mapToDouble(word -> Numbers.PLAIN.parse(word, true))
                .toArray();
    }

    private static long millis(double seconds) {
        return Math.round(seconds * 1_000);
    }
}

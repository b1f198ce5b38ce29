package io.reanchor.load.importer;

import io.reanchor.model.Position;
import io.reanchor.model.file.Lines;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An ns-2 movement file, as setdest, BonnMotion, CityMob and SUMO's exporter write it. */
final class Ns2Trace {
    private static final Pattern ORDER = Pattern.compile(
            "(?:\\$ns_?\\s+at\\s+(\\S+)\\s+[\"{]\\s*)?\\\\?\\$node_\\((\\w+)\\)\\s+"
                    + "(?:set\\s+([XYZ])_\\s+([^\\s\"}]+)|setdest\\s+(\\S+)\\s+(\\S+)\\s+([^\\s\"}]+))\\s*[\"}]?\\s*(?:;.*)?",
            Pattern.CASE_INSENSITIVE);
    private static final double MOST_SECONDS = 366 * 86_400.0;
    private static final int LONGEST_ORDER = 1_000;

    private Ns2Trace() {}

    /** Returns the number of orders. */
    static long read(Path file, SortedTrace sightings, ImportContext context) {
        Instant start = context.reading().start();
        context.assume("The trace is ns-2 movements, in metres, from " + start + " (--start-time).");
        sightings.expect(file, SortedTrace.Form.MOVES, Duration.ZERO);
        long origin = context.drops().origin(file);
        long orders = 0;
        try (Lines lines = new Lines(context.input(file))) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                String text = line.strip();
                // The "god" lines are hop counts for the simulator's own use.
                if (!text.isEmpty() && !text.startsWith("#") && !text.contains("god_")) {
                    orders++;
                    try {
                        add(text, start.toEpochMilli(), origin + lines.number(), sightings);
                    } catch (BadRow bad) {
                        context.drops().add(origin + lines.number(), bad);
                    }
                }
            }
        }
        return orders;
    }

    private static void add(String text, long startMillis, long origin, SortedTrace sightings) {
        Matcher order = ORDER.matcher(text);
        if (text.length() > LONGEST_ORDER || !order.matches()) {
            throw new BadRow("no 'set X_', 'set Y_' or 'setdest' that can be read", text);
        }
        double seconds = order.group(1) == null ? 0 : Numbers.PLAIN.parse(order.group(1), true);
        if (!(seconds >= 0 && seconds <= MOST_SECONDS)) {
            throw new BadRow("a time that is not seconds within a year of the start", order.group(1));
        }
        if (!"Z".equalsIgnoreCase(order.group(3))) {
            sightings.addMove(
                    Table.checkedId("node-" + order.group(2), "device"),
                    startMillis + Math.round(seconds * 1_000),
                    order.group(3) == null ? leg(order) : jump(order),
                    origin);
        }
    }

    private static MovementPlayer.Move leg(Matcher order) {
        Position.Planar to = (Position.Planar) Positions.read(false, order.group(5), order.group(6), Numbers.PLAIN);
        double speed = Numbers.PLAIN.parse(order.group(7), true);
        if (!(speed >= 0)) {
            throw new BadRow("a speed that is not a number from 0 up", order.group(7));
        }
        return new MovementPlayer.Move(to.x(), to.y(), speed);
    }

    private static MovementPlayer.Move jump(Matcher order) {
        double value = ((Position.Planar) Positions.read(false, order.group(4), "0", Numbers.PLAIN)).x();
        return order.group(3).equalsIgnoreCase("X")
                ? new MovementPlayer.Move(value, Double.NaN, Double.NaN)
                : new MovementPlayer.Move(Double.NaN, value, Double.NaN);
    }
}

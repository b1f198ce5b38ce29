package io.reanchor.load.importer;

import io.reanchor.model.Position;
import io.reanchor.model.file.Lines;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An ns-2 movement file, as setdest, BonnMotion, CityMob and SUMO's exporter write it. */
record Ns2Trace(ImportContext context) implements TraceFormat {
    private static final Pattern ORDER = Pattern.compile(
            "(?:\\$ns_?\\s+at\\s+(\\S+)\\s+[\"{]\\s*)?\\\\?\\$node_\\((\\w+)\\)\\s+"
                    + "(?:set\\s+([XYZ])_\\s+([^\\s\"}]+)|setdest\\s+(\\S+)\\s+(\\S+)\\s+([^\\s\"}]+))\\s*[\"}]?\\s*(?:;.*)?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern SETDEST_TITLE = Pattern.compile("(?m)^# ?nodes: \\d+, (speed type|pause)");
    private static final int LONGEST_ORDER = 1_000;

    @Override
    public boolean matches(InputFile file) {
        return file.xmlRoot().isEmpty()
                && !file.isJson()
                && file.head().toLowerCase(Locale.ROOT).contains("$node_(");
    }

    @Override
    public long read(File file, SortedTrace trace) {
        Instant start = context.reading().start();
        context.assume("The trace is ns-2 movements, in metres, from " + start + " (--start-time).");
        // The setdest program starts a node with a pause, which would look like a vehicle's entry.
        boolean setdest = SETDEST_TITLE.matcher(file.input().head()).find();
        if (!setdest) {
            context.assume("A node whose first order is to stand still is a vehicle, which leaves after its last leg.");
        }
        trace.expect(file.path(), SortedTrace.Form.MOVES, Duration.ZERO);
        long origin = context.drops().origin(file.path());
        long orders = 0;
        try (Lines lines = new Lines(file.input().text())) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                String text = line.strip();
                // The "god" lines are hop counts for the simulator's own use.
                if (!text.isEmpty() && !text.startsWith("#") && !text.contains("god_")) {
                    orders++;
                    context.drops()
                            .attempt(
                                    origin + lines.number(),
                                    row -> add(text, start.toEpochMilli(), setdest, row, trace));
                }
            }
        }
        return orders;
    }

    private static void add(String text, long startMillis, boolean setdest, long origin, SortedTrace trace) {
        Matcher order = ORDER.matcher(text);
        if (text.length() > LONGEST_ORDER || !order.matches()) {
            throw new BadRow("no 'set X_', 'set Y_' or 'setdest' that can be read", text);
        }
        double seconds = order.group(1) == null ? 0 : Numbers.PLAIN.parse(order.group(1), true);
        if (!(seconds >= 0 && seconds <= MOST_SECONDS)) {
            throw new BadRow("a time that is not seconds within a year of the start", order.group(1));
        }
        boolean openingPause =
                setdest && seconds == 0 && order.group(3) == null && leg(order).speed() == 0;
        if (!"Z".equalsIgnoreCase(order.group(3)) && !openingPause) {
            trace.addMove(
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
                ? MovementPlayer.Move.jump(value, Double.NaN)
                : MovementPlayer.Move.jump(Double.NaN, value);
    }
}

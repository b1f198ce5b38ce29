package io.reanchor.load.importer;

import java.nio.file.Path;
import java.time.Duration;
import javax.xml.stream.XMLStreamException;

/** SUMO's floating-car data: the position of each vehicle, person and container at each time step. */
record SumoTrace(ImportContext context) implements TraceFormat {
    private static final double LEAST_SILENCE_SECONDS = 5;

    @Override
    public boolean matches(InputFile file) {
        return file.xmlRoot().equals("fcd-export");
    }

    @Override
    public long read(File file, SortedTrace trace) {
        return XmlInput.read(file.input().text(), xml -> read(xml, file.path(), trace));
    }

    private long read(XmlInput xml, Path file, SortedTrace trace) throws XMLStreamException {
        // SUMO copies its settings into a comment, and nothing else says that x and y are degrees.
        boolean degrees = context.columns().takesXAsLongitude()
                || xml.leadingComments().contains("fcd-output.geo value=\"true\"");
        context.assume("The trace is SUMO floating-car data, in " + (degrees ? "degrees" : "metres") + ", from "
                + context.reading().start() + " (--start-time).");
        long origin = context.drops().origin(file);
        long rows = 0;
        double seconds = Double.NaN;
        double stepSeconds = 0;
        while (xml.nextElement()) {
            String element = xml.name();
            if (element.equals("timestep")) {
                double before = seconds;
                seconds = seconds(xml.attribute("time"));
                stepSeconds =
                        stepSeconds == 0 && Math.abs(seconds - before) > 0 ? Math.abs(seconds - before) : stepSeconds;
            } else if (element.equals("vehicle") || element.equals("person") || element.equals("container")) {
                rows++;
                double now = seconds;
                context.drops().attempt(origin + xml.line(), row -> add(xml, now, degrees, row, trace));
            }
        }
        // A vehicle that misses a few steps has left the simulation.
        Duration silence = Duration.ofMillis(Math.round(Math.max(LEAST_SILENCE_SECONDS, 2 * stepSeconds) * 1_000));
        trace.expect(file, degrees ? SortedTrace.Form.DEGREES : SortedTrace.Form.METRES, silence);
        return rows;
    }

    /** Reads seconds, or [days:]hours:minutes:seconds. NaN if the text is neither. */
    private static double seconds(String time) {
        String[] parts = time.split(":", -1);
        double[] unitSeconds = {1, 60, 3_600, 86_400};
        double total = parts.length > unitSeconds.length ? Double.NaN : 0;
        for (int i = 0; i < parts.length && i < unitSeconds.length; i++) {
            total += unitSeconds[i] * Numbers.PLAIN.parse(parts[parts.length - 1 - i], true);
        }
        return total >= 0 && total <= MOST_SECONDS ? total : Double.NaN;
    }

    private void add(XmlInput xml, double seconds, boolean degrees, long origin, SortedTrace trace) {
        if (Double.isNaN(seconds)) {
            throw new BadRow("a time step whose time cannot be read", "");
        }
        String id = xml.attribute("id");
        // A person may have the id of a vehicle.
        String device = id.isEmpty() || xml.name().equals("vehicle") ? id : xml.name() + "-" + id;
        trace.addPosition(
                Table.checkedId(device, "device"),
                context.reading().start().toEpochMilli() + Math.round(seconds * 1_000),
                Tracks.NO_END,
                Positions.read(degrees, xml.attribute("x"), xml.attribute("y"), Numbers.PLAIN),
                origin);
    }
}

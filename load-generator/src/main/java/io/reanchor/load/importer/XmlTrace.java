package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Position;
import io.reanchor.model.file.Limits;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.TextInput;
import io.reanchor.model.file.Times;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.function.LongConsumer;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** SUMO's floating-car data, or a GPX track. No DTD is read, so no entity is ever fetched or expanded. */
final class XmlTrace {
    private static final Duration GPX_SILENCE = Duration.ofMinutes(10);
    private static final double MOST_SECONDS = 366 * 86_400.0;
    private static final double LEAST_SILENCE_SECONDS = 5;

    private final Path file;
    private final String fileDevice;
    private final Dates dates;
    private final SortedTrace sightings;
    private final ImportContext context;
    private final long origin;
    private boolean geographic;
    private double seconds = Double.NaN;
    private double stepSeconds;
    private long rows;
    private long charsInPart;

    XmlTrace(Path file, String fileDevice, Dates dates, SortedTrace sightings, ImportContext context) {
        this.file = file;
        this.fileDevice = fileDevice;
        this.dates = dates;
        this.sightings = sightings;
        this.context = context;
        origin = context.drops().origin(file);
        geographic = context.columns().takesXAsLongitude();
    }

    /** Returns the number of positions. */
    long read() {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        factory.setProperty("jdk.xml.maxElementDepth", Limits.NESTING);
        TextInput input = context.input(file);
        try (Reader text = input.open()) {
            readDocument(factory.createXMLStreamReader(bounded(text)));
            return rows;
        } catch (IOException failure) {
            throw input.unreadable(failure);
        } catch (XMLStreamException failure) {
            if (failure.getNestedException() instanceof IOException unreadable) {
                throw input.unreadable(unreadable);
            }
            String line = failure.getLocation() == null
                    ? ""
                    : ", line " + failure.getLocation().getLineNumber();
            String cause = String.valueOf(failure.getMessage()).replaceFirst("(?s).*Message: ", "");
            throw new BadInputException(
                    file + line + ": not valid XML, or cut short: " + Spelling.printable(cause), failure);
        }
    }

    private void readDocument(XMLStreamReader xml) throws XMLStreamException {
        while (next(xml) != XMLStreamConstants.START_ELEMENT) {
            // SUMO copies its settings into a comment, and nothing else says that x and y are degrees.
            geographic |= xml.getEventType() == XMLStreamConstants.COMMENT
                    && xml.getText().contains("fcd-output.geo value=\"true\"");
        }
        switch (name(xml)) {
            case "fcd-export" -> readFloatingCars(xml);
            case "gpx" -> readTrackPoints(xml);
            default ->
                throw new BadInputException(file + ": is XML whose root is " + Spelling.quoted(xml.getLocalName())
                        + ". A trace in XML is SUMO's fcd-export (written with --fcd-output) or GPX.");
        }
    }

    private void readFloatingCars(XMLStreamReader xml) throws XMLStreamException {
        context.assume("The trace is SUMO floating-car data, in " + (geographic ? "degrees" : "metres") + ", from "
                + context.reading().start() + " (--start-time).");
        while (xml.hasNext()) {
            if (next(xml) == XMLStreamConstants.START_ELEMENT) {
                switch (name(xml)) {
                    case "timestep" -> step(attribute(xml, "time"));
                    case "vehicle" -> row(xml, line -> car(xml, "", line));
                    case "person", "container" -> row(xml, line -> car(xml, name(xml) + "-", line));
                    default -> {}
                }
            }
        }
        // A vehicle that misses a few steps has left the simulation.
        Duration silence = Duration.ofMillis(Math.round(Math.max(LEAST_SILENCE_SECONDS, 2 * stepSeconds) * 1_000));
        sightings.expect(file, geographic ? SortedTrace.Form.DEGREES : SortedTrace.Form.METRES, silence);
    }

    /** Seconds, or [days:]hours:minutes:seconds. */
    private void step(String time) {
        String[] parts = time.split(":", -1);
        double[] unitSeconds = {1, 60, 3_600, 86_400};
        double total = parts.length > unitSeconds.length ? Double.NaN : 0;
        for (int i = 0; i < parts.length && i < unitSeconds.length; i++) {
            total += unitSeconds[i] * Numbers.PLAIN.parse(parts[parts.length - 1 - i], true);
        }
        total = total >= 0 && total <= MOST_SECONDS ? total : Double.NaN;
        if (stepSeconds == 0 && Math.abs(total - seconds) > 0) {
            stepSeconds = Math.abs(total - seconds);
        }
        seconds = total;
    }

    private void car(XMLStreamReader xml, String prefix, long rowOrigin) {
        if (Double.isNaN(seconds)) {
            throw new BadRow("a time step whose time cannot be read", "");
        }
        String id = attribute(xml, "id");
        sightings.addPosition(
                Table.checkedId(id.isEmpty() ? id : prefix + id, "device"),
                context.reading().start().toEpochMilli() + Math.round(seconds * 1_000),
                Tracks.NO_END,
                Positions.read(geographic, attribute(xml, "x"), attribute(xml, "y"), Numbers.PLAIN),
                rowOrigin);
    }

    private void readTrackPoints(XMLStreamReader xml) throws XMLStreamException {
        context.assume("The trace is GPX; each file is a device.");
        sightings.expect(file, SortedTrace.Form.DEGREES, GPX_SILENCE);
        while (xml.hasNext()) {
            if (next(xml) == XMLStreamConstants.START_ELEMENT && name(xml).equals("trkpt")) {
                String lat = attribute(xml, "lat");
                String lon = attribute(xml, "lon");
                String time = timeOfPoint(xml);
                row(xml, rowOrigin -> {
                    long millis = dates.parse(time, file);
                    if (millis < 0 || millis > Times.LATEST) {
                        throw new BadRow("a time that is missing or cannot be read", time);
                    }
                    Position position = Positions.read(true, lon, lat, Numbers.PLAIN);
                    sightings.addPosition(
                            Table.checkedId(fileDevice, "device"), millis, Tracks.NO_END, position, rowOrigin);
                });
            }
        }
    }

    private String timeOfPoint(XMLStreamReader xml) throws XMLStreamException {
        String time = "";
        while (next(xml) != XMLStreamConstants.END_ELEMENT || !name(xml).equals("trkpt")) {
            if (xml.isStartElement() && name(xml).equals("time")) {
                time = xml.getElementText().strip();
            }
        }
        return time;
    }

    private void row(XMLStreamReader xml, LongConsumer reader) {
        rows++;
        long rowOrigin = origin + Math.max(0, xml.getLocation().getLineNumber());
        try {
            reader.accept(rowOrigin);
        } catch (BadRow bad) {
            context.drops().add(rowOrigin, bad);
        }
    }

    private int next(XMLStreamReader xml) throws XMLStreamException {
        charsInPart = 0;
        return xml.next();
    }

    /** The parser holds a whole tag or comment in memory, however long. */
    private Reader bounded(Reader text) {
        return new FilterReader(text) {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                charsInPart += count;
                if (charsInPart > Limits.LINE_CHARS) {
                    throw new BadInputException(
                            file + ": has a tag or comment past the limit of " + Limits.LINE_CHARS + " characters");
                }
                return count;
            }
        };
    }

    private static String name(XMLStreamReader xml) {
        return xml.getLocalName().toLowerCase(Locale.ROOT);
    }

    private static String attribute(XMLStreamReader xml, String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equalsIgnoreCase(name)) {
                return xml.getAttributeValue(i).strip();
            }
        }
        return "";
    }
}

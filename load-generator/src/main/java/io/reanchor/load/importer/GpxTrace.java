package io.reanchor.load.importer;

import io.reanchor.model.Position;
import io.reanchor.model.file.Times;
import javax.xml.stream.XMLStreamException;

/** The track points of a GPX file, which is one device's. */
record GpxTrace(ImportContext context, Dates dates) implements TraceFormat {
    @Override
    public boolean matches(InputFile file) {
        return file.xmlRoot().equals("gpx");
    }

    @Override
    public long read(File file, SortedTrace trace) {
        context.assume("The trace is GPX; " + context.columns().nameDevicesByPath() + ".");
        trace.expect(file.path(), SortedTrace.Form.DEGREES, SortedTrace.FIX_SILENCE);
        long origin = context.drops().origin(file.path());
        return XmlInput.read(file.input().text(), xml -> {
            long rows = 0;
            while (xml.nextElement()) {
                if (xml.name().equals("trkpt")) {
                    rows++;
                    addPoint(xml, file, origin, trace);
                }
            }
            return rows;
        });
    }

    private void addPoint(XmlInput xml, File file, long origin, SortedTrace trace) throws XMLStreamException {
        String lat = xml.attribute("lat");
        String lon = xml.attribute("lon");
        String time = timeOfPoint(xml);
        context.drops().attempt(origin + xml.line(), row -> {
            long millis = dates.parse(time, file.path());
            if (millis < 0 || millis > Times.LATEST) {
                throw new BadRow("a time that is missing or cannot be read", time);
            }
            Position position = Positions.read(true, lon, lat, Numbers.PLAIN);
            trace.addPosition(Table.checkedId(file.device(), "device"), millis, Tracks.NO_END, position, row);
        });
    }

    private static String timeOfPoint(XmlInput xml) throws XMLStreamException {
        String time = "";
        while (xml.nextElementIn("trkpt")) {
            time = xml.name().equals("time") ? xml.text() : time;
        }
        return time;
    }
}

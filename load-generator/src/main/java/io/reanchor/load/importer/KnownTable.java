package io.reanchor.load.importer;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Public data sets whose files have no header. Each is known by its first line. */
enum KnownTable {
    OPENCELLID(
            "OpenCelliD",
            "(GSM|UMTS|CDMA|LTE|NR)(,[^,]*){13}",
            "radio mcc net area cell unit lon lat range samples changeable created updated averageSignal"),
    CABSPOTTING("Cabspotting", "-?\\d\\d?\\.\\d+,-?\\d+\\.\\d+,[01],\\d{10}", "lat lon occupancy time"),
    /** Its own week, or else a third value too large for a latitude. */
    T_DRIVE(
            "T-Drive",
            "\\d+,(2008-02-0\\d [\\d:]{8},[\\d.]+,[\\d.]+|[\\d/.-]{6,10} [\\d:]{4,8},1[0-7]\\d\\.\\d+,\\d\\d?\\.\\d+)",
            "taxi time lon lat"),
    /** Six lines of title, and then times in UTC. */
    GEOLIFE("GeoLife", "(?i)Geolife[ ,]trajectory", "lat lon zero altitude days date time");

    private static final int GEOLIFE_TITLE_LINES = 6;

    final String title;
    /** Of the first line, with commas between its fields. */
    private final Pattern firstLine;

    private final String names;

    KnownTable(String title, String firstLine, String names) {
        this.title = title;
        this.firstLine = Pattern.compile(firstLine + ",*");
        this.names = names;
    }

    /** The header that the file leaves out, or null if it is no known data set's. */
    static @Nullable Header header(DelimitedRows.Line first, TableKind kind, Columns meanings) {
        // T-Drive's shape is a common one, so columns that the user has numbered are taken as they are.
        List<KnownTable> candidates = switch (kind) {
            case CELLS -> List.of(OPENCELLID);
            case TRACE ->
                meanings.numbersTheTrace() ? List.of(CABSPOTTING, GEOLIFE) : List.of(CABSPOTTING, GEOLIFE, T_DRIVE);
            default -> List.of();
        };
        for (char separator : new char[] {',', ';', '\t', ' '}) {
            List<String> fields = Objects.requireNonNullElse(DelimitedRows.split(first.text(), separator), List.of());
            String line = fields.stream().map(field -> field.replace(',', '.')).collect(Collectors.joining(","));
            for (KnownTable known : candidates) {
                boolean split = fields.size() > 1 || (known == GEOLIFE && !line.contains("."));
                if (split && known.firstLine.matcher(line).matches()) {
                    List<String> names = List.of(known.names.split(" "));
                    long titleEnd = known == GEOLIFE ? first.number() - 1 + GEOLIFE_TITLE_LINES : 0;
                    return new Header(titleEnd, separator, names, meanings.of(kind, names), known);
                }
            }
        }
        return null;
    }

    /** GeoLife has a file for each trip, as in {@code 042/Trajectory/20081023025304.plt}, where 042 is the user. */
    static String geoLifeUser(Path trip) {
        Path folder = trip.toAbsolutePath().normalize().resolveSibling("");
        Path user = folder.endsWith("Trajectory") ? folder.resolveSibling("") : folder;
        return Objects.toString(user.getFileName(), "user");
    }
}

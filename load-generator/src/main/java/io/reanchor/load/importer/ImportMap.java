package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Cell;
import io.reanchor.model.Network;
import io.reanchor.model.Position;
import io.reanchor.model.Site;
import io.reanchor.model.Units;
import io.reanchor.model.file.OutputFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One page that shows what an import built. It needs no network, and every text from the user's files stays text. */
final class ImportMap {
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");
    private static final int MOST_LABELS = 30;
    private static final int MOST_LARGE_DOTS = 200;
    private static final int MOST_NAMED_CELLS = 5_000;

    private final Network network;
    private final Map<String, Position> positions = new LinkedHashMap<>();
    private final boolean schematic;
    private final MapFrame frame;

    private ImportMap(Network network) {
        this.network = network;
        network.sites().forEach(site -> positions.compute(site.id(), (id, none) -> site.position()));
        network.cells().forEach(cell -> positions.compute(cell.id(), (id, none) -> cell.position()));
        schematic = positions.isEmpty();
        if (schematic) {
            placeOnCircle(network.sites().stream().map(Site::id).toList(), 1_000);
            placeOnCircle(network.cells().stream().map(Cell::id).toList(), 2_000);
        }
        frame = new MapFrame(List.copyOf(positions.values()));
    }

    static void write(Importer.Report report, TrackSample sample, List<String> warnings, Path file) {
        ImportMap map = new ImportMap(report.network());
        Map<String, String> slots = Map.of(
                "name", escaped(report.network().name()),
                "summary", map.summary(report, sample.tracks().size()),
                "metresPerPixel", String.valueOf(map.schematic ? 0 : map.frame.metresPerPixel()),
                "density", report.network().sites().size() > MOST_LARGE_DOTS ? "dense" : "",
                "drawing", map.links() + map.cells() + map.tracks(sample) + map.sites(),
                "warnings", section("Warnings", warnings),
                "notes", section("Dropped", report.dropped()) + section("Assumed", report.assumptions()));
        String page = SLOT.matcher(template())
                .replaceAll(slot -> Matcher.quoteReplacement(slots.getOrDefault(slot.group(1), "")));
        OutputFile.write(file, out -> out.write(page));
    }

    private void placeOnCircle(List<String> ids, double radius) {
        for (int i = 0; i < ids.size(); i++) {
            double angle = 2 * Math.PI * (i + 0.5) / ids.size();
            positions.put(
                    ids.get(i), new Position.Planar(radius * StrictMath.cos(angle), radius * StrictMath.sin(angle)));
        }
    }

    private String summary(Importer.Report report, int tracks) {
        int unplaced = network.sites().size() + network.cells().size() - positions.size();
        return String.format(
                        Locale.ROOT,
                        "Cells: %,d. Sites: %,d. Links: %,d. Devices: %,d, of which %,d are drawn. Sessions: %,d. Events: %,d. ",
                        network.cells().size(),
                        network.sites().size(),
                        network.links().size(),
                        report.devices(),
                        tracks,
                        report.sessions(),
                        report.events())
                + (schematic
                        ? "The network has no positions, so this is a diagram."
                        : "The area is around " + Positions.text(frame.origin()) + ".")
                + (unplaced > 0 ? " Cells and sites with no position, which are not drawn: " + unplaced + "." : "");
    }

    private String links() {
        Set<String> sites = network.sites().stream().map(Site::id).collect(Collectors.toSet());
        Map<Boolean, String> betweenSites = network.links().stream()
                .filter(link -> positions.containsKey(link.a()) && positions.containsKey(link.b()))
                .collect(Collectors.partitioningBy(
                        link -> sites.contains(link.a()) && sites.contains(link.b()),
                        Collectors.mapping(
                                link -> "M" + point(link.a()) + "L" + point(link.b()), Collectors.joining())));
        return path("access", betweenSites.getOrDefault(false, ""), "")
                + path("link", betweenSites.getOrDefault(true, ""), "");
    }

    /** A dot is a line of no length with round ends, which keeps its size under zoom. */
    private String cells() {
        List<String> ids = network.cells().stream()
                .map(Cell::id)
                .filter(positions::containsKey)
                .toList();
        return ids.size() > MOST_NAMED_CELLS
                ? path("cell", ids.stream().map(this::dot).collect(Collectors.joining()), "")
                : ids.stream().map(id -> path("cell", dot(id), "Cell " + id)).collect(Collectors.joining());
    }

    private String sites() {
        StringBuilder svg = new StringBuilder();
        Set<String> labelled = new HashSet<>();
        for (Site site : network.sites()) {
            if (positions.containsKey(site.id())) {
                svg.append(path(
                        "site",
                        dot(site.id()),
                        "Site " + site.id() + ", " + ImportContext.plain(Units.cpu(site.microCpu())) + " CPU"));
                if (network.sites().size() <= MOST_LABELS && labelled.add(point(site.id()))) {
                    svg.append("<text transform=\"translate(" + point(site.id()) + ")\" dx=\".6em\" dy=\"-.4em\">"
                            + escaped(site.id()) + "</text>\n");
                }
            }
        }
        return svg.toString();
    }

    private String tracks(TrackSample sample) {
        StringBuilder svg = new StringBuilder("<g class=\"tracks\">");
        sample.tracks()
                .forEach((device, lines) -> svg.append(path(
                        "track",
                        lines.stream()
                                .map(line ->
                                        line.stream().map(frame::point).collect(Collectors.joining("L", "M", "h0")))
                                .collect(Collectors.joining()),
                        "Device " + device)));
        return svg.append("</g>").toString();
    }

    private String point(String id) {
        return frame.point(requireNonNull(positions.get(id)));
    }

    private String dot(String id) {
        return "M" + point(id) + "h0";
    }

    private static String path(String kind, String steps, String title) {
        return "<path class=\"" + kind + "\" d=\"" + steps + "\">"
                + (title.isEmpty() ? "" : "<title>" + escaped(title) + "</title>") + "</path>\n";
    }

    private static String section(String heading, List<String> lines) {
        return lines.isEmpty()
                ? ""
                : lines.stream()
                        .map(line -> "<li>" + escaped(line) + "</li>\n")
                        .collect(Collectors.joining("", "<h2>" + heading + "</h2>\n<ul>\n", "</ul>\n"));
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private static String template() {
        try (InputStream page = requireNonNull(ImportMap.class.getResourceAsStream("map.html"))) {
            return new String(page.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}

package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.TextInput;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;

/**
 * A GraphML file's nodes as a table of sites, and its edges as a table of links. Their attributes are the columns. It
 * knows the habits of the Internet Topology Zoo: repeated labels, nodes with no position, and parallel edges.
 */
final class GraphMlTable {
    /** The whole graph is held in memory. */
    private static final int MOST_CHARS = 8 << 20;

    private static final String ZOO_BITS_PER_SECOND = "LinkSpeedRaw";

    private final TextInput input;
    private final Map<String, PropertyTable.Entry> nodes = new LinkedHashMap<>();
    private final List<PropertyTable.Entry> edges = new ArrayList<>();

    private GraphMlTable(TextInput input) {
        this.input = input;
    }

    static boolean matches(InputFile file) {
        return file.xmlRoot().equals("graphml");
    }

    static boolean hasEdges(InputFile file) {
        return matches(file)
                && !XmlInput.read(file.text(), new GraphMlTable(file.text())::read)
                        .edges
                        .isEmpty();
    }

    static TableSource open(TextInput input, TableKind kind, Columns meanings) {
        GraphMlTable graph = XmlInput.read(input, new GraphMlTable(input)::read);
        graph.nameNodes();
        List<PropertyTable.Entry> rows = kind == TableKind.LINKS ? graph.links() : graph.placedNodes(meanings);
        // A table's columns are those of its first rows, and an attribute may first appear far down.
        rows.stream()
                .limit(1)
                .forEach(first -> namesIn(rows).forEach(name -> first.values().putIfAbsent(name, "")));
        Iterator<PropertyTable.Entry> next = rows.iterator();
        return new PropertyTable(
                () -> next.hasNext() ? Optional.of(next.next()) : Optional.empty(),
                names -> meanings.of(kind, names),
                () -> {});
    }

    private GraphMlTable read(XmlInput xml) throws XMLStreamException {
        Map<String, String> attributeNames = new HashMap<>();
        Map<String, String> values = new HashMap<>();
        while (xml.nextElement()) {
            switch (xml.name()) {
                case "key" -> attributeNames.put(xml.attribute("id"), xml.attribute("attr.name"));
                case "node" -> {
                    values = new LinkedHashMap<>();
                    if (nodes.put(xml.attribute("id"), new PropertyTable.Entry(xml.line(), values)) != null) {
                        throw refusal(xml.line(), "an earlier node has the id " + Spelling.quoted(xml.attribute("id")));
                    }
                }
                case "edge" -> {
                    values = new LinkedHashMap<>(Map.of("a", xml.attribute("source")));
                    values.put("b", xml.attribute("target"));
                    edges.add(new PropertyTable.Entry(xml.line(), values));
                }
                case "data" ->
                    values.putIfAbsent(
                            attributeNames.getOrDefault(xml.attribute("key"), xml.attribute("key")), xml.text());
                default -> {}
            }
            if (xml.charsRead() > MOST_CHARS) {
                throw refusal(xml.line(), "is past the limit of " + MOST_CHARS + " characters of GraphML");
            }
        }
        return this;
    }

    /** A site is named by its label, with the node's id after it if an earlier node has that label. */
    private void nameNodes() {
        Set<String> taken = new HashSet<>();
        nodes.forEach((id, node) -> {
            String label = Stream.of("label", "name")
                    .map(key -> node.values().getOrDefault(key, ""))
                    .filter(text -> !text.isEmpty() && !Table.NO_VALUE.contains(text))
                    .findFirst()
                    .orElse(id);
            String name = label;
            while (!taken.add(name)) {
                name += "-" + id;
            }
            node.values().put("site", name);
        });
    }

    /** Parallel edges become one link with the sum of their speeds. */
    private List<PropertyTable.Entry> links() {
        boolean zoo = edges.stream().anyMatch(edge -> edge.values().containsKey(ZOO_BITS_PER_SECOND));
        Map<Set<String>, PropertyTable.Entry> byEnds = new HashMap<>();
        List<PropertyTable.Entry> links = new ArrayList<>();
        for (PropertyTable.Entry edge : edges) {
            String speed = edge.values().get(ZOO_BITS_PER_SECOND);
            List<String> ends = List.of(end(edge, "a"), end(edge, "b"));
            PropertyTable.Entry link = zoo ? byEnds.computeIfAbsent(Set.copyOf(ends), pair -> edge) : edge;
            if (speed != null) {
                double mbps = Numbers.PLAIN.parse(speed, true) / 1e6
                        + Numbers.PLAIN.parse(link.values().getOrDefault("mbps", "0"), true);
                if (Double.isNaN(mbps)) {
                    throw refusal(edge.line(), ZOO_BITS_PER_SECOND + " is not a number: " + Spelling.quoted(speed));
                }
                link.values().put("mbps", ImportContext.plain(mbps));
            }
            if (link.values() == edge.values()) {
                links.add(edge);
            }
        }
        links.forEach(link -> List.of("a", "b").forEach(side -> link.values().put(side, siteName(end(link, side)))));
        return links;
    }

    private String end(PropertyTable.Entry edge, String side) {
        String id = edge.values().getOrDefault(side, "");
        if (!nodes.containsKey(id)) {
            throw refusal(edge.line(), "an edge ends at " + Spelling.quoted(id) + ", which is no node's id");
        }
        return id;
    }

    /** The Zoo gives no position for junctions and for other operators' nodes, but paths run through them. */
    private List<PropertyTable.Entry> placedNodes(Columns meanings) {
        List<String> names = namesIn(List.copyOf(nodes.values()));
        Header header = new Header(0, ',', names, meanings.of(TableKind.SITES, names), null);
        List<String> axes = (header.has(Field.LAT) ? Stream.of(Field.LAT, Field.LON) : Stream.of(Field.X, Field.Y))
                .map(header::name)
                .toList();
        Map<String, List<String>> neighbours = new HashMap<>();
        for (PropertyTable.Entry edge : edges) {
            neighbours.computeIfAbsent(end(edge, "a"), id -> new ArrayList<>()).add(end(edge, "b"));
            neighbours.computeIfAbsent(end(edge, "b"), id -> new ArrayList<>()).add(end(edge, "a"));
        }
        Predicate<String> unplaced = id -> axes.stream().noneMatch(attributes(id)::containsKey);
        Deque<String> placed =
                nodes.keySet().stream().filter(unplaced.negate()).collect(Collectors.toCollection(ArrayDeque::new));
        List<String> loose = placed.isEmpty()
                ? List.of()
                : nodes.keySet().stream()
                        .filter(unplaced.and(id -> !neighbours.containsKey(id)))
                        .toList();
        List<String> moved = new ArrayList<>();
        while (!placed.isEmpty()) {
            Map<String, String> from = attributes(placed.element());
            for (String id : neighbours.getOrDefault(placed.remove(), List.of())) {
                if (unplaced.test(id)) {
                    axes.forEach(axis -> attributes(id).put(axis, from.getOrDefault(axis, "")));
                    attributes(id).put(header.has(Field.CPU) ? header.name(Field.CPU) : "cpu", "0");
                    moved.add(id);
                    placed.add(id);
                }
            }
        }
        warnOf(moved, "nodes with no position stand at a neighbour's, and only forward traffic");
        warnOf(loose, "nodes with no position and no edge are left out");
        loose.forEach(nodes::remove);
        return List.copyOf(nodes.values());
    }

    private void warnOf(List<String> ids, String warning) {
        if (!ids.isEmpty()) {
            input.warn(warning + ": "
                    + Header.listed(ids.stream().map(this::siteName).toList()));
        }
    }

    private Map<String, String> attributes(String node) {
        return requireNonNull(nodes.get(node)).values();
    }

    private String siteName(String node) {
        return attributes(node).getOrDefault("site", node);
    }

    private static List<String> namesIn(List<PropertyTable.Entry> rows) {
        return rows.stream()
                .flatMap(row -> row.values().keySet().stream())
                .distinct()
                .toList();
    }

    private BadInputException refusal(long line, String fault) {
        return new BadInputException(input.path() + ", line " + line + ": " + fault);
    }
}

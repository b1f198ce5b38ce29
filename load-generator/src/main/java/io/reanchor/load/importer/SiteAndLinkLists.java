package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.load.layout.Backhaul;
import io.reanchor.load.layout.Point;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Cell;
import io.reanchor.model.Link;
import io.reanchor.model.Position;
import io.reanchor.model.Site;
import io.reanchor.model.Units;
import io.reanchor.model.file.Limits;
import io.reanchor.model.file.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A user's lists of real sites and links. A size that a list leaves out is {@link #UNSIZED}, to be filled in later. */
final class SiteAndLinkLists {
    static final long UNSIZED = -1;

    /** A network file could not hold more. */
    private static final int MOST_LINKS = 1_000_000;

    private final ImportContext context;
    private final List<Cell> cells;
    private final Map<String, Position> nodes = new HashMap<>();
    /** A site that shares its id with a cell gets a prefix; in a list of links the bare id means the site. */
    private final Map<String, String> siteIds = new HashMap<>();

    private boolean delayDerived;

    SiteAndLinkLists(List<Cell> cells, ImportContext context) {
        this.cells = cells;
        this.context = context;
        cells.forEach(cell -> nodes.put(cell.id(), requireNonNull(cell.position())));
    }

    List<Site> sites(Path file) {
        List<Site> sites = new ArrayList<>();
        try (Table table = context.table(file, TableKind.SITES)) {
            if (table.geographic() != (cells.get(0).position() instanceof Position.Geographic)) {
                throw new BadInputException(file + ": sites and cells must both have lat and lon, or both x and y");
            }
            Field name = table.firstOf(Field.SITE, Field.ID);
            List<Field> used = new ArrayList<>(List.of(name == null ? Field.SITE : name, Field.CPU));
            used.addAll(table.positionFields());
            context.assume("The site list has " + table.header().described(used) + " (--columns).");
            Set<Site> listed = new HashSet<>();
            context.forEveryRow(table, () -> {
                String given = name == null ? "site-" + (sites.size() + 1) : table.id(name, "site");
                Position position = table.position();
                long microCpu =
                        table.text(Field.CPU).isEmpty() ? UNSIZED : Units.microCpu(table.number(Field.CPU, 0, 1e6));
                if (!listed.add(Site.of(given, position, microCpu))) {
                    throw BadRow.harmless("a site that is listed already", given);
                }
                if (siteIds.containsKey(given)) {
                    throw new BadRow("the id of an earlier site", given);
                }
                if (sites.size() == Limits.SITES) {
                    throw new BadInputException(file + ": has more than the limit of " + Limits.SITES + " sites");
                }
                sites.add(site(given, position, microCpu));
            });
        }
        if (sites.isEmpty()) {
            throw context.drops().nothingUsable(file);
        }
        BoundingBox box = new BoundingBox();
        sites.forEach(site -> box.add(requireNonNull(site.position())));
        box.refuseDegreesAsMetres(file);
        return sites;
    }

    Site site(String given, Position position, long microCpu) {
        String id = given;
        while (nodes.putIfAbsent(id, position) != null) {
            id = "site-" + id;
        }
        siteIds.put(given, id);
        return Site.of(id, position, microCpu);
    }

    List<Link> links(Path file, Backhaul backhaul) {
        Map<Set<String>, Link> links = new LinkedHashMap<>();
        try (Table table = context.table(file, TableKind.LINKS)) {
            requireUnits(table);
            context.assume("The link list has " + table.header().described(TableKind.LINKS.fields()) + " (--columns).");
            context.forEveryRow(table, () -> {
                String a = end(table, Field.A);
                String b = end(table, Field.B);
                if (a.equals(b)) {
                    throw BadRow.harmless("a link to itself", a);
                }
                Link link = new Link(a, b, delayNanos(table, a, b, backhaul), kbps(table));
                Link earlier = links.putIfAbsent(Set.of(a, b), link);
                if (earlier != null) {
                    throw earlier.delayNanos() == link.delayNanos() && earlier.kbps() == link.kbps()
                            ? BadRow.harmless("a link that is listed already", a + " " + b)
                            : new BadRow("a link that is listed already with another delay or bandwidth", a + " " + b);
                }
                if (links.size() > MOST_LINKS) {
                    throw new BadInputException(file + ": has more than the limit of " + MOST_LINKS + " links");
                }
            });
        }
        if (links.isEmpty()) {
            throw context.drops().nothingUsable(file);
        }
        return List.copyOf(links.values());
    }

    /** Whether a listed link gave no delay, so that it was worked out from its length. */
    boolean delayDerived() {
        return delayDerived;
    }

    private static void requireUnits(Table table) {
        for (String name : table.header().names()) {
            String plain = Spelling.plain(name);
            boolean delay = plain.startsWith("delay") || plain.startsWith("latency");
            boolean read = Stream.of(Field.DELAY_US, Field.DELAY_MS, Field.MBPS, Field.GBPS)
                    .anyMatch(field -> table.header().name(field).equals(name));
            if (!read && Field.UNITLESS.names().stream().anyMatch(plain::startsWith)) {
                String column = Spelling.printable(name);
                throw new BadInputException(table.file() + ": the column " + Spelling.quoted(name)
                        + " has no known unit. Give --columns "
                        + (delay ? "delayUs=" + column + " or delayMs=" : "mbps=" + column + " or gbps=") + column
                        + ".");
            }
        }
    }

    private String end(Table table, Field field) {
        String given = table.id(field, "site or cell");
        String id = siteIds.getOrDefault(given, given);
        if (!nodes.containsKey(id)) {
            throw new BadRow("an unknown site or cell", given);
        }
        return id;
    }

    private long delayNanos(Table table, String a, String b, Backhaul backhaul) {
        if (!table.text(Field.DELAY_US).isEmpty()) {
            return Units.nanos(table.number(Field.DELAY_US, 0, 1e7));
        }
        if (!table.text(Field.DELAY_MS).isEmpty()) {
            return Units.nanos(table.number(Field.DELAY_MS, 0, 1e4) * 1_000);
        }
        delayDerived = true;
        return backhaul.delayNanos(
                table.text(Field.KM).isEmpty()
                        ? Point.of(requireNonNull(nodes.get(a))).metresTo(Point.of(requireNonNull(nodes.get(b))))
                        : table.number(Field.KM, 0, 1e5) * 1_000 / backhaul.detour());
    }

    private static long kbps(Table table) {
        if (!table.text(Field.MBPS).isEmpty()) {
            return Units.kbps(table.number(Field.MBPS, 0, 1e9));
        }
        return table.text(Field.GBPS).isEmpty() ? UNSIZED : Units.kbps(table.number(Field.GBPS, 0, 1e6) * 1_000);
    }
}

package io.reanchor.stream.policy;

import io.reanchor.model.Link;
import io.reanchor.model.route.NetworkIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A network's cells, grouped so that a model of them stays small and learns fast. A <em>zone</em> is the cells whose
 * fastest link leads to one site. It is cut into <em>areas</em> by the delay of that link, so that the cells of one
 * area are about equally far from every site.
 */
final class Areas {
    private static final int AREAS_AIMED_AT = 256;
    private static final int MOST_PER_ZONE = 4;

    private final NetworkIndex index;
    private final int[] areaOfCell;

    /** Each area's cells, nearest first. */
    private final List<List<String>> cells = new ArrayList<>();

    private final IntArrayList zoneOfArea = new IntArrayList();
    private final List<Zone> zones = new ArrayList<>();

    /** Its areas are those from {@code firstArea}, up to but not including {@code endArea}. */
    record Zone(List<String> cells, int firstArea, int endArea) {}

    Areas(NetworkIndex index) {
        this.index = index;
        areaOfCell = new int[index.cellCount()];
        Collection<List<String>> cellsBySite = cellsBySite(index);
        int perZone = Math.max(1, Math.min(MOST_PER_ZONE, AREAS_AIMED_AT / Math.max(1, cellsBySite.size())));
        for (List<String> zone : cellsBySite) {
            int parts = Math.min(perZone, zone.size());
            zones.add(new Zone(List.copyOf(zone), cells.size(), cells.size() + parts));
            for (int part = 0; part < parts; part++) {
                List<String> area = zone.subList(part * zone.size() / parts, (part + 1) * zone.size() / parts);
                area.forEach(cell -> areaOfCell[index.cell(cell)] = cells.size());
                cells.add(List.copyOf(area));
                zoneOfArea.add(zones.size() - 1);
            }
        }
    }

    /** Cells with no link at all make a zone of their own. */
    private static Collection<List<String>> cellsBySite(NetworkIndex index) {
        int[] site = new int[index.cellCount()];
        long[] delayNanos = new long[index.cellCount()];
        Arrays.fill(site, NetworkIndex.NONE);
        Arrays.fill(delayNanos, Long.MAX_VALUE);
        for (Link link : index.network().links()) {
            int cell = Math.max(index.cell(link.a()), index.cell(link.b()));
            if (cell != NetworkIndex.NONE && link.delayNanos() < delayNanos[cell]) {
                delayNanos[cell] = link.delayNanos();
                site[cell] = Math.max(index.site(link.a()), index.site(link.b()));
            }
        }
        SortedMap<Integer, List<String>> bySite = new TreeMap<>();
        IntStream.range(0, site.length)
                .boxed()
                .sorted(Comparator.comparingLong(cell -> delayNanos[cell]))
                .forEach(cell -> bySite.computeIfAbsent(site[cell], added -> new ArrayList<>())
                        .add(index.network().cells().get(cell).id()));
        return bySite.values();
    }

    NetworkIndex index() {
        return index;
    }

    int count() {
        return cells.size();
    }

    List<Zone> zones() {
        return zones;
    }

    int of(int cell) {
        return areaOfCell[cell];
    }

    /** The number of the cell's zone. */
    int zoneOf(int cell) {
        return zoneOfArea.getInt(of(cell));
    }

    List<String> cells(int area) {
        return cells.get(area);
    }

    /** The cell that stands for the area in a forecast. */
    String middleCell(int area) {
        return cells(area).get(cells(area).size() / 2);
    }

    /** The cell that stands for the area in a plan. A solver would make use of any kinder choice. */
    String farthestCell(int area) {
        return cells(area).get(cells(area).size() - 1);
    }

    /** The area of another network that takes this one's place, or {@link NetworkIndex#NONE}. */
    int heirIn(Areas next, int area) {
        int cell = next.index.cell(middleCell(area));
        return cell == NetworkIndex.NONE ? NetworkIndex.NONE : next.of(cell);
    }
}

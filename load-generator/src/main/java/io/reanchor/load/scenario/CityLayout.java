package io.reanchor.load.scenario;

import io.reanchor.load.layout.Backhaul;
import io.reanchor.load.layout.PaperSizes;
import io.reanchor.model.Cell;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Position;
import io.reanchor.model.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * A planned city's network: cells on a grid, twice as dense around a hot spot, and sites on a loose coarser grid.
 */
record CityLayout(int metres, int cellSpacing, int sitesAcross, Position.Planar hotSpot, int hotRadius) {
    /** Real sites are not in rows, and exact rows would make many paths equally long. */
    private static final double SITE_SCATTER = 0.08;

    Network network(String name, int sessions) {
        List<Site> sites = sites();
        List<Cell> cells = cells();
        List<Link> links = new ArrayList<>(new Backhaul(5, 1.4, 5, 4, PaperSizes.LINK_KBPS).betweenSites(sites));
        links.addAll(Backhaul.DEFAULT.toSites(cells, sites));
        return new Network(
                name,
                PaperSizes.RAN_RTT_NANOS,
                PaperSizes.DATA_NETWORK_NANOS,
                1,
                PaperSizes.roles(
                        PaperSizes.INSTANCE_MICRO_CPU,
                        PaperSizes.PROCESSING_NANOS,
                        PaperSizes.DEMANDS,
                        sessions,
                        sites.size()),
                List.of(),
                sites,
                cells,
                links);
    }

    private List<Site> sites() {
        Random random = new Random(metres);
        double spacing = (double) metres / sitesAcross;
        List<Site> sites = new ArrayList<>();
        for (int site = 0; site < sitesAcross * sitesAcross; site++) {
            int row = site / sitesAcross;
            double x = site % sitesAcross + 0.5 + SITE_SCATTER * (2 * random.nextDouble() - 1);
            double y = row + 0.5 + SITE_SCATTER * (2 * random.nextDouble() - 1);
            sites.add(Site.of(
                    String.format(Locale.ROOT, "site-%02d", site + 1),
                    new Position.Planar(Math.rint(x * spacing), Math.rint(y * spacing)),
                    PaperSizes.SITE_MICRO_CPU));
        }
        return sites;
    }

    private List<Cell> cells() {
        List<Cell> cells = new ArrayList<>();
        int half = cellSpacing / 2;
        for (int y = half; y < metres; y += half) {
            for (int x = half; x < metres; x += half) {
                boolean macro = x % cellSpacing == half && y % cellSpacing == half;
                if (macro || StrictMath.hypot(x - hotSpot.x(), y - hotSpot.y()) <= hotRadius) {
                    cells.add(Cell.of(
                            String.format(Locale.ROOT, "cell-%03d", cells.size() + 1), new Position.Planar(x, y)));
                }
            }
        }
        return cells;
    }
}

package io.reanchor.load.layout;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Cell;
import io.reanchor.model.Link;
import io.reanchor.model.Position;
import io.reanchor.model.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * How links are laid where nobody has listed them.
 *
 * @param fibreMicrosPerKm the delay of a kilometre of fibre
 * @param detour kilometres of fibre for each kilometre as the crow flies
 * @param siteMicros the delay at each site that a path enters
 * @param neighbours how many of its nearest sites each site is joined to
 */
public record Backhaul(double fibreMicrosPerKm, double detour, double siteMicros, int neighbours, long kbps) {
    public static final Backhaul DEFAULT = new Backhaul(5, 1.4, 5, 3, PaperSizes.LINK_KBPS);

    public long delayNanos(double metres) {
        return Math.round((siteMicros + metres / 1_000 * detour * fibreMicrosPerKm) * 100) * 10;
    }

    /** Joins each site to its nearest ones, and adds a minimum spanning tree so that no group is cut off. */
    public List<Link> betweenSites(List<Site> sites) {
        List<Point> points = sites.stream().map(site -> point(site.position())).toList();
        int count = sites.size();
        SortedSet<Integer> pairs = new TreeSet<>();
        BiConsumer<Integer, Integer> join = (a, b) -> pairs.add(Math.min(a, b) * count + Math.max(a, b));
        for (int site = 0; site < count; site++) {
            double[] squares =
                    points.stream().mapToDouble(points.get(site)::squareTo).toArray();
            squares[site] = Double.POSITIVE_INFINITY;
            for (int joined = 0; joined < Math.min(neighbours, count - 1); joined++) {
                int nearest = least(squares);
                squares[nearest] = Double.POSITIVE_INFINITY;
                join.accept(site, nearest);
            }
        }
        spanningTree(points, join);
        return pairs.stream()
                .map(pair -> link(
                        sites.get(pair / count).id(),
                        sites.get(pair % count).id(),
                        points.get(pair / count).metresTo(points.get(pair % count))))
                .toList();
    }

    /** Joins each cell to its nearest site. */
    public List<Link> toSites(List<Cell> cells, List<Site> sites) {
        NearestPoint nearest = new NearestPoint(
                sites.stream().map(site -> point(site.position())).toList());
        List<Link> links = new ArrayList<>();
        for (Cell cell : cells) {
            Point point = point(cell.position());
            int site = nearest.to(point);
            links.add(link(cell.id(), sites.get(site).id(), point.metresTo(nearest.point(site))));
        }
        return links;
    }

    private Link link(String a, String b, double metres) {
        return new Link(a, b, delayNanos(metres), kbps);
    }

    private static void spanningTree(List<Point> points, BiConsumer<Integer, Integer> join) {
        double[] squareToTree = new double[points.size()];
        int[] via = new int[points.size()];
        boolean[] inTree = new boolean[points.size()];
        Arrays.fill(squareToTree, Double.POSITIVE_INFINITY);
        int newest = 0;
        for (int size = 1; size < points.size(); size++) {
            inTree[newest] = true;
            squareToTree[newest] = Double.POSITIVE_INFINITY;
            for (int other = 0; other < points.size(); other++) {
                double square = points.get(newest).squareTo(points.get(other));
                if (!inTree[other] && square < squareToTree[other]) {
                    squareToTree[other] = square;
                    via[other] = newest;
                }
            }
            newest = least(squareToTree);
            join.accept(via[newest], newest);
        }
    }

    private static int least(double[] values) {
        int least = 0;
        for (int i = 1; i < values.length; i++) {
            least = values[i] < values[least] ? i : least;
        }
        return least;
    }

    private static Point point(@Nullable Position position) {
        return Point.of(requireNonNull(position));
    }
}

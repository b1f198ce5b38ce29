package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.load.layout.Backhaul;
import io.reanchor.load.layout.NearestPoint;
import io.reanchor.load.layout.Point;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Cell;
import io.reanchor.model.Position;
import io.reanchor.model.file.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Groups cells into edge sites: spread out until every cell has one near, then each moved to its cells' middle. */
final class SiteClusters {
    private static final int FEWEST = 3;
    private static final int CENTRING_ROUNDS = 10;
    /** The one-way path delay that the tightest of the paper's budgets leaves to a chain of two functions. */
    private static final long CHAIN_REACH_NANOS = 75_000;

    private SiteClusters() {}

    static List<Position> of(List<Cell> cells, Design design, ImportContext context) {
        List<Point> points = cells.stream()
                .map(cell -> Point.of(requireNonNull(cell.position())))
                .toList();
        List<Point> centres = spread(points, design);
        for (int round = 0; round < CENTRING_ROUNDS; round++) {
            centres = groups(points, centres).stream()
                    .filter(group -> !group.isEmpty())
                    .map(SiteClusters::middle)
                    .toList();
        }
        List<Point> twins = design.siteCount() == null ? remote(points, centres, design.backhaul()) : List.of();
        if (centres.size() + twins.size() > Limits.SITES) {
            throw tooMany();
        }
        context.assume("Cells are grouped around " + ImportContext.count(centres.size(), "edge site")
                + (design.siteCount() != null
                        ? " (--site-count)."
                        : ", each within about " + ImportContext.plain(design.siteRadiusMetres())
                                + " m of its cells (--site-radius, or --site-count)."));
        if (!twins.isEmpty()) {
            context.assume("A chain needs two sites near each other, so a twin is added for "
                    + ImportContext.count(twins.size(), "remote site") + ".");
        }
        boolean geographic = cells.get(0).position() instanceof Position.Geographic;
        return Stream.concat(centres.stream(), twins.stream())
                .map(point -> point.position(geographic))
                .toList();
    }

    /** Each new site goes to the cell that is furthest from any. */
    private static List<Point> spread(List<Point> points, Design design) {
        Integer count = design.siteCount();
        List<Point> centres = new ArrayList<>();
        double[] metres = new double[points.size()];
        Arrays.fill(metres, Double.POSITIVE_INFINITY);
        int furthest = new NearestPoint(points).to(middle(points));
        while (metres[furthest] > 0
                && (count != null
                        ? centres.size() < count
                        : centres.size() < FEWEST || metres[furthest] > design.siteRadiusMetres())) {
            if (centres.size() == Limits.SITES) {
                throw tooMany();
            }
            Point centre = points.get(furthest);
            centres.add(centre);
            furthest = 0;
            for (int i = 0; i < metres.length; i++) {
                metres[i] = Math.min(metres[i], points.get(i).metresTo(centre));
                furthest = metres[i] > metres[furthest] ? i : furthest;
            }
        }
        return centres;
    }

    private static List<List<Point>> groups(List<Point> points, List<Point> centres) {
        NearestPoint nearest = new NearestPoint(centres);
        List<List<Point>> groups = Stream.<List<Point>>generate(ArrayList::new)
                .limit(centres.size())
                .toList();
        points.forEach(point -> groups.get(nearest.to(point)).add(point));
        return groups;
    }

    /** The sites from which some cell cannot reach a second site in time. */
    private static List<Point> remote(List<Point> points, List<Point> centres, Backhaul backhaul) {
        List<List<Point>> groups = groups(points, centres);
        return IntStream.range(0, centres.size())
                .filter(site -> {
                    Point centre = centres.get(site);
                    double toCell = groups.get(site).stream()
                            .mapToDouble(centre::metresTo)
                            .max()
                            .orElse(0);
                    OptionalDouble toSite = centres.stream()
                            .mapToDouble(centre::metresTo)
                            .filter(metres -> metres > 0)
                            .min();
                    return toSite.isEmpty()
                            || backhaul.delayNanos(toCell) + backhaul.delayNanos(toSite.getAsDouble())
                                    > CHAIN_REACH_NANOS;
                })
                .mapToObj(centres::get)
                .toList();
    }

    private static Point middle(List<Point> points) {
        return new Point(
                points.stream().mapToDouble(Point::x).sum() / points.size(),
                points.stream().mapToDouble(Point::y).sum() / points.size(),
                points.stream().mapToDouble(Point::z).sum() / points.size());
    }

    private static BadInputException tooMany() {
        return new BadInputException("The cells need more than the limit of " + Limits.SITES
                + " sites. Raise --site-radius, or import one metropolitan area.");
    }
}

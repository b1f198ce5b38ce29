package io.reanchor.solver.cover;

import io.reanchor.model.Anticipation.Share;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Demand;
import io.reanchor.model.Session;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The places and kinds of session that the open pools should be able to serve. */
final class DemandPoints {
    /**
     * Sessions of one kind in one cell.
     *
     * @param sessions how many are expected there
     * @param occupied whether a session is there now, which a plan must serve if it can
     */
    record Point(int cell, Demand demand, double sessions, boolean occupied) {}

    private DemandPoints() {}

    /** Chains whose cell feeds several functions are left out: their sessions get a place, but no standby. */
    static List<Point> of(CoverProblem cover) {
        List<Point> points = new ArrayList<>();
        for (Share place : cover.cover.cells()) {
            int cell = cover.index.cell(place.cell());
            if (cell == NetworkIndex.NONE) {
                throw new BadInputException("cover: the network has no cell '" + place.cell() + "'");
            }
            cover.kinds.stream()
                    .filter(kind -> hasOneEntry(cover.chain(kind.demand())) && cover.servable(cell, kind.demand()))
                    .forEach(kind -> points.add(new Point(
                            cell, kind.demand(), place.share() * kind.share() * cover.scales.sessions(), false)));
        }
        points.addAll(occupied(cover));
        return points;
    }

    private static boolean hasOneEntry(ChainShape chain) {
        return chain.branchesThrough(0) == chain.branches();
    }

    /** Of the sessions with one chain near one site, the one with the least slack stands for all. */
    private static List<Point> occupied(CoverProblem cover) {
        record Neighbourhood(int site, String chain) {}
        Map<Neighbourhood, Point> tightest = new LinkedHashMap<>();
        for (Session session : cover.problem.sessions()) {
            Point point = new Point(cover.index.cell(session.cell()), session.demand(), 0, true);
            int[] near = cover.selection.sitesFrom(cover.index.cellNode(point.cell()));
            if (near.length > 0 && hasOneEntry(cover.chain(point.demand()))) {
                Neighbourhood key = new Neighbourhood(near[0], point.demand().chain());
                Point known = tightest.get(key);
                if ((known == null || slackNanos(cover, point, near[0]) < slackNanos(cover, known, near[0]))
                        && cover.servable(point.cell(), point.demand())) {
                    tightest.put(key, point);
                }
            }
        }
        return List.copyOf(tightest.values());
    }

    private static long slackNanos(CoverProblem cover, Point point, int site) {
        long delay = cover.index.routes().delayNanos(cover.index.cellNode(point.cell()), site);
        return point.demand().budgetNanos() - ChainShape.roundTripNanos(delay);
    }
}

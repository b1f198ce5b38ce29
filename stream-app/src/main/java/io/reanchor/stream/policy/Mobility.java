package io.reanchor.stream.policy;

import io.reanchor.model.Anticipation;
import io.reanchor.model.Anticipation.Outlook;
import io.reanchor.model.Anticipation.Share;
import io.reanchor.model.check.Risk;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * How one region's sessions move, learned from where their handovers have left them at each window's end. A state is
 * an area and whether the session has changed cell lately, since one that rests is likely to go on resting. The model
 * changes only at a window's end and with the network.
 */
final class Mobility {
    /** Counts halve in this time. */
    private static final double HALF_LIFE_MILLIS = 60 * 60_000;

    /** A session rests once it has ended this many windows in a row in the same cell. */
    private static final int WINDOWS_TO_REST = 3;

    /** The steps that a zone must have seen for its history to count as much as the cells now in use. */
    private static final double STEPS_TO_TRUST = 50;

    /** The part of each outlook that stays with the cells now in use, for moves that the past does not show. */
    private static final double DOUBT = 0.02;

    private static final int MOST_STEPS_AHEAD = 240;
    private static final int MOST_SHARES = 256;
    private static final double SHARE_UNITS = 1e6;

    private final long windowMillis;
    private NetworkIndex index;
    private Areas areas;
    private MarkovChain flows;

    /** The sessions in each state at the last window's end. */
    private int[] crowd;

    /** Whether the sessions' trails are from the last window's end, and number the present network's cells. */
    private boolean trailsHold;

    Mobility(NetworkIndex index, long windowMillis) {
        this.windowMillis = windowMillis;
        this.index = index;
        areas = new Areas(index);
        crowd = new int[2 * areas.count()];
        flows = new MarkovChain(crowd.length);
    }

    NetworkIndex index() {
        return index;
    }

    /** The areas stay as the published network cut them, so that no measurement blurs what has been learned. */
    void measured(NetworkIndex measured) {
        index = measured;
    }

    Areas areas() {
        return areas;
    }

    /** Learns from the end of a window. */
    void observe(Iterable<? extends Tracked> sessions) {
        Arrays.fill(crowd, 0);
        for (Tracked session : sessions) {
            int before = trailsHold ? session.trail() : 0;
            int now = extended(before, session.cell());
            session.trail(now);
            if (now != 0) {
                crowd[state(now)]++;
                if (before != 0) {
                    flows.count(state(before), state(now));
                }
            }
        }
        flows.fade(StrictMath.pow(0.5, Math.min(1, windowMillis / HALF_LIFE_MILLIS)));
        trailsHold = true;
    }

    /** A window ends unobserved. */
    void skip() {
        trailsHold = false;
    }

    /** A trail packs a cell with the windows that the session has stayed there. */
    private static int extended(int trail, int cell) {
        if (cell == NetworkIndex.NONE) {
            return 0;
        }
        int arrived = (cell + 1) * (WINDOWS_TO_REST + 1);
        return cellOf(trail) == cell ? Math.min(trail + 1, arrived + WINDOWS_TO_REST) : arrived;
    }

    private static int cellOf(int trail) {
        return trail / (WINDOWS_TO_REST + 1) - 1;
    }

    static boolean rests(int trail) {
        return trail % (WINDOWS_TO_REST + 1) == WINDOWS_TO_REST;
    }

    private int state(int trail) {
        return state(areas.of(cellOf(trail)), rests(trail));
    }

    private static int state(int area, boolean resting) {
        return 2 * area + (resting ? 1 : 0);
    }

    /** Keeps what is known of the areas that are still there. */
    void carryOver(NetworkIndex index) {
        Areas old = areas;
        Areas next = new Areas(index);
        IntUnaryOperator heir = state -> {
            int area = old.heirIn(next, state / 2);
            return area == NetworkIndex.NONE ? -1 : 2 * area + state % 2;
        };
        int[] moved = new int[2 * next.count()];
        IntStream.range(0, crowd.length)
                .filter(state -> heir.applyAsInt(state) >= 0)
                .forEach(state -> moved[heir.applyAsInt(state)] += crowd[state]);
        trailsHold &= old.index().network().cells().equals(index.network().cells());
        flows = flows.renumbered(moved.length, heir);
        crowd = moved;
        areas = next;
        this.index = index;
    }

    /** Where sessions that rest, or those that do not, go in one window. */
    Departures departures(boolean resting) {
        List<Outlook> outlooks = new ArrayList<>();
        double[] leaving = new double[areas.count()];
        for (int area = 0; area < leaving.length; area++) {
            int own = area;
            List<Share> to = new ArrayList<>();
            if (crowd[state(area, resting)] > 0) {
                flows.from(state(area, resting), (state, chance) -> {
                    if (state / 2 != own) {
                        leaving[own] += chance;
                        to.add(new Share(areas.middleCell(state / 2), chance));
                    }
                });
                outlooks.add(new Outlook(areas.cells(area), to));
            }
        }
        return new Departures(areas, new Risk(index(), new Anticipation(1, outlooks)), leaving);
    }

    /** The moves out of each area in one window. */
    static final class Departures {
        private final Areas areas;
        private final Risk elsewhere;
        private final double[] leaving;

        private Departures(Areas areas, Risk elsewhere, double[] leaving) {
            this.areas = areas;
            this.elsewhere = elsewhere;
            this.leaving = leaving;
        }

        /** The chance that a session is over budget a window from now. One that stays in its area stays as it is. */
        double chanceOverBudget(Tracked session) {
            double staying = session.overBudget() ? 1 - leaving[areas.of(session.cell())] : 0;
            return Math.max(0, Math.min(1, staying + session.risk(elsewhere)));
        }
    }

    /** Where the sessions of each zone will spend the horizon. Empty until a window has ended with a session open. */
    List<Outlook> outlooks(long horizonMillis) {
        return areas.zones().stream()
                .flatMap(zone -> outlook(zone, horizonMillis).stream())
                .toList();
    }

    Optional<Outlook> outlook(Areas.Zone zone, long horizonMillis) {
        int sessions = Arrays.stream(crowd).sum();
        if (sessions == 0) {
            return Optional.empty();
        }
        int steps = Math.max(1, stepsIn(horizonMillis));
        double seen = statesOf(zone).mapToDouble(flows::seen).sum();
        double trust = (1 - DOUBT) * seen / (seen + STEPS_TO_TRUST);
        double[] shares = new double[areas.count()];
        for (int state = 0; state < crowd.length; state++) {
            shares[state / 2] += (1 - trust) * crowd[state] / sessions;
        }
        double[] ahead = start(zone);
        for (int step = 0; seen > 0 && step < steps; step++) {
            ahead = flows.step(ahead);
            for (int state = 0; state < ahead.length; state++) {
                shares[state / 2] += trust * ahead[state] / steps;
            }
        }
        return Optional.of(new Outlook(zone.cells(), largest(shares)));
    }

    private int stepsIn(long horizonMillis) {
        return (int) Math.min(MOST_STEPS_AHEAD, horizonMillis / windowMillis);
    }

    /** Each area's share of all sessions, as a mean from now to the horizon. All are 0 if no session is open. */
    double[] sharesAhead(long horizonMillis) {
        int steps = stepsIn(horizonMillis);
        double scale = 1.0 / (steps + 1) / Math.max(1, Arrays.stream(crowd).sum());
        double[] shares = new double[areas.count()];
        double[] ahead = Arrays.stream(crowd).asDoubleStream().toArray();
        for (int step = 0; step <= steps; step++) {
            for (int state = 0; state < ahead.length; state++) {
                shares[state / 2] += scale * ahead[state];
            }
            ahead = flows.step(ahead);
        }
        return shares;
    }

    private static IntStream statesOf(Areas.Zone zone) {
        return IntStream.range(2 * zone.firstArea(), 2 * zone.endArea());
    }

    /** The zone's sessions by state, as shares; for an empty zone, those that it has had. */
    private double[] start(Areas.Zone zone) {
        boolean empty = statesOf(zone).allMatch(state -> crowd[state] == 0);
        double[] start = new double[crowd.length];
        statesOf(zone).forEach(state -> start[state] = empty ? flows.seen(state) : crowd[state]);
        double total = statesOf(zone).mapToDouble(state -> start[state]).sum();
        statesOf(zone).filter(state -> start[state] > 0).forEach(state -> start[state] /= total);
        return start;
    }

    /** Rounded down, so that they add up to at most 1 and are short in a file. */
    private List<Share> largest(double[] shares) {
        return IntStream.range(0, shares.length)
                .mapToObj(area ->
                        new Share(areas.farthestCell(area), Math.floor(shares[area] * SHARE_UNITS) / SHARE_UNITS))
                .filter(share -> share.share() > 0)
                .sorted(Comparator.comparingDouble(Share::share).reversed())
                .limit(MOST_SHARES)
                .toList();
    }

    void write(BinaryOut out) {
        out.flag(trailsHold);
        Arrays.stream(crowd).forEach(out::number);
        flows.write(out);
    }

    /** Fills a new model of the same network. */
    void read(BinaryIn in) {
        trailsHold = in.flag();
        Arrays.setAll(crowd, state -> in.integer());
        flows.read(in);
    }
}

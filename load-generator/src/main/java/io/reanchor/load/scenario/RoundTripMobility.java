package io.reanchor.load.scenario;

import java.util.SplittableRandom;

/** From home to one place and back, by a shortest way. At either end, a short walk every half hour or so. */
final class RoundTripMobility extends Mobility {
    static final double USUAL_METRES_PER_SECOND = 9;

    private static final double LEAST_METRES_PER_SECOND = 5;
    private static final double WALKING_METRES_PER_SECOND = 1.4;
    private static final double MEAN_REST_MILLIS = 30 * 60_000;
    private static final double HOME_WALK_METRES = 300;

    private final Corner home;
    private final Corner away;
    private final double outMillis;
    private final double backMillis;
    private final double awayWalkMetres;
    private int tripsBegun;
    private Corner target;
    private boolean walking;
    private boolean rested;

    RoundTripMobility(
            Streets streets,
            Corner home,
            Corner away,
            double outMillis,
            double backMillis,
            double awayWalkMetres,
            SplittableRandom random) {
        super(streets, home, random);
        this.home = streets.within(home);
        this.away = streets.within(away);
        this.outMillis = outMillis;
        this.backMillis = backMillis;
        this.awayWalkMetres = awayWalkMetres;
        target = this.home;
    }

    @Override
    void choose() {
        double nextTrip = tripsBegun == 0 ? outMillis : tripsBegun == 1 ? backMillis : Double.POSITIVE_INFINITY;
        if (millis >= nextTrip) {
            target = ++tripsBegun == 1 ? away : home;
            walking = false;
            rested = false;
        } else if (x != target.x() || y != target.y()) {
            approach();
        } else if (rested) {
            target = streets.within(
                    tripsBegun == 1
                            ? away.scattered(awayWalkMetres, random)
                            : home.scattered(HOME_WALK_METRES, random));
            walking = true;
            rested = false;
        } else {
            millis = Math.min(nextTrip, millis + MEAN_REST_MILLIS * random.nextExponential());
            rested = true;
        }
    }

    private void approach() {
        int east = target.x() - x;
        int north = target.y() - y;
        double speed =
                walking ? WALKING_METRES_PER_SECOND : random.nextDouble(LEAST_METRES_PER_SECOND, TOP_METRES_PER_SECOND);
        if (random.nextInt(Math.abs(east) + Math.abs(north)) < Math.abs(east)) {
            go(Integer.signum(east), 0, speed);
        } else {
            go(0, Integer.signum(north), speed);
        }
    }
}

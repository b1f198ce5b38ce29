package io.reanchor.load.scenario;

import io.reanchor.model.Network;
import io.reanchor.model.Position;
import java.util.SplittableRandom;

/**
 * Six suburbs around a centre. Four people in five leave for the centre about a fifth of the way through the
 * scenario, and for home at about seven tenths; the others move at random all day.
 */
final class CommuterCity implements City {
    private static final int METRES = 12_000;
    private static final int SUBURBS = 6;
    private static final double SUBURB_DISTANCE = 4_500;
    private static final double COMMUTERS = 0.8;

    @Override
    public int metres() {
        return METRES;
    }

    @Override
    public Network network(int sessions) {
        return new CityLayout(METRES, 600, 5, new Position.Planar(METRES / 2.0, METRES / 2.0), 900)
                .network("commuter-city", sessions);
    }

    @Override
    public Mobility inhabitant(
            Streets streets, Corner home, Corner destination, double durationMillis, SplittableRandom random) {
        if (random.nextDouble() >= COMMUTERS) {
            return new ManhattanMobility(streets, home.anywhere(METRES, random), random);
        }
        double bearing = 2 * Math.PI * (random.nextInt(SUBURBS) + 0.25) / SUBURBS;
        Corner house = home.offset(
                        METRES / 2.0 + SUBURB_DISTANCE * StrictMath.cos(bearing),
                        METRES / 2.0 + SUBURB_DISTANCE * StrictMath.sin(bearing))
                .scattered(700, random);
        Corner office = destination.offset(METRES / 2.0, METRES / 2.0).scattered(800, random);
        double out = durationMillis * (0.2 + 0.06 * random.nextGaussian());
        double back = durationMillis * (0.7 + 0.06 * random.nextGaussian());
        return new RoundTripMobility(streets, house, office, out, back, 400, random);
    }
}

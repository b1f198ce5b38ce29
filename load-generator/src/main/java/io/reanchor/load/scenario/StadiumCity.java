package io.reanchor.load.scenario;

import io.reanchor.model.Network;
import io.reanchor.model.Position;
import java.util.SplittableRandom;

/**
 * A stadium in the north-east of a city. Seven people in ten drift in for a start at two fifths of the scenario, and
 * all leave within minutes of the end, at three quarters; the others move at random all day.
 */
final class StadiumCity implements City {
    private static final int METRES = 8_000;
    private static final Position.Planar STADIUM = new Position.Planar(6_500, 6_500);
    private static final double FANS = 0.7;

    @Override
    public int metres() {
        return METRES;
    }

    @Override
    public Network network(int sessions) {
        return new CityLayout(METRES, 500, 4, STADIUM, 450).network("stadium-city", sessions);
    }

    @Override
    public Mobility inhabitant(
            Streets streets, Corner home, Corner destination, double durationMillis, SplittableRandom random) {
        Corner house = home.anywhere(METRES, random);
        if (random.nextDouble() >= FANS) {
            return new ManhattanMobility(streets, house, random);
        }
        Corner seat = destination.offset(STADIUM.x(), STADIUM.y()).scattered(120, random);
        double arrival = durationMillis * (0.4 - 0.1 * Math.abs(random.nextGaussian()));
        double out = arrival - house.metresTo(seat) / RoundTripMobility.USUAL_METRES_PER_SECOND * 1_000;
        double back = durationMillis * (0.75 + 0.02 * random.nextExponential());
        return new RoundTripMobility(streets, house, seat, out, back, 100, random);
    }
}

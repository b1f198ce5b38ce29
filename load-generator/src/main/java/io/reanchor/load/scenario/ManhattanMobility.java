package io.reanchor.load.scenario;

import java.util.SplittableRandom;

/**
 * The Manhattan model: at each corner go straight on with chance one half, else left or right, at a speed drawn anew
 * for each block.
 */
final class ManhattanMobility extends Mobility {
    private static final double LEAST_METRES_PER_SECOND = 1;

    ManhattanMobility(Streets streets, Corner start, SplittableRandom random) {
        super(streets, start, random);
        int sign = random.nextBoolean() ? 1 : -1;
        dx = random.nextBoolean() ? sign : 0;
        dy = dx == 0 ? sign : 0;
    }

    @Override
    void choose() {
        int turn = random.nextInt(4);
        int east = turn == 0 ? -dy : turn == 1 ? dy : dx;
        int north = turn == 0 ? dx : turn == 1 ? -dx : dy;
        if (streets.contains(x + east, y + north)) {
            go(east, north, random.nextDouble(LEAST_METRES_PER_SECOND, TOP_METRES_PER_SECOND));
        }
    }
}

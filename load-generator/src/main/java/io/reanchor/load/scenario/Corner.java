package io.reanchor.load.scenario;

import java.util.SplittableRandom;

/** A street corner, counted in blocks from the south-west. */
record Corner(int x, int y) {
    static final int BLOCK_METRES = 100;

    /** The corner nearest to a place so many metres east and north of this one. */
    Corner offset(double east, double north) {
        return new Corner(x + (int) Math.round(east / BLOCK_METRES), y + (int) Math.round(north / BLOCK_METRES));
    }

    /** A corner near this one, normally distributed. */
    Corner scattered(double deviationMetres, SplittableRandom random) {
        return offset(random.nextGaussian() * deviationMetres, random.nextGaussian() * deviationMetres);
    }

    /** Any corner of the square that lies to the north-east. */
    Corner anywhere(int metres, SplittableRandom random) {
        return offset(random.nextDouble() * metres, random.nextDouble() * metres);
    }

    int metresTo(Corner other) {
        return (Math.abs(x - other.x) + Math.abs(y - other.y)) * BLOCK_METRES;
    }
}

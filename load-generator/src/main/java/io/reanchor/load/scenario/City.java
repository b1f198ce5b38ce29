package io.reanchor.load.scenario;

import io.reanchor.model.Network;
import java.util.SplittableRandom;

/** A square city: its network, and how its people move. */
interface City {
    /** The length of a side. */
    int metres();

    /** The network, with the paper's sizes of sites and links. */
    Network network(int sessions);

    /**
     * One person's movements.
     *
     * @param home the south-west corner of the city where they live
     * @param destination that of the city where they spend the day, mostly the same
     */
    Mobility inhabitant(
            Streets streets, Corner home, Corner destination, double durationMillis, SplittableRandom random);
}

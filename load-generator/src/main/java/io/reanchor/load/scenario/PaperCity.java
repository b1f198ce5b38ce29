package io.reanchor.load.scenario;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Network;
import io.reanchor.model.file.NetworkFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;

/** The paper's city: 121 cells and 13 sites on 5 km by 5 km, where everybody moves at random. */
final class PaperCity implements City {
    @Override
    public int metres() {
        return 5_000;
    }

    @Override
    public Network network(int sessions) {
        String name = "paper-city.json";
        try (InputStream json = requireNonNull(PaperCity.class.getResourceAsStream(name))) {
            return NetworkFile.parse(new String(json.readAllBytes(), StandardCharsets.UTF_8), name);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public Mobility inhabitant(
            Streets streets, Corner home, Corner destination, double durationMillis, SplittableRandom random) {
        return new ManhattanMobility(streets, home.anywhere(metres(), random), random);
    }
}

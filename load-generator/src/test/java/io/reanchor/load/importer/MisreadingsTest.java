package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that could give a wrong result in silence give the right one, a warning or a refusal. */
class MisreadingsTest {
    private static final String FIXES = "device,time,lat,lon\n";

    @TempDir
    Path folder;

    /** A device that goes north from 41.40 N at 111 m in each step of so many seconds. */
    private static String drive(String device, int fixes, int seconds) {
        return IntStream.range(0, fixes)
                .mapToObj(i -> String.format(Locale.ROOT, "%s,%d,%.3f,2.15\n", device, i * seconds, 41.4 + i / 1_000.0))
                .collect(Collectors.joining());
    }

    @Property(seed = "1", tries = 30)
    void aShortRunOfGlitchesIsDroppedWhereverItIs(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        int length = random.nextInt(1, 6);
        int first = random.nextInt(21 - length);
        List<String> sound = new ArrayList<>(drive("d", 20, 10).lines().toList());
        List<String> glitched = new ArrayList<>(sound);
        String wrongLongitude = String.valueOf(random.nextDouble(2.4, 100));
        IntStream.range(first, first + length)
                .forEach(i -> glitched.set(i, glitched.get(i).replace("2.15", wrongLongitude)));
        sound.subList(first, first + length).clear();
        Path scratch = Files.createTempDirectory("glitch");
        try {
            Imported expected = Imported.of(scratch, null, FIXES + String.join("\n", sound));
            Imported imported = Imported.of(scratch, null, FIXES + String.join("\n", glitched));

            assertThat(imported.report().network()).isEqualTo(expected.report().network());
            assertThat(imported.events()).isEqualTo(expected.events());
            assertThat(scratch.resolve("out/dropped.csv"))
                    .content()
                    .hasLineCount(1 + length)
                    .contains("360 km/h");
        } finally {
            DamagedTraceTest.remove(scratch);
        }
    }

    @Test
    void aReceiverThatIsStuckFarAwayMakesNoSiteUnlessBoundsHoldIt() {
        Path trace =
                Imported.write(folder, "trace", FIXES + drive("d", 40, 10) + "stuck,0,48.0,11.0\nstuck,60,48.0,11.0\n");
        Design wide = new Design(
                null,
                new Design.Box(0, 40, 20, 50),
                500,
                2_000,
                null,
                Design.DEFAULT.backhaul(),
                null,
                null,
                null,
                Design.Functions.PAPER);

        Imported imported = Imported.ofTrace(folder, trace, Reading.DEFAULT);
        Imported bounded = Imported.of(folder, new Sources(null, trace, null, null, null), Reading.DEFAULT, wide);

        assertThat(imported.report().devices()).isEqualTo(1);
        assertThat(imported.report().dropped())
                .singleElement()
                .asString()
                .startsWith("2 rows")
                .contains("--bounds", "48.0000 N");
        assertThat(bounded.report().devices()).isEqualTo(2);
        assertThat(bounded.warnings()).singleElement().asString().contains("km apart", "--bounds");
    }

    @Test
    void anAircraftKeepsItsFixes() {
        Imported imported = Imported.of(folder, null, FIXES + "a,0,41.0,2\na,60,41.1,2\na,120,41.2,2\na,180,41.3,2\n");

        assertThat(imported.report().dropped()).isEmpty();
        assertThat(imported.warnings()).singleElement().asString().contains("Unless they fly");
    }

    @Test
    void aRowNumberIsNoDevice() {
        String trace =
                "X;Y;id;trajectory_id;t\n2.15;41.40;1;1;0\n2.15;41.41;2;1;60\n2.15;41.41;3;2;120\n2.15;41.42;4;2;180\n";
        String numbered = trace.replace("trajectory_id", "leg");

        Imported trips = Imported.of(folder, Imported.CELLS, trace, Imported.columns("lon=x", "lat=y"));

        assertThat(trips.report().devices()).isEqualTo(2);
        assertThat(trips.warnings()).singleElement().asString().contains("'trajectory_id' names trips");
        assertThatThrownBy(() -> Imported.of(folder, Imported.CELLS, numbered, Imported.columns("lon=x", "lat=y")))
                .hasMessageContainingAll("'id' differs on every row", "'leg'", "device=@file");
        assertThat(Imported.of(folder, Imported.CELLS, numbered, Imported.columns("lon=x", "lat=y", "device=@file"))
                        .report()
                        .devices())
                .isEqualTo(1);
    }

    @Test
    void aLargeFleetIsNotTakenForRowNumbers() {
        String trace = IntStream.range(0, 600)
                .mapToObj(row -> row % 300 + "," + row / 300 * 60 + "," + (row < 300 ? "007" : "008") + "\n")
                .collect(Collectors.joining("", "id,time,cell\n", ""));

        assertThat(Imported.of(folder, Imported.CELLS, trace).report().devices())
                .isEqualTo(300);
    }

    @Test
    void filesThatNeverOverlapMayBeOneDevicesTrips() {
        for (int trip = 0; trip < 4; trip++) {
            Imported.write(
                    folder,
                    "data/" + trip % 2 + "/" + trip + ".csv",
                    "time,lat,lon\n%d,41.40,2.15\n%d,41.41,2.15\n".formatted(trip * 3_600, trip * 3_600 + 60));
        }

        Imported byFile = Imported.ofTrace(folder, folder.resolve("data"), Reading.DEFAULT);
        Imported byFolder = Imported.ofTrace(folder, folder.resolve("data"), Imported.columns("device=@folder"));

        assertThat(byFile.warnings()).singleElement().asString().contains("--columns device=@folder");
        assertThat(byFolder.events()).extracting(Event::device).containsOnly("0", "1");
        assertThat(byFolder.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a,0,41.40,2.15/b,10,41.41,2.15/c,20,41.42,2.15/d,30,41.42,2.15            | most devices are seen only once
            a,0,41.40,2.15/a,900,41.41,2.15/a,1800,41.42,2.15/a,2700,41.42,2.15       | further apart than --silence
            a,0,41.40,2.15/a,10,41.40,2.15/a,20,41.4001,2.15/a,30,41.40,2.15          | no device ever changes cell
            a,0,41.40,2.15/a,0.01,41.41,2.15/a,0.02,41.42,2.15/a,0.03,41.42,2.15      | lasts under a second
            a,0,41.40,2.15/b,1,2.1,41.4/b,2,2.1,41.4/b,3,2.1,41.4/b,4,2.1,41.4        | most rows were dropped
            """)
    void anImplausibleResultIsExplained(String rows, String cause) {
        assertThat(Imported.of(folder, Imported.CELLS, FIXES + rows.replace('/', '\n'))
                        .warnings())
                .singleElement()
                .asString()
                .contains(cause);
        assertThat(folder.resolve("out/map.html")).content().contains(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A,0,0/B,east,0   | A,B,10          | sites, line 3: has a position that is not a plain number: 'east'
            A,0,0/A,900,0    | A,B,10          | sites, line 3: has the id of an earlier site
            A,0,0/B,900,0    | A,B,10/A,C,10   | links, line 3: has an unknown site or cell: 'C'
            A,0,0/B,900,0    | A,B,fast        | links, line 2: has a value of mbps
            A,0,0/B,900,0    | A,B,10/B,A,20   | links, line 3: has a link that is listed already with another
            """)
    void aSiteOrLinkThatCannotBeReadStopsTheImport(String sites, String links, String cause) {
        assertThatThrownBy(() -> withLists(sites, links))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void aSiteOrLinkThatIsListedTwiceAlikeIsOne() {
        Imported imported = withLists("A,0,0/B,900,0/A,0,0", "A,B,10/B,A,10");

        assertThat(imported.report().network().sites()).hasSize(2);
        assertThat(imported.report().dropped()).hasSize(2).allMatch(line -> line.contains("listed already"));
    }

    private Imported withLists(String sites, String links) {
        return Imported.of(
                folder,
                new Sources(
                        Imported.write(folder, "cells", "id,x,y\nc,0,0\n"),
                        Imported.write(folder, "trace", "device,time,cell\nd,0,c\n"),
                        null,
                        Imported.write(folder, "sites", "id,x,y\n" + sites.replace('/', '\n')),
                        Imported.write(folder, "links", "a,b,mbps\n" + links.replace('/', '\n'))),
                Reading.DEFAULT);
    }
}

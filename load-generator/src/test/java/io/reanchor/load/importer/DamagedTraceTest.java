package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/** Whatever is done to its files, an import makes a valid network and log or says what is wrong. */
class DamagedTraceTest {
    private static final String PLANAR_CELLS = "area,cell,x,y\n1,7,0,0\n2,7,900,0\n2,8,0,900\n";
    private static final List<String> SPLINTERS = List.of(
            "",
            "\"",
            "\n",
            ";",
            ",",
            "-1",
            "0",
            "1e308",
            "NaN",
            "99999999999999999999",
            "1e-320",
            "\u0000",
            "<",
            "&",
            "13/13/13 9:99",
            "1,234",
            "9999-12-31T23:59:59Z",
            "x".repeat(300),
            "−",
            " ");

    private Path folder;

    @BeforeProperty
    void makeFolder() throws IOException {
        folder = Files.createTempDirectory("damaged");
    }

    @AfterProperty
    void removeFolder() throws IOException {
        remove(folder);
    }

    static void remove(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    private Path damaged(String name, String text, SplittableRandom random) {
        List<String> words = new ArrayList<>(List.of(text.split("(?<=[,\" \n])|(?=[,\" \n])", -1)));
        for (int cuts = random.nextInt(4); cuts > 0; cuts--) {
            words.set(random.nextInt(words.size()), SPLINTERS.get(random.nextInt(SPLINTERS.size())));
        }
        String joined = String.join("", words);
        return Imported.write(
                folder, name, random.nextInt(10) == 0 ? joined.substring(0, random.nextInt(joined.length())) : joined);
    }

    private void check(Sources sources) {
        try {
            Imported imported = Imported.of(folder, sources, Reading.DEFAULT);
            assertThat(imported.events()).isNotEmpty().isSortedAccordingTo(Comparator.comparingLong(Event::timeMillis));
        } catch (BadInputException refusal) {
            assertThat(refusal.getMessage())
                    .containsAnyOf(folder.toString(), "--")
                    .doesNotContain("Exception");
        }
    }

    @Property(seed = "1", tries = 300)
    void fixesAndCells(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        check(new Sources(
                random.nextBoolean() ? damaged("cells", Imported.CELLS, random) : null,
                damaged("trace", Imported.TRACE, random),
                null,
                null,
                null));
    }

    @Property(seed = "2", tries = 300)
    void attachmentsSitesAndLinks(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        check(new Sources(
                Imported.write(folder, "cells", PLANAR_CELLS),
                damaged(
                        "trace",
                        "start,end,ue,tac,cell\n25/01/2026 08:00,25/01/2026 08:05,a,1,7\n25/01/2026 08:05,,a,2,8\n",
                        random),
                null,
                damaged("sites", "id,x,y,cpu\nA,0,0,8\nB,500,500,8\n", random),
                damaged("links", "a,b,km,mbps\nA,B,2,100\n1-7,B,1,100\n", random)));
    }

    @Property(seed = "3", tries = 300)
    void ns2Movements(@ForAll long seed) {
        check(new Sources(
                Imported.write(folder, "cells", PLANAR_CELLS),
                damaged("trace", """
                $node_(0) set X_ 5
                $node_(0) set Y_ 5
                $ns_ at 1 "$node_(0) setdest 900 0 10"
                $ns_ at 50 "$node_(0) setdest 0 900 3"
                $ns_ at 70 "$node_(1) set X_ 20"
                """, new SplittableRandom(seed)),
                null,
                null,
                null));
    }

    @Property(seed = "5", tries = 300)
    void formatsOfPublicDataSets(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> traces = List.of(
                "0.0 5.0 5.0 60.0 900.0 5.0 90.0 900.0 700.0\n0.0 10.0 10.0\n",
                "7;2014-02-10 09:00:00+01;POINT(41.9 12.5)\n7;2014-02-10 09:01:00+01;POINT(41.91 12.5)\n",
                "TAXI_ID,TIMESTAMP,POLYLINE\n7,1400000000,\"[[-8.6, 41.1], [-8.61, 41.1]]\"\n",
                """
                {"type": "FeatureCollection", "features": [{"properties": {"user": 1, "at": "1970-01-01 00:00:05"},
                 "geometry": {"type": "Point", "coordinates": [ 2.15, 41.4 ]}}]}
                """);
        check(new Sources(null, damaged("trace", traces.get(random.nextInt(traces.size())), random), null, null, null));
    }

    @Property(seed = "6", tries = 200)
    void graphs(@ForAll long seed) {
        Path graph = damaged("graph", """
                <graphml> <key id="x" attr.name="x"/> <key id="y" attr.name="y"/> <key id="s" attr.name="LinkSpeedRaw"/>
                <node id="0"> <data key="x"> 0 </data> <data key="y"> 700 </data> </node> <node id="1"/>
                <edge source="0" target="1"> <data key="s"> 1e9 </data> </edge> </graphml>
                """, new SplittableRandom(seed));
        check(new Sources(
                Imported.write(folder, "cells", PLANAR_CELLS),
                Imported.write(folder, "trace", "ue,t,cell\na,0,8\n"),
                null,
                graph,
                null));
    }

    @Property(seed = "4", tries = 300)
    void floatingCarsAndGpx(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        check(new Sources(null, damaged("trace", random.nextBoolean() ? """
                <fcd-export> <timestep time="0"> <vehicle id="0" x="0" y="10"/> </timestep>
                <timestep time="1"> <vehicle id="0" x="800" y="10"/> </timestep> </fcd-export>
                """ : """
                <gpx> <trkpt lat="41.4" lon="2.1"> <time> 2026-01-05T08:00:00Z </time> </trkpt> </gpx>
                """, random), null, null, null));
    }
}

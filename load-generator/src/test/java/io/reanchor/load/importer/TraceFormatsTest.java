package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.model.Cell;
import io.reanchor.model.Event;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Position;
import io.reanchor.model.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceFormatsTest {
    private static final String ROAD = "id,x,y\nwest,0,0\nmiddle,1000,0\neast,2000,0\n";

    @TempDir
    Path folder;

    @Property(seed = "1", tries = 20)
    void theOrderOfTheRowsChangesNothing(@ForAll long seed) throws IOException {
        Path scratch = Files.createTempDirectory("import");
        List<String> lines = new ArrayList<>(Imported.TRACE.lines().toList());
        Collections.shuffle(lines.subList(1, lines.size()), new Random(seed));
        try {
            assertThat(Imported.of(scratch, Imported.CELLS, String.join("\n", lines))
                            .events())
                    .isEqualTo(
                            Imported.of(scratch, Imported.CELLS, Imported.TRACE).events());
        } finally {
            DamagedTraceTest.remove(scratch);
        }
    }

    @Test
    void aHandoverWaitsForTheHysteresisAndSilenceEndsASession() {
        Imported imported = Imported.of(folder, ROAD, "ue,t,x,y\na,0,0,0\na,60,520,0\na,120,530,0\na,1200,2000,0\n");

        assertThat(imported.story())
                .containsExactly(
                        "08:00 a opened west", "08:02 a moved middle", "08:12 a closed", "08:20 a opened east");
    }

    @Test
    void attachmentsThatTouchAreOneSession() {
        Imported imported = Imported.of(folder, ROAD, """
                start,end,device,cell
                300,360,a,east
                60,119,a,middle
                0,60,a,west
                120,180,a,west
                0,60,b,nowhere
                """);

        assertThat(imported.story())
                .containsExactly(
                        "08:00 a opened west",
                        "08:01 a moved middle",
                        "08:02 a moved west",
                        "08:03 a closed",
                        "08:05 a opened east",
                        "08:06 a closed");
        assertThat(imported.report().dropped())
                .singleElement()
                .asString()
                .contains("an unknown cell", "line 6: 'nowhere'");
    }

    @Test
    void ofTwoRowsInOneInstantANewestFirstLogKeepsTheUpper() {
        String trace = "time,device,cell\n120,a,west\n60,a,east\n60,a,middle\n0,a,west\n";

        assertThat(Imported.of(folder, ROAD, trace).story())
                .contains("08:01 a moved east")
                .hasSize(3);
    }

    @Test
    void aHeaderlessOpenCellIdListIsMatchedByAreaAndCellWhateverTheZeros() {
        String cells = """
                LTE,214,1,10,7,0,2.15,41.40,1000,3,1,0,0,0
                LTE,214,1,11,7,0,2.15,41.41,1000,3,1,0,0,0
                """;

        assertThat(Imported.of(folder, cells, "time,imsi,tac,cid\n0,a,0010,007\n60,a,11,7\n")
                        .story())
                .containsExactly("08:00 a opened 10-7", "08:01 a moved 11-7");
        assertThatThrownBy(() -> Imported.of(folder, cells, "time,imsi,cid\n0,a,7\n"))
                .hasMessageContaining("several cells share");
    }

    @Test
    void anNs2NodeIsFollowedAlongALegThatALaterOrderCutsShort() {
        Imported imported = Imported.of(folder, ROAD, """
                # made by setdest
                $node_(0) set X_ 0.0
                $node_(0) set Y_ 0.0
                $node_(0) set Z_ 0.0
                $god_ set-dist 0 1 1
                $ns_ at 160.0 "$node_(0) setdest 0.0 0.0 5.0"
                $ns_ at 60.0 "$node_(0) setdest 2000.0 0.0 10.0"
                """);

        // The first ten-metre step past 525 m going out, and past 475 m coming back from 1,000 m.
        assertThat(imported.story())
                .containsExactly(
                        "08:00 node-0 opened west", "08:01:53 node-0 moved middle", "08:04:26 node-0 moved west");
    }

    @Test
    void aSumoVehicleLeavesSoonAfterItsLastStep() {
        Imported imported = Imported.of(folder, ROAD, """
                <?xml version="1.0"?>
                <!-- <configuration><vehicle id="no" x="0" y="0"/></configuration> -->
                <fcd-export>
                  <timestep time="0.00"><vehicle id="7" x="0" y="0"/></timestep>
                  <timestep time="1.00"><vehicle id="7" x="900" y="0"/></timestep>
                  <timestep time="00:01:00"><person id="7" x="2000" y="0"/></timestep>
                </fcd-export>
                """);

        assertThat(imported.story())
                .containsExactly(
                        "08:00 7 opened west",
                        "08:00:01 7 moved middle",
                        "08:00:06 7 closed",
                        "08:01 person-7 opened east");
    }

    @Test
    void anExternalEntityIsNeverRead() {
        Path other = Imported.write(folder, "other.xml", "<vehicle id='outside' x='0' y='0'/>");
        String trace = "<!DOCTYPE a [<!ENTITY e SYSTEM '" + other.toUri()
                + "'>]><fcd-export><timestep time='0'>&e;</timestep></fcd-export>";

        assertThatThrownBy(() -> Imported.of(folder, ROAD, trace)).hasMessageContaining("line 1: not valid XML");
    }

    @Test
    void inAFolderEachFileIsADevice() throws IOException {
        Path cabs = Files.createDirectory(folder.resolve("cabs"));
        Imported.write(cabs, "one.txt", "41.41 2.15 1 1767600060\n41.40 2.15 0 1767600000\n");
        Imported.write(
                cabs,
                "two.gpx",
                "<gpx><trkpt lat='41.42' lon='2.15'><time>2026-01-05T08:02:00Z</time><app:speed>3</app:speed></trkpt></gpx>");
        Imported.write(cabs, "README", "Two cabs.\n");

        Imported imported = Imported.of(
                folder,
                new Sources(Imported.write(folder, "cells", Imported.CELLS), cabs, null, null, null),
                Reading.DEFAULT);

        assertThat(imported.story())
                .containsExactly("08:00 one opened 007", "08:01 one moved 008", "08:02 two opened Gràcia");
        assertThat(imported.warnings()).singleElement().asString().contains("skipped", "README");
    }

    @Test
    void aTraceAloneGetsACellOnEachSquareThatItVisits() {
        Network network = Imported.of(folder, null, "ue,t,x,y\na,0,-1,10\na,9,499,10\na,20,20,490\n")
                .report()
                .network();

        assertThat(network.cells())
                .extracting(Cell::position)
                .containsExactly(new Position.Planar(-250, 250), new Position.Planar(250, 250));
    }

    @Test
    void listedSitesAndLinksStandAndWhatTheyLeaveOutIsDerived() {
        Sources sources = new Sources(
                Imported.write(folder, "cells", ROAD),
                null,
                null,
                Imported.write(folder, "sites", "name;x;y;CPU\nA;0;0;7,5\nB;2000;1000;\n"),
                Imported.write(folder, "links", "from,to,Delay (ms),Gbps\nA,B,0.02,100\nmiddle,B,,\n"));

        Imported imported = Imported.of(folder, sources, Reading.DEFAULT);

        Network network = imported.report().network();
        assertThat(network.sites()).extracting(Site::microCpu).containsExactly(7_500_000L, 80_000_000L);
        // 5 us, and 7 us for each kilometre of straight line.
        assertThat(network.links())
                .extracting(Link::a, Link::b, Link::delayNanos)
                .containsExactly(
                        tuple("A", "B", 20_000L),
                        tuple("middle", "B", 14_900L),
                        tuple("west", "A", 5_000L),
                        tuple("east", "B", 12_000L));
        assertThat(imported.events()).hasAtLeastOneElementOfType(Event.Moved.class);
    }

    @Test
    void aRemoteSiteGetsATwinSoThatChainsCanBeServed() {
        Network network = Imported.of(folder, ROAD + "far,90000,0\n", "ue,t,cell\na,0,far\n")
                .report()
                .network();

        assertThat(network.sites())
                .filteredOn(site -> site.position().equals(new Position.Planar(90_000, 0)))
                .hasSize(2);
    }
}

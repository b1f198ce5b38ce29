package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Site;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files in the shapes of public data sets, with made-up values, import with no flags. */
class PublicDataSetsTest {
    private static final String ROAD = "id,x,y\nwest,0,0\nmiddle,1000,0\neast,2000,0\n";
    private static final String BEIJING = "cell,lat,lon\nsouth,39.90,116.4\nnorth,39.91,116.4\n";
    private static final String PLT_TITLE = """
            Geolife trajectory
            WGS 84
            Altitude is in Feet
            Reserved 3
            0,2,255,My Track,0,0,2,8421376
            0
            """;

    @TempDir
    Path folder;

    private Imported ofFolder(String cells, Reading reading) {
        return Imported.of(
                folder,
                new Sources(Imported.write(folder, "cells", cells), folder.resolve("data"), null, null, null),
                reading);
    }

    private static Reading in(String zone) {
        return new Reading(Map.of(), null, ZoneId.of(zone), null, null, Reading.DEFAULT.start());
    }

    @Test
    void cabspottingsIndexAndReadmeAreSkipped() {
        Imported.write(folder, "data/new_one.txt", "41.41000 2.15000 1 1767600060\n41.40000 2.15000 0 1767600000\n");
        Imported.write(folder, "data/new_two.txt", "41.42000 2.15000 0 1767600030\n");
        Imported.write(folder, "data/_cabs.txt", "<cab id=\"one\" updates=\"2\"/>\n<cab id=\"two\" updates=\"1\"/>\n");
        Imported.write(
                folder,
                "data/README",
                "Two cabs, with latitude, longitude, occupancy and time.\nA line is like this:\n41.4 2.15 0 1767600000\n");

        Imported imported = ofFolder(Imported.CELLS, Reading.DEFAULT);

        assertThat(imported.story())
                .containsExactly(
                        "08:00 new_one opened 007", "08:00:30 new_two opened Gràcia", "08:01 new_one moved 008");
        assertThat(imported.warnings()).hasSize(2).allMatch(warning -> warning.startsWith("skipped"));
        assertThat(folder.resolve("out/dropped.csv")).content().contains("README,0,", "_cabs.txt,0,");
    }

    @Test
    void tDriveHasLongitudeFirstAndItsEmptyFilesShareAWarning() {
        Imported.write(
                folder,
                "data/8.txt",
                "8,2008-02-04 16:00:00,116.40000,39.90000\r\n8,2008-02-04 16:02:00,116.40000,39.91000\r\n");
        Imported.write(folder, "data/9.txt", "9,2008-02-04 15:59:00,0.0,0.0\r\n9,2008-02-04 16:01:00,116.4,39.91\r\n");
        Imported.write(folder, "data/10.txt", "");
        Imported.write(folder, "data/11.txt", "");

        Imported imported = ofFolder(BEIJING, in("Asia/Shanghai"));

        assertThat(imported.story())
                .containsExactly("08:00 8 opened south", "08:01 9 opened north", "08:02 8 moved north");
        assertThat(imported.warnings()).singleElement().asString().contains("skipped 2 files", "is empty");
    }

    @Test
    void aFileOfTDrivesShapeThatMayHaveLatitudeFirstIsNotGuessed() {
        assertThatThrownBy(() -> Imported.of(folder, null, "8,2026-01-05 08:00:00,41.4,2.15\n"))
                .hasMessageContainingAll("no header", "'41.4'", "--columns lat=NUMBER,lon=NUMBER,device=NUMBER");
    }

    @Test
    void aGeoLifeUserIsOneDeviceOverAllTripsAndItsTimesAreUtc() {
        String trip = PLT_TITLE
                + "39.90,116.4,0,90,39850.3,2009-02-06,%1$s:00:00\n39.91,116.4,0,90,39850.3,2009-02-06,%1$s:01:00\n";
        Imported.write(folder, "data/004/Trajectory/20090206080000.plt", trip.formatted("08"));
        Imported.write(folder, "data/004/Trajectory/20090206110000.plt", trip.formatted("11"));
        Imported.write(folder, "data/005/Trajectory/20090206090000.plt", trip.formatted("09"));
        Imported.write(folder, "data/005/labels.txt", "Start Time\tEnd Time\tTransportation Mode\n");

        Imported imported = ofFolder(BEIJING, in("Asia/Shanghai"));

        assertThat(imported.story())
                .containsExactly(
                        "08:00 004 opened south",
                        "08:01 004 moved north",
                        "08:11 004 closed",
                        "09:00 005 opened south",
                        "09:01 005 moved north",
                        "09:11 005 closed",
                        "11:00 004 opened south",
                        "11:01 004 moved north");
        assertThat(imported.report().rows()).isEqualTo(6);
    }

    @Test
    void theRomaTaxisHaveLatitudeFirstAndAFlagTurnsThatRound() {
        String trace = """
                31;2014-02-10 09:00:00.500000+01;POINT(41.90 12.50)
                32;2014-02-10 09:00:30.000000+01;POINT(41.91 12.50)
                31;2014-02-10 09:01:00.000000+01;POINT(41.91 12.50)
                """;

        Imported imported = Imported.of(folder, "cell,lat,lon\nsouth,41.90,12.5\nnorth,41.91,12.5\n", trace);

        assertThat(imported.story())
                .containsExactly("08:00:00.500 31 opened south", "08:00:30 32 opened north", "08:01 31 moved north");
        assertThat(imported.assumed()).contains("latitude, then longitude (--columns lonlat=3");
        assertThat(Imported.of(
                                folder,
                                "cell,lat,lon\nwest,12.5,41.90\neast,12.5,41.91\n",
                                trace,
                                Imported.columns("lonlat=3"))
                        .story())
                .endsWith("08:01 31 moved east");
    }

    @Test
    void aPortoTripHasAFixEveryFifteenSecondsAndBelongsToItsTaxi() {
        Imported imported = Imported.of(folder, Imported.CELLS, """
                "TRIP_ID","CALL_TYPE","ORIGIN_CALL","ORIGIN_STAND","TAXI_ID","TIMESTAMP","DAY_TYPE","MISSING_DATA","POLYLINE"
                "1767600000620000007","B","","9","7","1767600000","A","False","[[2.15,41.40],[2.15,41.401],[2.15,41.41]]"
                "1767600060620000008","C","","","8","1767600060","A","False","[]"
                "1767600120620000007","C","","","7","1767600120","A","False","[[2.15,41.41],[2.15,41.42]]"
                """);

        assertThat(imported.story())
                .containsExactly("08:00 7 opened 007", "08:00:30 7 moved 008", "08:02:15 7 moved Gràcia");
        assertThat(imported.assumed()).contains("longitude, then latitude", "5 positions");
        assertThat(imported.report().dropped()).singleElement().asString().contains("a blank position", "line 3");
    }

    @Test
    void shanghaiTelecomGivesEachBaseStationInOneColumn() {
        Imported imported =
                Imported.of(folder, "cell,lat,lon\nsouth,31.20,121.4\nnorth,31.21,121.4\n", """
                month,date,start time,end time,location(latitude/lontitude),user id
                201406,2,2014-06-02 16:00:00,2014-06-02 16:40:00,31.200000/121.400000,0a1f
                201406,2,2014-06-02 16:40:01,2014-06-02 17:00:00,31.210000/121.400000,0a1f
                201406,2,2014-06-02 16:10:00,2014-06-02 16:20:00,,77be
                """, in("Asia/Shanghai"));

        assertThat(imported.story())
                .containsExactly("08:00 0a1f opened south", "08:40:01 0a1f moved north", "09:00 0a1f closed");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.0 0.0 0.0 60.0 0.0 0.0 160.0 1000.0 0.0\n0.0 2000.0 0.0 200.0 1000.0 0.0\n",
                "#3D\n0.0 0.0 0.0 0.0 60.0 0.0 0.0 0.0 160.0 1000.0 0.0 5.0\n0.0 2000.0 0.0 0.0 200.0 1000.0 0.0 0.0"
            })
    void aBonnMotionNodeGoesStraightFromWaypointToWaypoint(String trace) {
        // A handover needs 530 m: after a minute's pause at 10 m/s, and at 5 m/s.
        assertThat(Imported.of(folder, ROAD, trace).story())
                .containsExactly(
                        "08:00 node-0 opened west",
                        "08:00 node-1 opened east",
                        "08:01:46 node-1 moved middle",
                        "08:01:53 node-0 moved middle");
    }

    @Test
    void aTableOfSixNumbersIsNotTakenForBonnMotion() {
        assertThatThrownBy(() -> Imported.of(folder, ROAD, "0 1.0 5.5 7.5 3.0 90.0\n0 2.0 8.5 7.5 3.0 90.0\n"))
                .hasMessageContaining("no header");
    }

    @Test
    void anNs2NodeOnASlowLastLegKeepsItsSession() {
        Imported imported = Imported.of(folder, ROAD, """
                $node_(0) set X_ 0.0
                $node_(0) set Y_ 0.0
                $ns_ at 30.0 "$node_(0) setdest 1000.0 0.0 0.5"
                """);

        // 530 m at 0.5 m/s take 17 minutes and 40 seconds.
        assertThat(imported.story()).containsExactly("08:00 node-0 opened west", "08:18:10 node-0 moved middle");
    }

    @Test
    void aNodeOfSetdestThatStartsWithAPauseStaysToTheEnd() {
        String orders = """
                $node_(0) set X_ 0.0
                $node_(0) set Y_ 0.0
                $node_(1) set X_ 2000.0
                $node_(1) set Y_ 0.0
                $ns_ at 0.0 "$node_(0) setdest 0.0 0.0 0.0"
                $ns_ at 5.0 "$node_(0) setdest 100.0 0.0 10.0"
                $ns_ at 90.0 "$node_(1) setdest 1900.0 0.0 10.0"
                """;

        assertThat(Imported.of(folder, ROAD, "# nodes: 2, speed type: 1\n" + orders)
                        .story())
                .containsExactly("08:00 node-0 opened west", "08:00 node-1 opened east");
        assertThat(Imported.of(folder, ROAD, orders).story()).endsWith("08:00:15.001 node-0 closed");
    }

    @Test
    void geoJsonPointsAreATraceOrACellList() {
        String feature =
                "{\"type\": \"Feature\", \"properties\": {%s}, \"geometry\": {\"coordinates\": [2.15, %s], \"type\": \"Point\"}}";
        String cells = feature.formatted("\"name\": \"south\"", "41.40") + "\n"
                + feature.formatted("\"name\": \"north\"", "41.41");
        String trace = Stream.of(
                        feature.formatted(
                                "\"User\": 4, \"x\": 9, \"y\": 9, \"tracked_at\": \"2026-01-05T08:00:00Z\"",
                                "41.40, 12"),
                        "{\"type\": \"Feature\", \"properties\": {\"User\": 5, \"tracked_at\": \"2026-01-05T08:00:00Z\"}, \"geometry\": null}",
                        feature.formatted(
                                "\"tracked_at\": \"2026-01-05T08:01:00Z\", \"tags\": {\"User\": 6}, \"User\": 4",
                                "41.41"))
                .collect(Collectors.joining(
                        ",\n", "{\"type\": \"FeatureCollection\", \"bbox\": [2, 41, 3, 42], \"features\": [\n", "]}"));

        Imported imported = Imported.of(folder, cells, trace);

        assertThat(imported.story()).containsExactly("08:00 4 opened south", "08:01 4 moved north");
        assertThat(imported.report().dropped()).singleElement().asString().contains("a blank position", "line 3");
        assertThatThrownBy(() -> Imported.of(folder, cells, trace.substring(0, trace.length() - 9)))
                .hasMessageContaining("trace, line 4: not valid JSON");
    }

    @Test
    void aTopologyZooGraphGivesSitesAndLinks() {
        Path graph = Imported.write(folder, "zoo.graphml", """
                <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
                  <key attr.name="LinkSpeedRaw" for="edge" id="s"/><key attr.name="label" for="node" id="n"/>
                  <key attr.name="Latitude" for="node" id="y"/><key attr.name="Longitude" for="node" id="x"/>
                  <graph edgedefault="undirected">
                    <node id="0"><data key="y">41.40</data><data key="x">2.15</data><data key="n">Port</data></node>
                    <node id="1"><data key="y">41.42</data><data key="x">2.15</data><data key="n">Port</data></node>
                    <node id="2"><data key="n">None</data></node>
                    <node id="3"><data key="n">Planned</data></node>
                    <edge source="0" target="2"><data key="s">1000000000.0</data></edge>
                    <edge source="2" target="0"><data key="s">2500000000.0</data></edge>
                    <edge source="2" target="1"/>
                  </graph>
                </graphml>
                """);

        Imported imported = Imported.of(
                folder,
                new Sources(
                        Imported.write(folder, "cells", Imported.CELLS),
                        Imported.write(folder, "trace", Imported.TRACE),
                        null,
                        graph,
                        null),
                Reading.DEFAULT);

        Network network = imported.report().network();
        assertThat(network.sites())
                .extracting(Site::id, Site::microCpu)
                .containsExactly(tuple("Port", 40_000_000L), tuple("Port-1", 40_000_000L), tuple("2", 0L));
        // Node 2 stands at the first port. The second is 2,224 m away: 5 us, and 7 us for each kilometre.
        assertThat(network.links())
                .hasSize(2 + 3)
                .extracting(Link::a, Link::b, Link::delayNanos, Link::kbps)
                .startsWith(tuple("Port", "2", 5_000L, 3_500_000L), tuple("2", "Port-1", 20_570L, 10_000_000L));
        assertThat(String.join("\n", imported.warnings())).contains("only forward traffic: '2'", "left out: 'Planned'");
        assertThatThrownBy(() -> Imported.of(folder, new Sources(null, null, graph, null, null), Reading.DEFAULT))
                .hasMessageContaining("--sites");
    }
}

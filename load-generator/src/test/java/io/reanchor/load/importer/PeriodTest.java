package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeriodTest {
    private static final String ROAD = "id,x,y\nwest,0,0\nmiddle,1000,0\neast,2000,0\n";

    @TempDir
    Path folder;

    private static Reading seconds(long from, long to) {
        Instant start = Reading.DEFAULT.start();
        return new Reading(Map.of(), null, null, null, null, start, start.plusSeconds(from), start.plusSeconds(to));
    }

    @Test
    void fixesAreKeptFromItsStartToJustBeforeItsEnd() {
        Imported imported = Imported.of(
                folder, ROAD, "ue,t,x,y\na,0,0,0\na,60,1000,0\na,120,2000,0\na,180,0,0\n", seconds(60, 180));

        assertThat(imported.story()).containsExactly("08:01 a opened middle", "08:02 a moved east");
        assertThat(imported.report().dropped()).isEmpty();
    }

    @Test
    void anAttachmentThatReachesIntoItStartsWithItAndOneThatOutlastsItStaysOpen() {
        String spans = "ue,start,end,cell\na,0,120,west\na,120,900,east\nb,0,30,west\nc,0,90,middle\n";

        assertThat(Imported.of(folder, ROAD, spans, seconds(60, 180)).story())
                .containsExactly(
                        "08:01 a opened west", "08:01 c opened middle", "08:01:30 c closed", "08:02 a moved east");
        assertThat(Imported.of(folder, ROAD, "ue,t,cell\na,0,west\na,30,middle\na,120,east\n", seconds(60, 180))
                        .story())
                .containsExactly("08:01 a opened middle", "08:02 a moved east");
    }

    @Test
    void aSimulatedNodeStartsWhereItHasGotTo() {
        String waypoints = "0.0 0.0 0.0 200.0 2000.0 0.0\n0.0 0.0 0.0\n";

        assertThat(Imported.of(folder, ROAD, waypoints, seconds(100, 180)).story())
                .containsExactly(
                        "08:01:40 node-0 opened middle", "08:01:40 node-1 opened west", "08:02:33 node-0 moved east");
    }

    @Test
    void aPeriodThatMissesTheTraceIsToldWhereItIs() {
        assertThatThrownBy(() -> Imported.of(folder, Imported.CELLS, Imported.TRACE, seconds(3_600, 7_200)))
                .hasMessageContaining("It runs from 2026-01-05T08:00:00Z to 2026-01-05T08:03:00Z");
    }
}

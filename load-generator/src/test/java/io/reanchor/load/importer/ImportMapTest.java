package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportMapTest {
    @TempDir
    Path folder;

    @Test
    void itDrawsEachCellSiteAndTrackWithNorthUp() {
        Imported.of(folder, "id,x,y\nsouth,0,0\nnorth,0,1350\n", "ue,t,cell\na,0,south\na,60,north\n");

        // 1,350 m fill nine tenths of a height of 750, so a unit is 2 m.
        assertThat(folder.resolve("out/map.html"))
                .content()
                .contains(
                        "data-metres=\"2.0\"",
                        "d=\"M500.0 712.5h0\"><title>Cell south<",
                        "d=\"M500.0 37.5h0\"><title>Cell north<",
                        "d=\"M500.0 712.5L500.0 37.5h0\"><title>Device a<",
                        "<title>Site site-01, 40 CPU<")
                .doesNotContain("http:", "https:", "{{");
    }

    @Test
    void textFromTheFilesStaysText() {
        Imported.of(folder, "id,x,y\n<b>{{notes}}$1&,0,0\n", "ue,t,cell\n</title><img>,0,<b>{{notes}}$1&\na,9,<i>\n");

        assertThat(folder.resolve("out/map.html"))
                .content()
                .contains("Cell &lt;b&gt;{{notes}}$1&amp;", "Device &lt;/title&gt;&lt;img&gt;", "'&lt;i&gt;'")
                .doesNotContain("<b>", "<img>", "<i>");
    }

    @Test
    void aNetworkWithNoPositionsIsADiagram() {
        Path network = Imported.write(folder, "lab.yaml", """
                {name: lab, ranRttUs: 500, dataNetworkUs: 100, roles: {psa: {cpu: 2, processingUs: 50}},
                 sites: [{id: s, cpu: 4}], cells: [{id: c}], links: [{a: c, b: s, delayUs: 5, mbps: 100}]}
                """);

        Imported.of(
                folder,
                new Sources(null, Imported.write(folder, "log", "ue,t,cell\na,0,c\n"), network, null, null),
                Reading.DEFAULT);

        assertThat(folder.resolve("out/map.html")).content().contains("this is a diagram", "Cell c<", "Site s, 4 CPU<");
    }
}

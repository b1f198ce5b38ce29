package io.reanchor.console.report;

import static io.reanchor.console.Records.update;
import static io.reanchor.console.Records.window;
import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.WindowForecast;
import io.reanchor.schemas.totals.Totals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunReportTest {
    @TempDir
    Path folder;

    @Test
    void onlyAppliedReconfigurationsCountAndTheWorstRegionComesFirst() {
        List<QosWindow> windows = List.of(
                window("calm", 1, 30).build(),
                window("rough", 1, 31).build(),
                window("rough", 2, 4).build());
        List<PlanUpdate> updates = List.of(
                update("rough", 1, Purpose.first_placement, PlanState.applied, 0)
                        .setSessionsMoved(0)
                        .build(),
                update("rough", 2, Purpose.scheduled, PlanState.requested, 1).build(),
                update("rough", 2, Purpose.scheduled, PlanState.applied, 1)
                        .setSessionsMoved(70)
                        .build(),
                update("calm", 1, Purpose.scheduled, PlanState.expired, 1).build());

        RunReport.Run run = RunReport.run(windows, updates, Map.of());

        assertThat(run.totals())
                .extracting(
                        Totals::windows,
                        Totals::reconfigurations,
                        Totals::windowsOverThreshold,
                        Totals::violationWindows,
                        Totals::sessionsMoved)
                .containsExactly(3, 1L, 1L, 65L, 70L);
        assertThat(run.regions()).extracting(RunReport.Region::name).containsExactly("rough", "calm");
    }

    @Test
    void aForecastIsJudgedByTheNextWindowUnlessAPlanCameBetween() {
        List<QosWindow> windows = List.of(
                window("r", 1, 10)
                        .setForecast(new WindowForecast(18.0, 2.0, 0.0))
                        .build(),
                window("r", 2, 20)
                        .setForecast(new WindowForecast(27.0, 2.0, 0.5))
                        .build(),
                window("r", 3, 33)
                        .setForecast(new WindowForecast(40.0, 2.0, 1.0))
                        .build(),
                window("r", 4, 0).build());
        List<PlanUpdate> updates =
                List.of(update("r", 1, Purpose.scheduled, PlanState.applied, 3).build());

        Calibration calibration =
                RunReport.run(windows, updates, Map.of()).regions().get(0).calibration();

        assertThat(calibration.forecasts()).isEqualTo(2);
        assertThat(calibration.bias()).isEqualTo((-2 - 6) / 2.0);
        assertThat(calibration.naiveError()).isEqualTo((10 + 13) / 2.0);
        assertThat(calibration.withinTwoDeviations()).isEqualTo(0.5);
        assertThat(calibration.brier()).isEqualTo(0.25 / 2);
        assertThat(calibration.byChance())
                .containsExactly(new Calibration.Group(1, 0, 0), new Calibration.Group(1, 0.5, 1));
    }

    @Test
    void namesCannotEndTheDataOrAddMarkup() throws IOException {
        String name = "</script><img src=x onerror=alert(1)> {{style}} $1";
        Path file = folder.resolve("report.html");

        RunReport.write(file, name, List.of(window(name, 1, 0).build()), List.of());

        assertThat(Files.readString(file))
                .doesNotContain("<img src=x")
                .contains("<title>&lt;/script>&lt;img src=x onerror=alert(1)> {{style}} $1</title>")
                .contains("\\u003c/script>\\u003cimg src=x onerror=alert(1)> {{style}} $1")
                .doesNotContainPattern("(src|href)=\"(?!data:)");
    }
}

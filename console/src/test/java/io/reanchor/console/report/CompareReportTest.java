package io.reanchor.console.report;

import static io.reanchor.console.Records.update;
import static io.reanchor.console.Records.window;
import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CompareReportTest {
    private static QosWindow asking(int minute, int violations, long request) {
        return window("a", minute, violations)
                .setRequestId(request)
                .setReconfigure(true)
                .build();
    }

    private static PlanUpdate applied(long request, Purpose purpose, int moved) {
        return update("a", request, purpose, PlanState.applied, (int) request)
                .setSessionsMoved(moved)
                .build();
    }

    @Test
    void reconfigurationsAreGroupedByHowCloseToThetaTheyCame() {
        Trial trial = new Trial(
                1,
                List.of(
                        asking(1, 1_000, 1),
                        asking(2, 15, 2),
                        asking(3, 16, 3),
                        asking(4, 30, 4),
                        asking(5, 31, 5),
                        asking(6, 40, 6)),
                List.of(
                        applied(1, Purpose.first_placement, 0),
                        applied(2, Purpose.scheduled, 10),
                        applied(3, Purpose.scheduled, 20),
                        applied(4, Purpose.scheduled, 30),
                        applied(5, Purpose.scheduled, 40),
                        update("a", 6, Purpose.scheduled, PlanState.failed, 6).build()));

        assertThat(trial.figures())
                .usingRecursiveComparison()
                .ignoringFields("standingCost")
                .isEqualTo(new Trial.Figures(4, 1, 1, 1, 1, 92, 3, 1_132, 100, 0, 0, 1, 1));
    }

    @Test
    void curvesAddRegionsUpAndTheRunningSumIsAMeanOverSeeds() {
        Trial first = new Trial(
                1,
                List.of(
                        window("a", 1, 9).setInstances(0).build(),
                        window("b", 1, 2).build(),
                        window("a", 2, 3).build(),
                        window("b", 2, 4).build()),
                List.of());
        Trial second = new Trial(
                2, List.of(window("a", 1, 1).build(), window("a", 2, 1).build()), List.of());

        CompareReport.Curves curves = CompareReport.page(
                        List.of(new CompareReport.Entry("osr", "osr", null, List.of(first, second))))
                .policies()
                .get(0)
                .curves();

        assertThat(curves.violations()).containsExactly(2, 7);
        assertThat(curves.theta()).containsExactly(60, 60);
        assertThat(curves.runningSum()).containsExactly(6, 10);
    }

    @Test
    void aLongRunIsThinnedWithoutLosingItsPeakOrItsSum() {
        List<QosWindow> windows = IntStream.rangeClosed(1, 10_000)
                .mapToObj(
                        minute -> window("a", minute, minute == 4_321 ? 501 : 1).build())
                .toList();

        CompareReport.Page page = CompareReport.page(
                List.of(new CompareReport.Entry("osr", "osr", null, List.of(new Trial(1, windows, List.of())))));

        assertThat(page.seconds()).hasSizeLessThan(1_501);
        assertThat(page.policies().get(0).curves().violations()).containsOnlyOnce(501);
        assertThat(page.policies().get(0).curves().runningSum()).endsWith(10_500);
    }
}

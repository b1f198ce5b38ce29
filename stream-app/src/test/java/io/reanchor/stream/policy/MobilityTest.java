package io.reanchor.stream.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reanchor.model.Anticipation;
import io.reanchor.model.Network;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.Street;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MobilityTest {
    private static final long MINUTE = 60_000;
    private static final Network STREET = Street.named("c");

    private final Mobility mobility = new Mobility(new NetworkIndex(STREET), MINUTE);

    /** Where those in a cell are expected in the next window. */
    private static Map<String, Double> outlookOf(Mobility model, String cell) {
        return model.outlooks(MINUTE).stream()
                .filter(outlook -> outlook.from().contains(cell))
                .flatMap(outlook -> outlook.to().stream())
                .collect(Collectors.toMap(Anticipation.Share::cell, Anticipation.Share::share));
    }

    /** Everyone goes back and forth between c1 and another cell, and ends in c1. */
    private void shuttle(List<Walker> walkers, int other, int trips) {
        for (int step = 0; step < 2 * trips; step++) {
            int cell = step % 2 == 0 ? other : 1;
            walkers.forEach(walker -> walker.cell = cell);
            mobility.observe(walkers);
        }
    }

    @Test
    void withNoHistoryEveryOutlookIsTheCellsNowInUse() {
        assertThat(mobility.outlooks(MINUTE)).isEmpty();

        mobility.observe(List.of(new Walker(0, 0), new Walker(0, 0), new Walker(0, 0), new Walker(4, 4)));

        assertThat(outlookOf(mobility, "c2")).isEqualTo(Map.of("c0", 0.75, "c4", 0.25));
        assertThat(outlookOf(mobility, "c4")).isEqualTo(Map.of("c0", 0.75, "c4", 0.25));
    }

    @Test
    void itLearnsWhereSessionsGoAndForgetsWhereTheyWent() {
        List<Walker> walkers = Walker.crowd(100, 1, 1);

        shuttle(walkers, 3, 30);
        assertThat(outlookOf(mobility, "c1").get("c3")).isBetween(0.9, 0.98);

        shuttle(walkers, 0, 150);
        assertThat(outlookOf(mobility, "c1").get("c0")).isBetween(0.9, 0.98);
        assertThat(outlookOf(mobility, "c1").get("c3")).isLessThan(0.02);
    }

    @Test
    void aSessionThatRestsIsNotExpectedToLeaveWithThoseThatPassBy() {
        Walker resident = new Walker(1, 1);
        Walker passer = new Walker(3, 1);
        for (int step = 0; step < 40; step++) {
            passer.cell = step % 2 == 0 ? 3 : 1;
            mobility.observe(List.of(resident, passer));
        }

        assertThat(mobility.departures(true).chanceOverBudget(resident)).isZero();
        assertThat(mobility.departures(false).chanceOverBudget(passer)).isGreaterThan(0.8);
    }

    @Test
    void theForecastSeesViolationsComeAndGoBeforeTheyDo() {
        List<Walker> walkers = Walker.crowd(100, 1, 1);
        shuttle(walkers, 3, 5);

        assertThat(new Forecaster().next(mobility, walkers, 0).mean()).isCloseTo(100, within(1e-6));

        walkers.forEach(walker -> walker.cell = 3);
        mobility.observe(walkers);
        assertThat(new Forecaster().next(mobility, walkers, 100).mean()).isCloseTo(0, within(1e-6));
    }

    @Test
    void theForecastCorrectsForViolationsThatNoMoveExplains() {
        List<Walker> walkers = Walker.crowd(10, 1, 1);
        Forecaster forecaster = new Forecaster();
        mobility.observe(walkers);
        assertThat(forecaster.next(mobility, walkers, 4).mean()).isZero();

        mobility.observe(walkers);

        assertThat(forecaster.next(mobility, walkers, 4).mean()).isEqualTo(4);
    }

    @Test
    void whatItKnowsOutlivesARestartAndAReorderedNetwork() {
        shuttle(Walker.crowd(100, 1, 1), 3, 10);
        Map<String, Double> before = outlookOf(mobility, "c1");
        NetworkIndex changed = new NetworkIndex(new Network(
                "c",
                500_000,
                100_000,
                1,
                STREET.roles(),
                List.of(),
                IntStream.of(4, 3, 2, 1, 0).mapToObj(STREET.sites()::get).toList(),
                IntStream.of(3, 1, 0, 2, 4).mapToObj(STREET.cells()::get).toList(),
                STREET.links()));

        mobility.carryOver(changed);
        BinaryOut out = new BinaryOut();
        mobility.write(out);
        Mobility restored = new Mobility(changed, MINUTE);
        restored.read(new BinaryIn(out.toBytes()));

        assertThat(outlookOf(restored, "c1")).containsKey("c3").isEqualTo(before);
    }

    @Test
    void aStateKeepsOnlyItsLargestFlows() {
        MarkovChain flows = new MarkovChain(1_000);
        IntStream.range(0, 1_000).forEach(to -> flows.count(0, to));
        flows.count(0, 7);

        flows.fade(1);

        Map<Integer, Double> chances = new TreeMap<>();
        flows.from(0, chances::put);
        assertThat(chances)
                .hasSize(MarkovChain.MOST_PER_STATE)
                .containsEntry(7, 2.0 / (MarkovChain.MOST_PER_STATE + 1));
    }
}

package io.reanchor.load.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.load.layout.Point;
import io.reanchor.model.Cell;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.model.file.EventRules;
import io.reanchor.model.file.NetworkFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
    private static final Duration THREE_HOURS = Duration.ofHours(3);

    private static List<Event> events(Scenario scenario) {
        List<Event> events = new ArrayList<>();
        scenario.events().forEachRemaining(events::add);
        return events;
    }

    private static Map<String, Point> cells(Scenario scenario) {
        return scenario.networks().stream()
                .flatMap(network -> network.cells().stream())
                .collect(Collectors.toMap(Cell::id, cell -> Point.of(cell.position())));
    }

    /** The share of devices within a distance of a place, part of the way through. */
    private static double share(Scenario scenario, double part, Point place, double metres) {
        Map<String, String> cellOf = new HashMap<>();
        double until =
                Scenario.START.toEpochMilli() + part * scenario.duration().toMillis();
        for (Event event : events(scenario)) {
            if (event.timeMillis() <= until) {
                cellOf.put(
                        event.device(),
                        event instanceof Event.Moved moved ? moved.cell() : ((Event.Opened) event).cell());
            }
        }
        Map<String, Point> cells = cells(scenario);
        return cellOf.values().stream()
                        .filter(cell -> cells.get(cell).metresTo(place) <= metres)
                        .count()
                / (double) cellOf.size();
    }

    @ParameterizedTest
    @EnumSource
    void theSeedAloneDecidesTheEvents(Scenario.Kind kind) {
        Scenario scenario = new Scenario(kind, 7, 50, THREE_HOURS);

        assertThat(events(scenario)).isEqualTo(events(scenario)).isNotEqualTo(events(scenario.withSeed(8)));
    }

    @ParameterizedTest
    @EnumSource
    void eventsAreValidInOrderAndHandOverOnlyToNeighbouringCells(Scenario.Kind kind) {
        Scenario scenario = new Scenario(kind, 1, 120, THREE_HOURS, 4, Duration.ofMinutes(40));
        Map<String, Point> cells = cells(scenario);
        Map<String, String> cellOfOpen = new HashMap<>();
        long time = Scenario.START.toEpochMilli();
        int crossings = 0;
        for (Event event : events(scenario)) {
            assertThat(EventRules.fault(event)).isNull();
            assertThat(event.timeMillis())
                    .isBetween(time, Scenario.START.plus(THREE_HOURS).toEpochMilli() - 1);
            time = event.timeMillis();
            if (event instanceof Event.Opened opened) {
                assertThat(cellOfOpen.put(event.device(), opened.cell())).isNull();
            } else if (event instanceof Event.Moved moved) {
                String from = cellOfOpen.put(event.device(), moved.cell());
                assertThat(cells.get(from).metresTo(cells.get(moved.cell()))).isBetween(1.0, 600 * Math.sqrt(2) + 1);
                crossings += from.regionMatches(0, moved.cell(), 0, 3) ? 0 : 1;
            } else {
                assertThat(cellOfOpen.remove(event.device())).isNotNull();
            }
        }
        assertThat(crossings).isPositive();
        assertThat(cellOfOpen.size()).isBetween(100, 140);
    }

    @ParameterizedTest
    @EnumSource
    void everyNetworkReadsBackAsValid(Scenario.Kind kind) {
        for (Network network : new Scenario(kind, 1, 100, THREE_HOURS, 2, null).networks()) {
            assertThat(NetworkFile.parse(NetworkFile.toJson(network), "text")).isEqualTo(network);
        }
    }

    @Test
    void thePapersCityHasItsCountsAndGrowsOnlyPastAThousandSessions() {
        Network city = new Scenario(Scenario.Kind.PAPER, 1, 1_000, THREE_HOURS)
                .networks()
                .get(0);
        Network grown = new Scenario(Scenario.Kind.PAPER, 1, 10_000, THREE_HOURS)
                .networks()
                .get(0);

        assertThat(city.cells()).hasSize(121);
        assertThat(city.sites()).hasSize(13).allMatch(site -> site.microCpu() == 40_000_000);
        assertThat(grown.sites()).allMatch(site -> site.microCpu() == 400_000_000);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 10})
    void commutersFillTheCentreAtMiddayWhateverTheDuration(int hours) {
        Scenario scenario = new Scenario(Scenario.Kind.COMMUTE, 1, 300, Duration.ofHours(hours));
        Point centre = new Point(6_000, 6_000, 0);

        assertThat(share(scenario, 0, centre, 2_500)).isLessThan(0.1);
        assertThat(share(scenario, 0.5, centre, 2_500)).isGreaterThan(0.7);
        assertThat(share(scenario, 1, centre, 2_500)).isLessThan(0.1);
    }

    @Test
    void theStadiumFillsAndEmpties() {
        Scenario scenario = new Scenario(Scenario.Kind.STADIUM, 1, 300, THREE_HOURS);
        Point stadium = new Point(6_500, 6_500, 0);

        assertThat(share(scenario, 0, stadium, 600)).isLessThan(0.1);
        assertThat(share(scenario, 0.6, stadium, 600)).isGreaterThan(0.6);
        assertThat(share(scenario, 1, stadium, 600)).isLessThan(0.1);
    }
}

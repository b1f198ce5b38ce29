package io.reanchor.schemas.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceEventsTest {
    private static final Event.Opened OPENED =
            new Event.Opened(5, "d", "s", "c", new Demand("direct", 50_000, 10_500, 950_001, 2, 1), List.of("psa-1"));

    @Test
    void eventsComeBackAsTheyWent() {
        List<Event> events = List.of(
                OPENED,
                new Event.Opened(5, "d", "s", null, OPENED.demand()),
                new Event.Moved(6, "d", "c"),
                new Event.Closed(7, "d", "s"));

        assertThat(events.stream().map(DeviceEvents::of).map(DeviceEvents::toEvent))
                .containsExactlyElementsOf(events);
    }

    @Test
    void quantitiesGoInTheUnitsOfTheFiles() {
        DeviceEvent record = DeviceEvents.of(OPENED);

        assertThat(List.of(record.getCpu(), record.getMbps(), record.getLatencyUs()))
                .containsExactly(0.05, 10.5, 950.001);
    }

    @ParameterizedTest
    @CsvSource({
        "device,,needs a device",
        "session,,needs a session",
        "chain,,needs a chain",
        "cpu,,needs cpu",
        "cpu,-0.0000001,must not be negative",
        "mbps,NaN,must be a number",
        "mbps,1e300,mbps must be from 0",
        "latencyUs,0,latencyUs must be above 0"
    })
    void aBadFieldGivesItsReason(String field, Double value, String reason) {
        DeviceEvent record = DeviceEvents.of(OPENED);
        record.put(field, value);

        assertThatThrownBy(() -> DeviceEvents.toEvent(record))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }
}

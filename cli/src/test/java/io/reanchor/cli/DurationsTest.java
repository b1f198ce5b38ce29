package io.reanchor.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
    @ParameterizedTest
    @CsvSource({"250ms, 250", "10s, 10000", "1.5m, 90000", "30 min, 1800000", "1h30m, 5400000", "7D, 604800000", "0, 0"
    })
    void durationsReadAsPeopleTypeThem(String text, long millis) {
        assertThat(Durations.parse(text)).hasMillis(millis);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "10", "-5s", "5 weeks", "1h30"})
    void anythingElseIsRefusedWithExamples(String text) {
        assertThatThrownBy(() -> Durations.parse(text)).hasMessageContaining("Write it like");
    }
}

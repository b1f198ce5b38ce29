package io.reanchor.schemas.serde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class RecentRefusalsTest {
    @Test
    void aRefusalStandsForASecondAndForItsSchemaAlone() {
        AtomicLong nanos = new AtomicLong();
        RecentRefusals refusals = new RecentRefusals(nanos::get);
        Supplier<String> unknown = () -> {
            throw new UndecodableException("unknown");
        };
        assertThatThrownBy(() -> refusals.unlessRefused(7, unknown)).hasMessage("unknown");

        nanos.set(999_999_999);
        assertThatThrownBy(() -> refusals.unlessRefused(7, () -> "found")).hasMessage("unknown");
        assertThat(refusals.unlessRefused(8, () -> "found")).isEqualTo("found");
        nanos.incrementAndGet();
        assertThat(refusals.unlessRefused(7, () -> "found")).isEqualTo("found");
    }
}

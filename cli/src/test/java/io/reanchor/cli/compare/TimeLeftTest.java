package io.reanchor.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class TimeLeftTest {
    @Test
    void aQuarterInTenSecondsLeavesThirtyAndItSpeaksOnlyEveryFewSeconds() {
        StringWriter said = new StringWriter();
        AtomicLong nanos = new AtomicLong();
        TimeLeft timeLeft = new TimeLeft(new PrintWriter(said), Duration.ofHours(4), nanos::get);

        nanos.set(10_000_000_000L);
        timeLeft.accept(Duration.ofHours(1));
        nanos.addAndGet(1_000_000_000L);
        timeLeft.accept(Duration.ofHours(2));

        assertThat(said.toString().lines()).containsExactly("25 % done, about 30 s left");
    }
}

package io.reanchor.stream.order;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.stream.order.Watermarks.Report;
import org.junit.jupiter.api.Test;

class WatermarksTest {
    private final Watermarks watermarks = new Watermarks();

    private long after(int partition, long watermark, long idleUntil, long wall) {
        watermarks.accept(new Report(partition, 2, watermark, idleUntil), wall);
        return watermarks.joinedMillis();
    }

    @Test
    void theSlowestPartitionSetsThePace() {
        assertThat(after(0, 900, 0, 1)).isEqualTo(Timeline.NO_TIME);
        assertThat(after(1, 100, 0, 1)).isEqualTo(100);
    }

    @Test
    void anIdlePartitionHoldsNothingBackUntilItsClaimLapses() {
        after(1, 100, 50, 1);

        assertThat(after(0, 900, 0, 49)).isEqualTo(900);
        assertThat(after(0, 2_000, 0, 50)).isEqualTo(900);
    }

    @Test
    void whenAllAreIdleTheFastestLeads() {
        after(0, 300, 50, 1);

        assertThat(after(1, 100, 50, 1)).isEqualTo(300);
    }
}

package io.reanchor.solver.core;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkMeterTest {
    private static WorkMeter meter(long work) {
        return new WorkMeter(new SearchLimit(null, work, () -> false));
    }

    private static long unitsUntilSpent(WorkMeter meter) {
        while (!meter.spent()) {
            meter.add(WorkMeter.STEPS_PER_UNIT);
        }
        return meter.steps() / WorkMeter.STEPS_PER_UNIT;
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 100, 1_000_000})
    void theFirstPlanGetsTheSameWorkUnderAnyLimitAndItCountsTowardsThat(long work) {
        WorkMeter meter = meter(work);

        meter.runFirstPlanStage(0.5, () -> {
            assertThat(unitsUntilSpent(meter)).isEqualTo(6_000);
            assertThat(meter.stageGone()).isEqualTo(1);
        });

        assertThat(unitsUntilSpent(meter)).isEqualTo(Math.max(6_000, work));
    }

    @Test
    void noWorkEndsTheLastStageOfTheFirstPlan() {
        WorkMeter meter = meter(1);
        meter.add(Long.MAX_VALUE / 2);

        meter.runFirstPlanStage(1, () -> assertThat(meter.spent()).isFalse());

        assertThat(meter.spent()).isTrue();
    }
}

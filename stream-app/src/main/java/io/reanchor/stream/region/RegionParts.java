package io.reanchor.stream.region;

import io.reanchor.stream.policy.Policy;

/**
 * What a region's control loops work on. Each part owns its state, and none of them knows a loop.
 *
 * @param format whose rules to follow: today's, except while an older journal is restored
 */
record RegionParts(
        RegionSettings settings,
        int format,
        RegionOutput output,
        RegionClock clock,
        Controls controls,
        LivePlacement placement,
        Policy policy,
        OpenWindow window,
        Observations observations,
        Harm harm,
        StepLog steps) {}

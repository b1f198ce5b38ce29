package io.reanchor.schemas.mapping;

import io.reanchor.avro.Purpose;
import io.reanchor.model.Problem;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A region's request for a plan.
 *
 * @param time the moment that the problem shows, in event time
 * @param requestedAt when it was asked, by the wall clock
 * @param deadline when the region stops waiting, by the wall clock; null to bound the solver by work
 */
public record Request(
        String region,
        long requestId,
        long networkVersion,
        Purpose purpose,
        Instant time,
        Instant requestedAt,
        @Nullable Instant deadline,
        Problem problem) {}

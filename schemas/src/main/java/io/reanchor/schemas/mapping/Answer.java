package io.reanchor.schemas.mapping;

import io.reanchor.avro.Purpose;
import io.reanchor.model.Plan;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a solver made of a request: a plan, or else the reason for there being none.
 *
 * @param effectiveAt set by an audit: when the answer reaches the region, in event time
 */
public record Answer(
        String region,
        long requestId,
        long networkVersion,
        Purpose purpose,
        String solver,
        @Nullable Plan plan,
        @Nullable String failure,
        @Nullable Instant effectiveAt) {

    public Answer {
        if ((plan == null) == (failure == null)) {
            throw new IllegalArgumentException("An answer holds either a plan or a failure");
        }
    }

    public static Answer of(Request request, Plan plan) {
        return new Answer(
                request.region(),
                request.requestId(),
                request.networkVersion(),
                request.purpose(),
                plan.solver(),
                plan,
                null,
                null);
    }

    public static Answer failed(Request request, String solver, String failure) {
        return new Answer(
                request.region(),
                request.requestId(),
                request.networkVersion(),
                request.purpose(),
                solver,
                null,
                failure,
                null);
    }

    public Answer arrivingAt(Instant time) {
        return new Answer(region, requestId, networkVersion, purpose, solver, plan, failure, time);
    }
}

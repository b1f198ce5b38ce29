package io.reanchor.console.view;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.schemas.internal.Purposes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request and what became of it.
 *
 * @param reconfiguration false for a first placement, an admission and a what-if
 * @param time when it reached its present state, in event time
 * @param history every state so far, oldest first
 */
public record PlanSummary(
        String region,
        long id,
        String purpose,
        boolean reconfiguration,
        String state,
        Instant time,
        String reason,
        @Nullable Instant expiresAt,
        int violationsBefore,
        @Nullable Integer violationsAfter,
        @Nullable Integer sessionsMoved,
        List<Step> history,
        @Nullable Integer interruptions) {

    /** The constructor of release 0.1.0. */
    public PlanSummary(
            String region,
            long id,
            String purpose,
            boolean reconfiguration,
            String state,
            Instant time,
            String reason,
            @Nullable Instant expiresAt,
            int violationsBefore,
            @Nullable Integer violationsAfter,
            @Nullable Integer sessionsMoved,
            List<Step> history) {
        this(
                region,
                id,
                purpose,
                reconfiguration,
                state,
                time,
                reason,
                expiresAt,
                violationsBefore,
                violationsAfter,
                sessionsMoved,
                history,
                null);
    }

    /** One change of state, at an event {@code time} and by the wall clock. */
    public record Step(
            String state,
            Instant time,
            Instant recordedAt,
            int violations,
            String reason,
            @Nullable String who) {}

    /** The summary after one more update; {@code earlier} is null for a request's first. */
    public static PlanSummary of(@Nullable PlanSummary earlier, PlanUpdate update) {
        String state = Json.word(update.getState());
        List<Step> history = new ArrayList<>(earlier == null ? List.of() : earlier.history());
        history.add(new Step(
                state,
                update.getTime(),
                update.getRecordedAt(),
                update.getViolationsBefore(),
                update.getReason(),
                update.getWho()));
        Purpose purpose = update.getPurpose();
        return new PlanSummary(
                update.getRegion(),
                update.getRequestId(),
                Json.word(purpose),
                Purposes.reconfigures(purpose),
                state,
                update.getTime(),
                update.getReason(),
                update.getExpiresAt(),
                update.getViolationsBefore(),
                update.getViolationsAfter(),
                update.getSessionsMoved(),
                List.copyOf(history),
                update.getInterruptions());
    }

    public boolean in(PlanState wanted) {
        return state.equals(Json.word(wanted));
    }

    /** Whether it is still being solved, or waits for approval. */
    public boolean undecided() {
        return in(PlanState.requested) || in(PlanState.waiting);
    }

    public boolean madeFor(Purpose wanted) {
        return purpose.equals(Json.word(wanted));
    }
}

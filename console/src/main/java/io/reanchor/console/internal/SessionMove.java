package io.reanchor.console.internal;

import io.reanchor.avro.ActionStep;
import io.reanchor.avro.OrderedStep;
import io.reanchor.console.view.Json;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A step that gives sessions other instances, or none, as the API and the webhook show it.
 *
 * @param cause plan, reanchor or admit
 * @param session null for a plan's step, which may move many; that has no cell, sites or latencies either
 * @param from empty if the session had no place
 * @param to empty if a plan dropped it
 */
public record SessionMove(
        long sequence,
        Instant time,
        String cause,
        @Nullable Long plan,
        @Nullable String session,
        @Nullable String cell,
        List<String> from,
        List<String> to,
        List<String> fromSites,
        List<String> toSites,
        @Nullable Double latencyBeforeUs,
        @Nullable Double latencyUs) {

    public static SessionMove of(OrderedStep step) {
        ActionStep action = step.getAction();
        return new SessionMove(
                step.getSequence(),
                step.getTime(),
                Json.word(step.getCause()),
                step.getRequestId(),
                step.getRequestId() == null && action.getSessions().size() == 1
                        ? action.getSessions().get(0)
                        : null,
                step.getCell(),
                shared(action.getFrom()),
                shared(action.getTo()),
                shared(step.getFromSites()),
                shared(step.getToSites()),
                step.getLatencyBeforeUs(),
                step.getLatencyUs());
    }

    /** Thousands of moves are kept, and they name the same few instances and sites. */
    private static List<String> shared(List<String> names) {
        return names.stream().map(String::intern).toList();
    }
}

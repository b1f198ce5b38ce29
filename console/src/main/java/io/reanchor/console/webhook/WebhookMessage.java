package io.reanchor.console.webhook;

import io.reanchor.avro.ActionStep;
import io.reanchor.avro.AppliedAction;
import io.reanchor.console.view.Json;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One post's body: a run of a plan's actions. A run starts at a multiple of {@link #MOST_STEPS}, so every console
 * cuts a plan alike and gives each run the same id.
 */
record WebhookMessage(
        String type, String region, long plan, Instant effectiveAt, int part, int parts, List<Step> actions) {
    static final int MOST_STEPS = 200;

    record Step(
            int step,
            String kind,
            @Nullable String site,
            @Nullable String instance,
            @Nullable String role,
            @Nullable String fromSite,
            List<String> sessions,
            List<String> from,
            List<String> to,
            boolean breaksFirst) {
        static Step of(AppliedAction applied) {
            ActionStep action = applied.getAction();
            return new Step(
                    applied.getStep(),
                    Json.word(action.getKind()),
                    action.getSite(),
                    action.getInstance(),
                    action.getRole(),
                    action.getFromSite(),
                    action.getSessions(),
                    action.getFrom(),
                    action.getTo(),
                    action.getBreaksFirst());
        }
    }

    static boolean endsWith(AppliedAction action) {
        int next = action.getStep() + 1;
        return next >= action.getSteps() || next % MOST_STEPS == 0;
    }

    static WebhookMessage of(List<AppliedAction> run) {
        AppliedAction first = run.get(0);
        return new WebhookMessage(
                "plan.applied",
                first.getRegion(),
                first.getRequestId(),
                first.getEffectiveAt(),
                first.getStep() / MOST_STEPS,
                (first.getSteps() + MOST_STEPS - 1) / MOST_STEPS,
                run.stream().map(Step::of).toList());
    }

    /** The idempotency key. The prefix tells deployments apart, and the time tells a region from its own past life. */
    String key(String topicPrefix) {
        String identity = Json.text(List.of(topicPrefix, region, plan, effectiveAt, part));
        return UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8)).toString();
    }
}

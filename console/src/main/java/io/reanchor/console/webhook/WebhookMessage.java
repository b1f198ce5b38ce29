package io.reanchor.console.webhook;

import io.reanchor.avro.ActionStep;
import io.reanchor.avro.OrderedStep;
import io.reanchor.console.internal.SessionMove;
import io.reanchor.console.view.Json;
import io.reanchor.model.file.Spelling;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One post: a run of one region's steps, which are either a part of a plan or moves of single sessions. */
record WebhookMessage(List<OrderedStep> steps) {
    /** A plan's parts start at multiples of this, so every console cuts a plan alike. */
    private static final int MOST_STEPS = 200;

    record PlanApplied(
            String type, String region, long plan, Instant effectiveAt, int part, int parts, List<PlanStep> actions) {}

    record SessionsMoved(String type, String region, List<SessionMove> moves) {}

    record PlanStep(
            int step,
            @Nullable Long sequence,
            String kind,
            @Nullable String site,
            @Nullable String instance,
            @Nullable String role,
            @Nullable String fromSite,
            List<String> sessions,
            List<String> from,
            List<String> to,
            boolean breaksFirst) {

        static PlanStep of(OrderedStep step) {
            ActionStep action = step.getAction();
            return new PlanStep(
                    step.getStep(),
                    step.getSequence() > 0 ? Long.valueOf(step.getSequence()) : null,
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

    /** As few messages as keep each region's steps in order. The same steps always give the same messages. */
    static List<WebhookMessage> of(Collection<OrderedStep> steps) {
        List<WebhookMessage> messages = new ArrayList<>();
        Map<String, WebhookMessage> latest = new HashMap<>();
        for (OrderedStep step : steps) {
            WebhookMessage message = latest.get(step.getRegion());
            if (message == null || !message.takes(step)) {
                message = new WebhookMessage(new ArrayList<>());
                messages.add(message);
                latest.put(step.getRegion(), message);
            }
            message.steps.add(step);
        }
        return messages;
    }

    private boolean takes(OrderedStep step) {
        return Objects.equals(first().getRequestId(), step.getRequestId())
                && (ofPlan()
                        ? step.getStep() % MOST_STEPS != 0
                        : steps.size() < MOST_STEPS && first().getReanchoring() == step.getReanchoring());
    }

    /** False within a part of a plan. */
    static boolean mayEndWith(OrderedStep step) {
        int next = step.getStep() + 1;
        return next >= step.getSteps() || next % MOST_STEPS == 0;
    }

    OrderedStep first() {
        return steps.get(0);
    }

    boolean ofPlan() {
        return first().getRequestId() != null;
    }

    String body() {
        OrderedStep first = first();
        Long plan = first.getRequestId();
        return Json.text(
                plan == null
                        ? new SessionsMoved(
                                "sessions.moved",
                                first.getRegion(),
                                steps.stream().map(SessionMove::of).toList())
                        : new PlanApplied(
                                "plan.applied",
                                first.getRegion(),
                                plan,
                                first.getTime(),
                                first.getStep() / MOST_STEPS,
                                (first.getSteps() + MOST_STEPS - 1) / MOST_STEPS,
                                steps.stream().map(PlanStep::of).toList()));
    }

    /** The idempotency key. The prefix tells deployments apart, and the time tells a region from its own past life. */
    String key(String topicPrefix) {
        OrderedStep first = first();
        Long plan = first.getRequestId();
        List<Object> identity = plan == null
                ? List.of(topicPrefix, first.getRegion(), "moves", first.getTime(), first.getSequence(), steps.size())
                : List.of(topicPrefix, first.getRegion(), plan, first.getTime(), first.getStep() / MOST_STEPS);
        return UUID.nameUUIDFromBytes(Json.text(identity).getBytes(StandardCharsets.UTF_8))
                .toString();
    }

    /** For the log. */
    String subject() {
        return (ofPlan() ? "plan " + first().getRequestId() : "step " + first().getSequence()) + " of "
                + Spelling.quoted(first().getRegion());
    }
}

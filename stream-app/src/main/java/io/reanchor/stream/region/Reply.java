package io.reanchor.stream.region;

import io.reanchor.avro.PlanPart;
import io.reanchor.avro.Purpose;
import io.reanchor.model.Instance;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import io.reanchor.model.Plan;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a region needs of a solver's answer, or of one part of it.
 *
 * @param failure why there is no plan
 * @param cost the sum of the plan's six cost terms
 * @param effectiveMillis under a held clock, when the answer counts as having arrived; null for the plan delay
 */
public record Reply(
        long requestId,
        Purpose purpose,
        int part,
        int parts,
        @Nullable String failure,
        double cost,
        @Nullable Long effectiveMillis,
        Placement placement) {

    /** The failure of an answer that stands for none at all, as an audit gives where the live run's request expired. */
    public static final String UNANSWERED = "No solver answered before the deadline.";

    /** A failure is quoted in later windows, which must stay small. */
    private static final int MAX_FAILURE_CHARS = 1_000;

    /** A whole answer. */
    public static Reply of(Answer answer) {
        Plan plan = answer.plan();
        Instant effective = answer.effectiveAt();
        return new Reply(
                answer.requestId(),
                answer.purpose(),
                0,
                1,
                answer.failure(),
                plan == null ? 0 : plan.cost().total(),
                effective == null ? null : effective.toEpochMilli(),
                plan == null ? new Placement(List.of(), List.of(), List.of()) : plan.placement());
    }

    public static Reply of(PlanPart part) {
        Placement placement = new Placement(
                part.getInstances().stream()
                        .map(instance -> new Instance(instance.getId(), instance.getRole(), instance.getSite()))
                        .toList(),
                part.getSessions().stream()
                        .map(session -> new Assignment(session.getId(), session.getInstances(), session.getPaths()))
                        .toList(),
                part.getRejected().stream()
                        .map(rejection -> new Rejection(rejection.getId(), rejection.getReason()))
                        .toList());
        return new Reply(
                part.getRequestId(),
                part.getPurpose(),
                part.getPart(),
                part.getParts(),
                part.getFailure() == null
                        ? null
                        : part.getFailure()
                                .substring(
                                        0,
                                        Math.min(
                                                MAX_FAILURE_CHARS,
                                                part.getFailure().length())),
                part.getCost() == null ? 0 : part.getCost().getTotal(),
                part.getEffectiveAt() == null ? null : part.getEffectiveAt().toEpochMilli(),
                placement);
    }

    boolean last() {
        return part == parts - 1;
    }

    public void write(BinaryOut out) {
        out.number(requestId).text(purpose.name()).number(part).number(parts);
        out.optionalText(failure).real(cost).optionalNumber(effectiveMillis).instances(placement.instances());
        out.each(
                placement.sessions(),
                each -> out.text(each.id()).texts(each.instances()).each(each.paths(), out::texts));
        out.each(placement.rejected(), each -> out.text(each.id()).text(each.reason()));
    }

    public static Reply read(BinaryIn in) {
        Map<List<String>, List<String>> chains = new HashMap<>();
        return new Reply(
                in.number(),
                Purpose.valueOf(in.text()),
                in.integer(),
                in.integer(),
                in.optionalText(),
                in.real(),
                in.optionalNumber(),
                new Placement(
                        in.instances(),
                        in.list(() -> new Assignment(
                                in.text(), chains.computeIfAbsent(in.texts(), List::copyOf), in.list(in::texts))),
                        in.list(() -> new Rejection(in.text(), in.text()))));
    }
}

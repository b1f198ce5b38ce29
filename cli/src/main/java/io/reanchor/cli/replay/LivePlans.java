package io.reanchor.cli.replay;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.PlanPart;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.cli.history.Scan;
import io.reanchor.model.file.Times;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.solver.worker.Planner;
import io.reanchor.stream.region.Reply;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Answers an audit's requests as the live run's were answered: with the same plan or with none, at the same event time. */
final class LivePlans implements Planner, AutoCloseable {
    private static final String NAME = "audit";
    private static final Instant NEVER = Instant.ofEpochMilli(Times.LATEST);

    private record Key(String region, long requestId) {}

    private record Place(int partition, long offset) {}

    private final Cluster cluster;

    /** The first update after each request, or the request's own if there is no other. */
    private final Map<Key, PlanUpdate> outcomes = new HashMap<>();

    /** Where each plan starts. A plan is read when it is asked for, since all of them may not fit in memory. */
    private final Map<Key, Place> places = new HashMap<>();

    private final Scan plans;

    LivePlans(Cluster cluster) {
        this.cluster = cluster;
        Scan.forEach(
                cluster,
                Topics.PLAN_UPDATES,
                (record, update) -> outcomes.merge(
                        new Key(update.getRegion(), update.getRequestId()),
                        update,
                        (first, later) -> first.getState() == PlanState.requested ? later : first));
        Scan.forEach(
                cluster,
                Topics.PLANS,
                (record, part) -> places.putIfAbsent(
                        new Key(part.getRegion(), part.getRequestId()),
                        new Place(record.partition(), record.offset())));
        plans = new Scan(cluster, Topics.PLANS);
    }

    @Override
    public Answer answer(Request request, BooleanSupplier cancelled) {
        Key key = new Key(request.region(), request.requestId());
        PlanUpdate outcome = outcomes.get(key);
        if (outcome == null) {
            return Answer.failed(request, NAME, "the live run made no such request");
        }
        Answer none = Answer.failed(request, NAME, "the live run had no plan. " + outcome.getReason());
        return switch (outcome.getState()) {
            // Whatever superseded it happens again, and ends the request here too.
            case requested, superseded -> none.arrivingAt(NEVER);
            case expired -> Answer.failed(request, NAME, Reply.UNANSWERED).arrivingAt(outcome.getTime());
            case failed -> none.arrivingAt(outcome.getTime());
            default -> read(key).orElse(none).arrivingAt(outcome.getTime());
        };
    }

    private synchronized Optional<Answer> read(Key key) {
        Place place = places.get(key);
        if (place == null) {
            return Optional.empty();
        }
        plans.seek(place.partition(), place.offset());
        PlanParts parts = new PlanParts();
        for (var record = plans.next(place.partition()); record != null; record = plans.next(place.partition())) {
            PlanPart part = Scan.decoded(cluster, Topics.PLANS, record);
            boolean wanted = part != null && key.equals(new Key(part.getRegion(), part.getRequestId()));
            Optional<Answer> whole = wanted ? parts.add(requireNonNull(part)) : Optional.empty();
            if (whole.isPresent()) {
                return whole;
            }
        }
        return Optional.empty();
    }

    @Override
    public synchronized void close() {
        plans.close();
    }
}

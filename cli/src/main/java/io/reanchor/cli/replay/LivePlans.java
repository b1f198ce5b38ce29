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
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Answers an audit's requests as the live run's ended: with the same plan or with none, at the same event time. */
final class LivePlans implements Planner, AutoCloseable {
    private static final String NAME = "audit";
    private static final Instant NEVER = Instant.ofEpochMilli(Times.LATEST);

    private record Key(String region, long requestId) {}

    private record Place(int partition, long offset) {}

    private final Cluster cluster;
    private final Map<Key, PlanUpdate> lastUpdates = new HashMap<>();

    /** Where each plan starts. A plan is read when it is asked for, since all of them may not fit in memory. */
    private final Map<Key, Place> places = new HashMap<>();

    private final Scan plans;

    LivePlans(Cluster cluster) {
        this.cluster = cluster;
        Scan.forEach(
                cluster,
                Topics.PLAN_UPDATES,
                (record, update) -> lastUpdates.put(new Key(update.getRegion(), update.getRequestId()), update));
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
        PlanUpdate end = lastUpdates.get(key);
        if (end == null) {
            return Answer.failed(request, NAME, "the live run made no such request");
        }
        Answer none = Answer.failed(request, NAME, "the live run applied no plan. " + end.getReason());
        if (Set.of(PlanState.requested, PlanState.waiting, PlanState.superseded).contains(end.getState())) {
            // Whatever superseded it happens again, and ends the request here too.
            return none.arrivingAt(NEVER);
        }
        return (end.getState() == PlanState.applied ? read(key).orElse(none) : none).arrivingAt(end.getTime());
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

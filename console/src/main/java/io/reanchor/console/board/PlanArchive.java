package io.reanchor.console.board;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.PlanPart;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.ReconfigurationRequest;
import io.reanchor.console.kafka.Feed;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.schemas.mapping.RequestParts;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Finds a plan and its request on their topics when someone opens it. Each holds every session of the region, so
 * following those topics would cost far more than the few look-ups that people make.
 */
public final class PlanArchive {
    private static final int KEPT = 32;
    /** How far a request's or plan's records may lie from the updates about them, by Kafka's clock. */
    private static final Duration MARGIN = Duration.ofMinutes(2);

    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /**
     * A plan's detail, and all its actions.
     *
     * @param ran whether these are the actions that the region really took, and not the solver's proposal
     */
    public record Solution(PlanDetail detail, List<PlanDetail.ActionRow> actions, boolean ran) {
        public Solution(PlanDetail detail, List<PlanDetail.ActionRow> actions) {
            this(detail, actions, false);
        }
    }

    private record Key(String region, long id, Instant storedAt, boolean applied) {}

    private final Cluster cluster;
    private final Map<Key, Optional<Solution>> found = Collections.synchronizedMap(new LinkedHashMap<>());

    public PlanArchive(Cluster cluster) {
        this.cluster = cluster;
    }

    /** Empty while it is being solved, if the solver failed, or once the topics no longer hold it. */
    public Optional<Solution> solution(RegionRecord region, RegionRecord.Stored stored) {
        if (stored.plan().in(PlanState.requested)) {
            return Optional.empty();
        }
        Key key = new Key(
                region.name(), stored.plan().id(), stored.first(), stored.plan().in(PlanState.applied));
        Optional<Solution> known = found.get(key);
        return known != null ? known : lookUp(key, region, stored);
    }

    /** One at a time, since a large region's problem and plan take hundreds of megabytes while they are read. */
    private synchronized Optional<Solution> lookUp(Key key, RegionRecord region, RegionRecord.Stored stored) {
        if (!found.containsKey(key)) {
            if (found.size() >= KEPT) {
                found.remove(found.keySet().iterator().next());
            }
            Optional<Solution> solution = read(region, stored);
            if (key.applied()
                    && solution.filter(each -> !each.ran() && !each.actions().isEmpty())
                            .isPresent()) {
                return solution; // Its actions may become visible a moment after its update.
            }
            found.put(key, solution);
        }
        return requireNonNull(found.get(key));
    }

    private Optional<Solution> read(RegionRecord region, RegionRecord.Stored stored) {
        long id = stored.plan().id();
        PlanParts planParts = new PlanParts();
        RequestParts requestParts = new RequestParts();
        Function<PlanPart, Optional<Answer>> toAnswer =
                part -> part.getRequestId() == id ? planParts.add(part) : Optional.empty();
        Function<ReconfigurationRequest, Optional<Request>> toRequest =
                part -> part.getRequestId() == id ? requestParts.add(part) : Optional.empty();
        Consumer<String, byte[]> consumer = cluster.consumer(Map.of("fetch.max.wait.ms", 20));
        try {
            return scan(consumer, Topics.PLANS, stored, toAnswer)
                    .map(Answer::plan)
                    .flatMap(plan -> scan(consumer, Topics.RECONFIGURATION_REQUESTS, stored, toRequest)
                            .map(request -> solution(request.problem(), plan, region, ran(consumer, stored))));
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private Optional<List<PlanDetail.ActionRow>> ran(Consumer<String, byte[]> consumer, RegionRecord.Stored stored) {
        if (!stored.plan().in(PlanState.applied)) {
            return Optional.empty();
        }
        List<PlanDetail.ActionRow> rows = new ArrayList<>();
        return scan(consumer, Topics.ACTIONS, stored, action -> {
            boolean ours = action.getRequestId() == stored.plan().id()
                    && action.getEffectiveAt().equals(stored.plan().time());
            if (ours) {
                rows.add(PlanDetail.ActionRow.of(action.getStep(), action.getAction()));
            }
            return ours && rows.size() == action.getSteps() ? Optional.of(rows) : Optional.empty();
        });
    }

    private static Solution solution(
            Problem problem, Plan plan, RegionRecord region, Optional<List<PlanDetail.ActionRow>> ran) {
        List<PlanDetail.ActionRow> actions = ran.orElseGet(() -> IntStream.range(
                        0, plan.actions().size())
                .mapToObj(step -> PlanDetail.ActionRow.of(step, plan.actions().get(step)))
                .toList());
        return new Solution(
                PlanDetail.of(problem, plan, actions, region.network().network()), actions, ran.isPresent());
    }

    /** Gives the region's records from around the plan's time to {@code join}, until that has a whole. */
    private <V, W> Optional<W> scan(
            Consumer<String, byte[]> consumer,
            Topic<V> topic,
            RegionRecord.Stored stored,
            Function<V, Optional<W>> join) {
        String region = stored.plan().region();
        String name = cluster.name(topic);
        TopicPartition partition = new TopicPartition(
                name,
                Topics.partitionOf(
                        region, consumer.partitionsFor(name, PATIENCE).size()));
        long from = stored.first().minus(MARGIN).toEpochMilli();
        OffsetAndTimestamp start = consumer.offsetsForTimes(Map.of(partition, Math.max(0, from)), PATIENCE)
                .get(partition);
        if (start == null) {
            return Optional.empty();
        }
        consumer.assign(List.of(partition));
        consumer.seek(partition, start.offset());
        long end =
                requireNonNull(consumer.endOffsets(List.of(partition), PATIENCE).get(partition));
        List<W> whole = new ArrayList<>();
        Feed<V> feed = new Feed<>(topic, (part, at) -> join.apply(part).ifPresent(whole::add));
        for (long position = start.offset(); position < end; ) {
            for (ConsumerRecord<String, byte[]> record : consumer.poll(PATIENCE)) {
                if (region.equals(record.key())) {
                    feed.take(cluster, record);
                }
                if (!whole.isEmpty()
                        || record.timestamp() > stored.latest().plus(MARGIN).toEpochMilli()) {
                    return whole.stream().findFirst();
                }
            }
            long reached = consumer.position(partition, PATIENCE);
            if (reached == position) {
                throw new TimeoutException("nothing came from " + name);
            }
            position = reached;
        }
        return Optional.empty();
    }
}

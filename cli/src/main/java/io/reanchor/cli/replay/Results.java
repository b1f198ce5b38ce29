package io.reanchor.cli.replay;

import io.reanchor.avro.DeadLetter;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.RegionStatus;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.RequestParts;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads a run's output topics as they fill. */
final class Results implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);

    final List<QosWindow> windows = new ArrayList<>();
    final List<PlanUpdate> updates = new ArrayList<>();
    final List<DeadLetter> deadLetters = new ArrayList<>();

    final StepFile steps;
    private final Cluster cluster;
    private final KafkaConsumer<String, byte[]> consumer;
    private final PlanFolder plans;
    private final ProgressLine progress;
    private final RequestParts requestParts = new RequestParts();
    private final PlanParts planParts = new PlanParts();
    private final Map<String, RegionProgress> regions = new TreeMap<>();

    /** Each region's latest status. Only the last is ever decoded. */
    private final Map<String, ConsumerRecord<String, byte[]>> statuses = new HashMap<>();

    private long closedUntilMillis = Long.MIN_VALUE;
    private volatile long slowestStartedMillis = Long.MIN_VALUE;

    private static final class RegionProgress {
        long closedUntilMillis = Long.MIN_VALUE;
        long askedId;
        long askedAtMillis;
        long settledId;
        long answeredId;

        @Nullable
        Instant answerArrives;
    }

    Results(Cluster cluster, List<String> regionNames, PlanFolder plans, ProgressLine progress) {
        this.cluster = cluster;
        this.plans = plans;
        steps = new StepFile(plans.staging());
        this.progress = progress;
        regionNames.forEach(name -> regions.put(name, new RegionProgress()));
        consumer = cluster.reader(
                Topics.QOS_WINDOWS,
                Topics.PLAN_UPDATES,
                Topics.RECONFIGURATION_REQUESTS,
                Topics.PLANS,
                Topics.STEPS,
                Topics.REGION_STATUS,
                Topics.DEAD_LETTERS);
    }

    /** The end of the slowest region's last window. */
    long closedUntilMillis() {
        return closedUntilMillis;
    }

    /** The same among regions that have closed any: one that joins later must not hold the publisher back. Any thread may ask. */
    long slowestStartedMillis() {
        return slowestStartedMillis;
    }

    /** Whether all windows up to the end have closed, and every plan that takes effect by then has done so. */
    boolean complete(long endMillis, long planDelayMillis) {
        return closedUntilMillis >= endMillis
                && regions.values().stream().allMatch(region -> {
                    long arrival = region.answerArrives != null
                            ? region.answerArrives.toEpochMilli()
                            : region.askedAtMillis + planDelayMillis;
                    return region.settledId >= region.askedId
                            || (region.answeredId == region.askedId && arrival > endMillis);
                });
    }

    /** The policy that each region last reported. */
    Map<String, String> policies() {
        return statuses.values().stream()
                .map(record -> cluster.value(Topics.REGION_STATUS, record))
                .collect(Collectors.toMap(
                        RegionStatus::getRegion, status -> Objects.requireNonNullElse(status.getPolicy(), "")));
    }

    void poll() {
        consumer.poll(POLL).forEach(this::take);
    }

    /** Reads all that has been committed. One transaction's topics do not all show it at the same moment. */
    void drain() {
        do {
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
            do {
                poll();
            } while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue()));
        } while (!plans.whole());
    }

    private void take(ConsumerRecord<String, byte[]> record) {
        String topic = record.topic();
        if (topic.equals(cluster.name(Topics.QOS_WINDOWS))) {
            window(cluster.value(Topics.QOS_WINDOWS, record));
        } else if (topic.equals(cluster.name(Topics.PLAN_UPDATES))) {
            update(cluster.value(Topics.PLAN_UPDATES, record));
        } else if (topic.equals(cluster.name(Topics.RECONFIGURATION_REQUESTS))) {
            requestParts
                    .add(cluster.value(Topics.RECONFIGURATION_REQUESTS, record))
                    .ifPresent(plans::add);
        } else if (topic.equals(cluster.name(Topics.PLANS))) {
            planParts.add(cluster.value(Topics.PLANS, record)).ifPresent(this::answer);
        } else if (topic.equals(cluster.name(Topics.STEPS))) {
            steps.add(cluster.value(Topics.STEPS, record));
        } else if (topic.equals(cluster.name(Topics.REGION_STATUS))) {
            statuses.put(record.key(), record);
        } else {
            deadLetters.add(cluster.value(Topics.DEAD_LETTERS, record));
        }
    }

    private void window(QosWindow window) {
        windows.add(window);
        RegionProgress region = region(window.getRegion());
        region.closedUntilMillis = window.getWindowEnd().toEpochMilli();
        if (window.getRequestId() != null) {
            region.askedId = window.getRequestId();
            region.askedAtMillis = region.closedUntilMillis;
        }
        closedUntilMillis = regions.values().stream()
                .mapToLong(each -> each.closedUntilMillis)
                .min()
                .orElseThrow();
        slowestStartedMillis = regions.values().stream()
                .mapToLong(each -> each.closedUntilMillis)
                .filter(end -> end != Long.MIN_VALUE)
                .min()
                .orElseThrow();
    }

    private void update(PlanUpdate update) {
        updates.add(update);
        plans.add(update);
        progress.update(update);
        if (update.getState() != PlanState.requested && update.getPurpose() != Purpose.what_if) {
            region(update.getRegion()).settledId = update.getRequestId();
        }
    }

    private void answer(Answer answer) {
        plans.add(answer);
        if (answer.purpose() != Purpose.what_if) {
            region(answer.region()).answeredId = answer.requestId();
            region(answer.region()).answerArrives = answer.effectiveAt();
        }
    }

    private RegionProgress region(String name) {
        return regions.computeIfAbsent(name, added -> new RegionProgress());
    }

    @Override
    public void close() {
        consumer.close();
        steps.close();
    }
}

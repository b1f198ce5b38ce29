package io.reanchor.solver.worker;

import io.reanchor.avro.Purpose;
import io.reanchor.avro.ReconfigurationRequest;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.schemas.mapping.RequestParts;
import io.reanchor.schemas.serde.UndecodableException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * One partition's requests that are not answered yet, each known by its first part's offset.
 *
 * <p>Regions share a partition, and a quick solve must not wait for a slow one ahead of it. So the committed offset is
 * that of the oldest unanswered request, and its metadata lists the later ones that are answered.
 */
final class Backlog {
    /** Keeps the list inside the 4,096 bytes that brokers allow by default. */
    private static final int MAX_ANSWERED_AHEAD = 200;

    private final Cluster cluster;
    private final Solving solving;
    private final NavigableMap<Long, Job> jobs = new TreeMap<>();
    private NavigableSet<Long> answeredAhead = new TreeSet<>();
    private long nextOffset;
    private @Nullable Arriving arriving;

    /** The request whose parts are coming in. A partition has one writer, so no other's come in between. */
    private record Arriving(long offset, ReconfigurationRequest first, RequestParts parts) {
        boolean goesOnWith(ReconfigurationRequest part) {
            return part.getPart() > 0
                    && part.getRegion().equals(first.getRegion())
                    && part.getRequestId() == first.getRequestId();
        }
    }

    Backlog(Cluster cluster, Solving solving, @Nullable OffsetAndMetadata committed) {
        this.cluster = cluster;
        this.solving = solving;
        if (committed != null && committed.metadata().matches("[\\d,]+")) {
            Arrays.stream(committed.metadata().split(",", -1))
                    .map(Long::valueOf)
                    .forEach(answeredAhead::add);
        }
    }

    void add(ConsumerRecord<String, byte[]> record) {
        nextOffset = record.offset() + 1;
        if (answeredAhead.contains(record.offset())) {
            return;
        }
        ReconfigurationRequest part;
        try {
            part = cluster.value(Topics.RECONFIGURATION_REQUESTS, record);
        } catch (UndecodableException e) {
            jobs.put(record.offset(), solving.refuse(record, String.valueOf(e.getMessage())));
            return;
        }
        if (arriving != null && !arriving.goesOnWith(part)) {
            fail(arriving, "some of the request's parts are missing");
        }
        if (part.getPart() == 0) {
            arriving = new Arriving(record.offset(), part, new RequestParts());
        }
        if (arriving != null) {
            take(arriving, part);
        }
    }

    private void take(Arriving unfinished, ReconfigurationRequest part) {
        try {
            unfinished.parts().add(part).ifPresent(request -> {
                arriving = null;
                start(unfinished.offset(), request);
            });
        } catch (BadInputException e) {
            fail(unfinished, String.valueOf(e.getMessage()));
        }
    }

    private void fail(Arriving unfinished, String reason) {
        arriving = null;
        ReconfigurationRequest head = unfinished.first();
        Answer failure = new Answer(
                head.getRegion(),
                head.getRequestId(),
                head.getNetworkVersion(),
                head.getPurpose(),
                "none",
                null,
                reason,
                null);
        jobs.put(unfinished.offset(), solving.fail(failure));
    }

    /** In a replay every request is answered, since which ones a worker could skip depends on its speed. */
    private void start(long offset, Request request) {
        boolean supersedes = request.purpose() != Purpose.what_if && request.deadline() != null;
        if (supersedes) {
            jobs.values().stream()
                    .filter(job -> request.region().equals(job.rivalOf()))
                    .forEach(Job::cancel);
        }
        jobs.put(offset, solving.start(request, supersedes ? request.region() : null));
    }

    boolean hasWork() {
        return !jobs.isEmpty();
    }

    /** Offers the finished jobs' records with the offset to commit, and forgets the jobs if they are taken. */
    void publishFinished(BiPredicate<List<ProducerRecord<String, byte[]>>, OffsetAndMetadata> commit) {
        long oldest = arriving == null ? nextOffset : arriving.offset();
        NavigableSet<Long> answered = new TreeSet<>(answeredAhead);
        Map<Long, Job> finished = new LinkedHashMap<>();
        for (Map.Entry<Long, Job> entry : jobs.entrySet()) {
            long offset = entry.getKey();
            if (entry.getValue().isFinished() && (offset < oldest || answered.size() < MAX_ANSWERED_AHEAD)) {
                finished.put(offset, entry.getValue());
                if (offset > oldest) {
                    answered.add(offset);
                }
            } else {
                oldest = Math.min(oldest, offset);
            }
        }
        if (finished.isEmpty()) {
            return;
        }
        answered.headSet(oldest).clear();
        String metadata = answered.stream().map(String::valueOf).collect(Collectors.joining(","));
        List<ProducerRecord<String, byte[]>> outputs = finished.values().stream()
                .flatMap(job -> job.outputs().stream())
                .toList();
        if (commit.test(outputs, new OffsetAndMetadata(oldest, metadata))) {
            jobs.keySet().removeAll(finished.keySet());
            answeredAhead = answered;
        }
    }

    /** The partition has gone to another worker, which will solve these again. */
    void abandon() {
        jobs.values().forEach(Job::cancel);
        jobs.clear();
    }
}

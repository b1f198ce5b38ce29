package io.reanchor.solver.worker;

import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.DeadLetters;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.Request;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Executor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs jobs on the solver threads. Answers are encoded there too, so no transaction waits for the registry. */
final class Solving {
    private static final Logger LOG = LoggerFactory.getLogger(Solving.class);

    private final Cluster cluster;
    private final Planner planner;
    private final Executor threads;
    private final WorkerMeters meters;

    Solving(Cluster cluster, Planner planner, Executor threads, WorkerMeters meters) {
        this.cluster = cluster;
        this.planner = planner;
        this.threads = threads;
        this.meters = meters;
    }

    Job start(Request request, @Nullable String rivalOf) {
        Job job = new Job(rivalOf);
        meters.opened(job, request.requestedAt());
        threads.execute(() -> {
            try {
                solve(request, job);
            } catch (RuntimeException | Error e) {
                job.fail(e);
            } finally {
                meters.closed(job);
            }
        });
        return job;
    }

    Job fail(Answer failure) {
        LOG.warn("No plan for request {} of {}: {}", failure.requestId(), failure.region(), failure.failure());
        meters.count("failed");
        return finished(records(failure));
    }

    Job refuse(ConsumerRecord<String, byte[]> record, String reason) {
        meters.count("undecodable");
        byte[] key = record.key() == null ? null : record.key().getBytes(StandardCharsets.UTF_8);
        ConsumerRecord<byte[], byte[]> raw =
                new ConsumerRecord<>(record.topic(), record.partition(), record.offset(), key, record.value());
        record.headers().forEach(raw.headers()::add);
        return finished(List.of(cluster.record(Topics.DEAD_LETTERS, null, DeadLetters.of(raw, reason, Instant.now()))));
    }

    private void solve(Request request, Job job) {
        if (job.isFinished()) {
            meters.count("cancelled");
            return;
        }
        LOG.info(
                "Solving request {} of {}: {}, sessions: {}",
                request.requestId(),
                request.region(),
                request.purpose(),
                request.problem().sessions().size());
        long start = System.nanoTime();
        Answer answer = planner.answer(request, job::isFinished);
        Duration took = Duration.ofNanos(System.nanoTime() - start);
        if (job.isFinished()) {
            meters.count("cancelled");
            return;
        }
        if (answer.plan() == null) {
            LOG.info("No plan for request {} of {}: {}", request.requestId(), request.region(), answer.failure());
        } else {
            LOG.info("Solved request {} of {} in {} ms", request.requestId(), request.region(), took.toMillis());
        }
        meters.solved(answer.solver(), took);
        meters.count(answer.plan() == null ? "failed" : "planned");
        job.finish(records(answer));
    }

    private List<ProducerRecord<String, byte[]>> records(Answer answer) {
        return PlanParts.split(answer).stream()
                .map(part -> cluster.record(Topics.PLANS, answer.region(), part))
                .toList();
    }

    private static Job finished(List<ProducerRecord<String, byte[]>> records) {
        Job job = new Job(null);
        job.finish(records);
        return job;
    }
}

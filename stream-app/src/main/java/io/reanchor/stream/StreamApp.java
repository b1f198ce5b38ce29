package io.reanchor.stream;

import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.stream.internal.StopSignal;
import io.reanchor.stream.topology.Pipeline;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;

/** One process's share of the topology. Start as many as there are partitions to work on. */
public final class StreamApp implements AutoCloseable {
    private static final Duration SNAPSHOT_PATIENCE = Duration.ofSeconds(8);

    private final StopSignal stop = new StopSignal();
    private final KafkaStreams streams;
    private final CompletableFuture<Throwable> failure = new CompletableFuture<>();

    /**
     * The cluster's topics must exist.
     *
     * @param stateDir a folder of this process's own. It holds nothing that Kafka does not have.
     */
    public StreamApp(Cluster cluster, StreamSettings settings, int threads, Path stateDir, MeterRegistry meters) {
        streams = new KafkaStreams(
                Pipeline.topology(cluster, settings, cluster.partitions(Topics.DEVICE_EVENTS), meters, stop),
                config(cluster, cluster.groupId("stream-app"), threads, stateDir));
        streams.setUncaughtExceptionHandler(this::onFailure);
    }

    /** The user's client settings replace the tuning here, and never exactly-once processing. */
    public static StreamsConfig config(Cluster cluster, String applicationId, int threads, Path stateDir) {
        Map<String, Object> config = new HashMap<>();
        config.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 250);
        config.put(StreamsConfig.POLL_MS_CONFIG, 20);
        config.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
        config.put(StreamsConfig.ENABLE_METRICS_PUSH_CONFIG, false);
        // State is restored from a changelog in seconds, so a task moves at once and needs no warm-up copy.
        config.put(StreamsConfig.ACCEPTABLE_RECOVERY_LAG_CONFIG, Long.MAX_VALUE);
        config.put("batch.size", 131_072);
        config.put("linger.ms", 20);
        config.put("compression.type", "lz4");
        config.put("transaction.timeout.ms", 30_000);
        config.put("session.timeout.ms", 10_000);
        config.put("heartbeat.interval.ms", 1_000);
        config.put("fetch.max.wait.ms", 100);
        config.putAll(cluster.clientSettings());
        config.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
        config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        config.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, threads);
        config.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
        return new StreamsConfig(config);
    }

    public void start() {
        streams.start();
    }

    /** Whether it has its tasks and is processing them. */
    public boolean ready() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    /** Completes, with the cause, if it stops for good. Trouble that passes, like a broker's restart, does not. */
    public CompletableFuture<Throwable> failure() {
        return failure;
    }

    private StreamThreadExceptionResponse onFailure(Throwable thrown) {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof RetriableException
                    || cause instanceof ApplicationRecoverableException
                    || cause instanceof InvalidTxnStateException) {
                return StreamThreadExceptionResponse.REPLACE_THREAD;
            }
        }
        failure.complete(thrown);
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    /** Takes a snapshot, commits and leaves the group, so that other processes take its tasks over at once. */
    @Override
    public void close() {
        stop.raiseAndWait(ready() ? SNAPSHOT_PATIENCE : Duration.ZERO);
        streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
                .withTimeout(Duration.ofSeconds(20)));
    }
}

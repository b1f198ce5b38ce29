package io.reanchor.stream;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.internal.Admins;
import io.reanchor.stream.internal.Clients;
import io.reanchor.stream.internal.Host;
import io.reanchor.stream.internal.StateCheck;
import io.reanchor.stream.topology.Pipeline;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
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

    private static final int TIDY_SECONDS = 5;

    private final Admin admin;
    private final StateCheck stateCheck;
    private final Host host;
    private final KafkaStreams streams;
    private final ScheduledExecutorService tidying =
            Executors.newSingleThreadScheduledExecutor(work -> daemon(work, "gauges"));
    private final CompletableFuture<Throwable> failure = new CompletableFuture<>();

    /**
     * The cluster's topics must exist.
     *
     * @param stateDir a folder of this process's own. It holds nothing that Kafka does not have.
     */
    public StreamApp(Cluster cluster, StreamSettings settings, int threads, Path stateDir, MeterRegistry meters) {
        int devicePartitions = cluster.partitions(Topics.DEVICE_EVENTS);
        StreamsConfig config = config(cluster, cluster.groupId("stream-app"), threads, stateDir);
        admin = cluster.admin();
        stateCheck = new StateCheck(cluster, admin);
        host = new Host(meters, work -> daemon(work, "restore").start(), stateCheck::empty);
        streams = new KafkaStreams(
                Pipeline.topology(cluster, settings, devicePartitions, host), config, new Clients(host));
        Gauge.builder("reanchor.settings.info", () -> 1)
                .description("The processes of one deployment should all have the same hash")
                .tag("hash", Integer.toHexString((settings.device() + " " + settings.region()).hashCode()))
                .register(meters);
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

    /** Throws a {@link BadInputException} if the deployment has lost its state. */
    @SuppressWarnings("FutureReturnValueIgnored") // It ends with its executor.
    public void start() {
        stateCheck.all();
        streams.start();
        tidying.scheduleWithFixedDelay(this::dropGaugesOfOthers, TIDY_SECONDS, TIDY_SECONDS, TimeUnit.SECONDS);
    }

    /** Whether it has its tasks and is processing them. */
    public boolean ready() {
        return streams.state() == KafkaStreams.State.RUNNING
                && host.restores().underWay().isEmpty();
    }

    /** Streams calls itself running for a while after it has lost the brokers, so they are asked too. */
    private void dropGaugesOfOthers() {
        if (ready() && host.lag().anyReleased() && Admins.anyBrokerAnswers(admin) && ready()) {
            host.lag().dropReleased();
        }
    }

    private static Thread daemon(Runnable work, String name) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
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
        failure.complete(explained(thrown));
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    /** Where partitions were added, Kafka's own message advises deleting the state. */
    private Throwable explained(Throwable thrown) {
        try {
            stateCheck.all();
        } catch (BadInputException cause) {
            return cause;
        } catch (KafkaException e) {
            thrown.addSuppressed(e);
        }
        return thrown;
    }

    /** Takes a snapshot, commits and leaves the group, so that other processes take its tasks over at once. */
    @Override
    public void close() {
        tidying.shutdownNow();
        host.stop().raiseAndWait(ready() ? SNAPSHOT_PATIENCE : Duration.ZERO);
        streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
                .withTimeout(Duration.ofSeconds(20)));
        admin.close(Duration.ZERO);
    }
}

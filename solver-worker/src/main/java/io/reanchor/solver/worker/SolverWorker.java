package io.reanchor.solver.worker;

import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers a deployment's requests until it is closed. One thread talks to Kafka and never solves, so a long solve
 * costs the worker no partition. After a fault it connects anew and goes on from what was committed.
 */
public final class SolverWorker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SolverWorker.class);
    private static final Duration RECONNECT_PAUSE = Duration.ofSeconds(1);
    private static final Duration CLOSE_WAIT = Duration.ofSeconds(5);

    private final Supplier<Connection> connections;
    private final ExecutorService solvers;
    private final Thread thread = new Thread(this::run, "solver-worker");
    private final CountDownLatch closing = new CountDownLatch(1);
    private volatile @Nullable Connection connection;
    private volatile @Nullable Throwable failure;

    private SolverWorker(Cluster cluster, Planner planner, int threads, MeterRegistry registry) {
        solvers = Executors.newFixedThreadPool(threads, task -> {
            Thread solver = new Thread(task, "solver");
            solver.setDaemon(true);
            return solver;
        });
        Solving solving = new Solving(cluster, planner, solvers, new WorkerMeters(registry));
        // Kept over reconnections, so that a new producer ends the transaction that the last one left open.
        String transactionalId = cluster.groupId("solver-worker") + "-" + UUID.randomUUID();
        connections = () -> new Connection(cluster, transactionalId, solving);
    }

    /** Starts a worker that solves up to {@code threads} requests at once. The topics must exist. */
    public static SolverWorker start(Cluster cluster, Planner planner, int threads, MeterRegistry meters) {
        if (threads < 1) {
            throw new BadInputException("A worker needs at least 1 thread.");
        }
        SolverWorker worker = new SolverWorker(cluster, planner, threads, meters);
        worker.thread.setDaemon(true);
        worker.thread.start();
        return worker;
    }

    /** Whether it is a member of the workers' group, with partitions or as a spare. */
    public boolean ready() {
        Connection current = connection;
        return current != null && current.joined();
    }

    /** What stopped it for good, if anything has. */
    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }

    /** Cancels the running solves. Their requests stay uncommitted, for the next worker. */
    @Override
    public void close() {
        closing.countDown();
        Connection current = connection;
        if (current != null) {
            current.wake();
        }
        try {
            thread.join(CLOSE_WAIT.toMillis());
            thread.interrupt();
            thread.join(CLOSE_WAIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        solvers.shutdownNow();
    }

    private void run() {
        try {
            do {
                serve();
            } while (!closing.await(RECONNECT_PAUSE.toMillis(), TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }

    private void serve() {
        try (Connection opened = connections.get()) {
            connection = opened;
            opened.join();
            while (closing.getCount() > 0) {
                opened.step();
            }
        } catch (KafkaException e) {
            if (closing.getCount() == 0) {
                return;
            }
            if (Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                    .anyMatch(SolverWorker::isLasting)) {
                throw e;
            }
            LOG.warn("Connecting to Kafka anew after: {}", e.toString());
        } finally {
            connection = null;
        }
    }

    private static boolean isLasting(Throwable cause) {
        return cause instanceof AuthenticationException
                || cause instanceof AuthorizationException
                || cause instanceof ConfigException
                || cause instanceof RecordTooLargeException;
    }
}

package io.reanchor.connect;

import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.jspecify.annotations.Nullable;

/** A thread that polls some sources in turn, until it is stopped. It waits out a source or a broker that is down. */
final class Poller {
    private static final String NO_NETWORK =
            "No network has been published yet. Run 'reanchor network apply', with a stream-app running.";
    private static final long STOP_MILLIS = 15_000;

    private final Cluster cluster;
    private final String id;
    private final NetworkFeed networks;
    private final long intervalMillis;
    private final Map<Source, SourceHealth> sources;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Thread thread;
    private @Nullable KafkaOutbox outbox;
    private volatile boolean polled;
    private volatile @Nullable Throwable failure;

    Poller(Cluster cluster, String id, NetworkFeed networks, long intervalMillis, Map<Source, SourceHealth> sources) {
        this.cluster = cluster;
        this.id = id;
        this.networks = networks;
        this.intervalMillis = intervalMillis;
        this.sources = sources;
        thread = new Thread(this::run, id);
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((ended, cause) -> failure = cause);
        thread.start();
    }

    private void run() {
        try {
            do {
                pollAll();
            } while (!stopping.await(intervalMillis, TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            sources.keySet().forEach(Source::close);
            closeOutbox();
        }
    }

    private void pollAll() {
        try {
            if (outbox == null) {
                KafkaOutbox opened = new KafkaOutbox(cluster, id);
                outbox = opened;
                sources.keySet().forEach(source -> source.restore(opened));
            }
            KafkaOutbox out = outbox;
            Regions regions = networks.now();
            sources.forEach((source, health) -> {
                Findings findings = new Findings();
                health.polled(findings, regions.all().isEmpty() ? NO_NETWORK : poll(source, regions, out, findings));
                health.tellConsole(out);
            });
            polled = true;
        } catch (KafkaException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            if (e instanceof ProducerFencedException || cause instanceof ProducerFencedException) {
                throw new BadInputException(
                        "Another connector of the same name has taken over. Run one, or give each a name in its file.",
                        e);
            }
            if (e instanceof AuthenticationException || e instanceof AuthorizationException) {
                throw e;
            }
            sources.values().forEach(health -> health.failed("Kafka does not take its news: " + cause.getMessage()));
            closeOutbox();
        }
    }

    /** Returns why it failed, if it did. */
    private static @Nullable String poll(Source source, Regions regions, Outbox out, Findings findings) {
        try {
            source.poll(regions, out, findings);
            return null;
        } catch (IOException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private void closeOutbox() {
        if (outbox != null) {
            outbox.close();
        }
        outbox = null;
    }

    boolean polled() {
        return polled;
    }

    Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }

    /** Lets the poll under way end, so that no transaction stays open. */
    void stop() {
        stopping.countDown();
        try {
            thread.join(STOP_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        thread.interrupt();
    }
}

package io.reanchor.cli.service;

import com.sun.net.httpserver.HttpExchange;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.reanchor.cli.Shutdown;
import io.reanchor.cli.service.SmallServer.Reply;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.internal.BrokerWatch;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running service's shell. It serves {@code /healthz} (the process works), {@code /readyz} (it is doing its job) and
 * {@code /metrics}, and closes what it owns on Ctrl-C or SIGTERM.
 */
public final class Service implements AutoCloseable {
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final long CHECK_MILLIS = 200;

    private final Logger log = LoggerFactory.getLogger(Service.class);
    private final String name;
    private final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Deque<Shutdown.Guard> owned = new ArrayDeque<>();
    private final SmallServer server;
    private volatile BooleanSupplier ready = () -> false;
    private volatile BooleanSupplier connected = () -> true;
    private volatile boolean failed;

    Service(String name, String host, int port) {
        this.name = name;
        new JvmMemoryMetrics().bindTo(meters);
        new ProcessorMetrics().bindTo(meters);
        new UptimeMetrics().bindTo(meters);
        owned.push(Shutdown.guard(() -> log.info("The {} has stopped", name)));
        server = own(SmallServer.start("The health server", host, port, this::answer));
        log.info("The {} serves /healthz, /readyz and /metrics at {}", name, server.url());
    }

    String url() {
        return server.url();
    }

    public MeterRegistry meters() {
        return meters;
    }

    /** Closes the resource when the service stops, the newest first. */
    public <T extends AutoCloseable> T own(T resource) {
        owned.push(Shutdown.guard(resource));
        return resource;
    }

    /** Until this is called, the service is not ready. */
    public void readyWhen(BooleanSupplier condition) {
        ready = condition;
    }

    /** From now on it is not ready while no broker answers. */
    void watchBrokers(Cluster cluster) {
        BrokerWatch watch = own(new BrokerWatch(cluster.admin()));
        connected = watch::reachable;
        Gauge.builder("reanchor.kafka.up", () -> watch.reachable() ? 1 : 0)
                .description("Whether a broker answers")
                .register(meters);
    }

    /** Runs a step that needs the brokers, again and again while they do not answer. */
    public void patiently(Runnable step) {
        while (true) {
            try {
                step.run();
                return;
            } catch (RetriableException e) {
                log.warn("{} Trying again.", e.getMessage());
                pause();
            }
        }
    }

    /**
     * Waits until the JVM is asked to end, or until the work fails for good. It then throws, so that the process ends
     * and its supervisor starts another.
     */
    public void runUntil(Supplier<Optional<? extends Throwable>> failure) {
        boolean wasReady = false;
        while (!Shutdown.begun()) {
            Optional<? extends Throwable> cause = failure.get();
            if (cause.isPresent()) {
                failed = true;
                throw new IllegalStateException("The " + name + " failed", cause.get());
            }
            if (!wasReady && ready.getAsBoolean()) {
                wasReady = true;
                log.info("The {} is ready", name);
            }
            pause();
        }
    }

    @Override
    public void close() {
        while (!owned.isEmpty()) {
            owned.pop().close();
        }
    }

    private Reply answer(HttpExchange request) {
        return switch (request.getRequestURI().getPath()) {
            case "/healthz" -> failed ? new Reply(503, TEXT, "failed\n") : new Reply(200, TEXT, "ok\n");
            case "/readyz" ->
                !failed && !Shutdown.begun() && connected.getAsBoolean() && ready.getAsBoolean()
                        ? new Reply(200, TEXT, "ready\n")
                        : new Reply(503, TEXT, "not ready\n");
            case "/metrics" -> new Reply(200, "text/plain; version=0.0.4; charset=utf-8", meters.scrape());
            default -> new Reply(404, TEXT, "Try /healthz, /readyz or /metrics.\n");
        };
    }

    private static void pause() {
        try {
            Thread.sleep(CHECK_MILLIS);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}

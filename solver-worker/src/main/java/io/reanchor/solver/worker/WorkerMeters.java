package io.reanchor.solver.worker;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** What a worker reports on {@code /metrics}. */
final class WorkerMeters {
    private static final Duration[] BUCKETS = Stream.of(10, 100, 500, 1_000, 5_000, 15_000, 60_000, 300_000)
            .map(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final MeterRegistry registry;
    private final Map<Job, Instant> open = new ConcurrentHashMap<>();

    WorkerMeters(MeterRegistry registry) {
        this.registry = registry;
        Gauge.builder("reanchor.worker.open.requests", open::size)
                .description("Requests that this worker is solving or has queued")
                .register(registry);
        Gauge.builder("reanchor.worker.request.age", () -> ageSeconds(open.values()))
                .description("The age of the oldest of them")
                .baseUnit("seconds")
                .register(registry);
        // A rate needs a counter to exist before its first increase.
        List.of("planned", "failed", "cancelled", "undecodable")
                .forEach(outcome -> registry.counter("reanchor.worker.requests", "outcome", outcome));
    }

    void opened(Job job, Instant requestedAt) {
        open.put(job, requestedAt);
    }

    void closed(Job job) {
        open.remove(job);
    }

    void count(String outcome) {
        registry.counter("reanchor.worker.requests", "outcome", outcome).increment();
    }

    void solved(String solver, Duration took) {
        Timer.builder("reanchor.worker.solve")
                .description("The time to solve a request and check the plan")
                .tag("solver", solver)
                .serviceLevelObjectives(BUCKETS)
                .register(registry)
                .record(took);
    }

    private static double ageSeconds(Collection<Instant> times) {
        return times.stream()
                .min(Comparator.naturalOrder())
                .map(oldest ->
                        Math.max(0, Duration.between(oldest, Instant.now()).toMillis() / 1_000.0))
                .orElse(0.0);
    }
}

package io.reanchor.stream.topology;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.stream.internal.LagGauges;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The meters of one task's regions. Its gauges go when the task does, so that only one process reports a region. */
final class RegionMeters implements AutoCloseable {
    private final MeterRegistry registry;
    private final LagGauges lag;
    private final Map<String, Readings> byRegion = new HashMap<>();
    private final List<Meter> gauges = new ArrayList<>();

    /** Written by the stream thread, read by whoever scrapes. NaN while unknown. */
    private static final class Readings {
        volatile @Nullable QosWindow window;

        volatile double solvingSinceMillis = Double.NaN;
    }

    RegionMeters(MeterRegistry registry, LagGauges lag) {
        this.lag = lag;
        this.registry = registry;
    }

    void window(QosWindow window) {
        String region = window.getRegion();
        readings(region).window = window;
        registry.counter("reanchor.windows", "region", region).increment();
        registry.counter("reanchor.events", "region", region).increment((double) window.getEvents());
        registry.counter("reanchor.over.budget.seconds", "region", region).increment(window.getSecondsOverBudget());
        registry.counter("reanchor.sessions.moved", "region", region).increment(window.getSessionsMoved());
        registry.counter("reanchor.reanchorings", "region", region).increment(window.getReanchorings());
        registry.counter("reanchor.reanchorings.shown", "region", region).increment(window.getReanchoringsShown());
        registry.counter("reanchor.interruptions", "region", region).increment(window.getInterruptions());
        registry.counter("reanchor.corrections", "region", region).increment(window.getCorrections());
        registry.counter("reanchor.late.events", "region", region).increment((double) window.getLateEvents());
        registry.counter("reanchor.ignored.events", "region", region).increment((double) window.getIgnoredEvents());
    }

    void planUpdate(PlanUpdate update) {
        registry.counter(
                        "reanchor.plans",
                        "region",
                        update.getRegion(),
                        "state",
                        update.getState().name())
                .increment();
    }

    void progress(String region, long watermarkMillis, OptionalLong solvingSince) {
        Readings readings = readings(region);
        lag.set(region, watermarkMillis);
        readings.solvingSinceMillis = solvingSince.isPresent() ? (double) solvingSince.getAsLong() : Double.NaN;
    }

    private Readings readings(String region) {
        return byRegion.computeIfAbsent(region, name -> {
            Readings readings = new Readings();
            windowGauge("violations", "L_t at the last window's end", name, readings, QosWindow::getViolations);
            windowGauge("theta", "The most violations tolerated", name, readings, QosWindow::getTheta);
            windowGauge("sessions", "Open sessions", name, readings, QosWindow::getSessions);
            windowGauge("unserved", "Sessions that a plan rejected", name, readings, QosWindow::getUnserved);
            gauge("request.age.seconds", "How long the open request has been with a solver", name, () -> {
                double age = secondsSince(readings.solvingSinceMillis);
                return Double.isNaN(age) ? 0.0 : age;
            });
            return readings;
        });
    }

    private double secondsSince(double millis) {
        return (registry.config().clock().wallTime() - millis) / 1_000;
    }

    private void windowGauge(
            String name, String description, String region, Readings readings, ToIntFunction<QosWindow> field) {
        gauge(name, description, region, () -> {
            QosWindow window = readings.window;
            return window == null ? Double.NaN : (double) field.applyAsInt(window);
        });
    }

    private void gauge(String name, String description, String region, Supplier<Number> value) {
        gauges.add(Gauge.builder("reanchor." + name, value)
                .description(description)
                .tag("region", region)
                .register(registry));
    }

    @Override
    public void close() {
        gauges.forEach(registry::remove);
        byRegion.keySet().forEach(lag::release);
    }
}

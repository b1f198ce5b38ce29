package io.reanchor.stream.internal;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.stream.order.Timeline;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How far each region's clock is behind. A gauge outlives its task, because losing the brokers ends the tasks too, and
 * that is when the gauge is needed. It goes once the process is well again without the region.
 */
public final class LagGauges {
    private final MeterRegistry registry;
    private final Map<String, Reading> byRegion = new HashMap<>();

    private static final class Reading {
        volatile double watermarkMillis = Double.NaN;

        @Nullable
        Meter gauge;

        boolean owned;
    }

    LagGauges(MeterRegistry registry) {
        this.registry = registry;
    }

    public synchronized void set(String region, long watermarkMillis) {
        Reading reading = byRegion.computeIfAbsent(region, this::register);
        reading.watermarkMillis = watermarkMillis == Timeline.NO_TIME ? Double.NaN : (double) watermarkMillis;
        reading.owned = true;
    }

    private Reading register(String region) {
        Reading reading = new Reading();
        reading.gauge = Gauge.builder(
                        "reanchor.watermark.lag.seconds",
                        () -> (registry.config().clock().wallTime() - reading.watermarkMillis) / 1_000)
                .description("How far event time is behind the wall clock")
                .tag("region", region)
                .register(registry);
        return reading;
    }

    /** The region's task has ended. */
    public synchronized void release(String region) {
        Reading reading = byRegion.get(region);
        if (reading != null) {
            reading.owned = false;
        }
    }

    public synchronized boolean anyReleased() {
        return byRegion.values().stream().anyMatch(reading -> !reading.owned);
    }

    public synchronized void dropReleased() {
        byRegion.values().stream()
                .filter(reading -> !reading.owned)
                .forEach(reading -> registry.remove(requireNonNull(reading.gauge)));
        byRegion.values().removeIf(reading -> !reading.owned);
    }
}

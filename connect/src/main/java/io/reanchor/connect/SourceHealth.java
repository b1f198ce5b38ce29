package io.reanchor.connect;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.avro.Notice;
import io.reanchor.avro.NoticeKind;
import io.reanchor.schemas.Topics;
import java.time.Clock;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a source's troubles known three ways, since each may be the one that is down: as metrics, in the log, and to the console. */
final class SourceHealth {
    /** The console forgets a trouble that is not repeated. */
    private static final long REPEAT_MILLIS = 60_000;

    private final Logger log = LoggerFactory.getLogger(SourceHealth.class);
    private final String connector;
    private final String source;
    private final Clock clock;
    private final Map<NoticeKind, List<String>> troubles = new ConcurrentHashMap<>();
    private final Map<NoticeKind, Notice> sent = new EnumMap<>(NoticeKind.class);

    SourceHealth(String connector, String source, MeterRegistry meters, Clock clock) {
        this.connector = connector;
        this.source = source;
        this.clock = clock;
        gauge(
                meters,
                "source.up",
                "Whether the source's last poll worked",
                () -> troubles.containsKey(NoticeKind.source_failing) ? 1 - count(NoticeKind.source_failing) : 0);
        gauge(
                meters,
                "stale.probes",
                "Links and sites whose probes have stopped",
                () -> count(NoticeKind.stale_probes));
        gauge(meters, "unmatched", "Names from the source that are in no network", () -> count(NoticeKind.unmatched));
    }

    private void gauge(MeterRegistry meters, String name, String description, Supplier<Number> value) {
        Gauge.builder("reanchor.connect." + name, value)
                .description(description)
                .tag("source", source)
                .register(meters);
    }

    private int count(NoticeKind kind) {
        return troubles.getOrDefault(kind, List.of()).size();
    }

    void polled(Findings findings, @Nullable String failure) {
        failed(failure);
        set(NoticeKind.stale_probes, List.copyOf(findings.stale()));
        set(NoticeKind.unmatched, List.copyOf(findings.unmatched()));
    }

    void failed(@Nullable String failure) {
        if (failure == null && count(NoticeKind.source_failing) > 0) {
            log.info("{} works again", source);
        }
        set(NoticeKind.source_failing, failure == null ? List.of() : List.of(failure));
    }

    private void set(NoticeKind kind, List<String> now) {
        Set<String> before = Set.copyOf(Objects.requireNonNullElse(troubles.put(kind, now), List.of()));
        now.stream()
                .filter(trouble -> !before.contains(trouble))
                .limit(10)
                .forEach(trouble -> log.warn("{}: {}", source, trouble));
    }

    void tellConsole(Outbox outbox) {
        Instant now = clock.instant();
        troubles.forEach((kind, cases) -> {
            Notice last = sent.get(kind);
            if (last == null
                    || last.getCount() != cases.size()
                    || (!cases.isEmpty() && now.isAfter(last.getRecordedAt().plusMillis(REPEAT_MILLIS)))) {
                Notice notice = new Notice(
                        now,
                        kind,
                        connector + "/" + source,
                        0,
                        (long) cases.size(),
                        source + ": " + (cases.isEmpty() ? "All is well." : cases.get(0)));
                outbox.add(Topics.NOTICES, kind.name(), notice);
                sent.put(kind, notice);
            }
        });
        outbox.commit();
    }
}

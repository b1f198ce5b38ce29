package io.reanchor.stream.topology;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.reanchor.avro.Notice;
import io.reanchor.avro.NoticeKind;
import io.reanchor.schemas.Topics;
import io.reanchor.stream.internal.Host;
import java.time.Instant;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts what a task has to say of its input, logs it, and sends it to {@code notices}, each kind at most every few seconds. */
final class Notices {
    private static final Logger LOG = LoggerFactory.getLogger(Notices.class);
    private static final long INTERVAL_MILLIS = 5_000;

    private final ProcessorIo io;
    private final Host host;
    private final String source;
    private final int partition;
    private final Map<NoticeKind, Counter> counters = new EnumMap<>(NoticeKind.class);
    private final Map<NoticeKind, Notice> unsent = new EnumMap<>(NoticeKind.class);
    private final Map<NoticeKind, Long> sentMillis = new EnumMap<>(NoticeKind.class);

    Notices(ProcessorIo io, Host host, String source, int partition) {
        this.io = io;
        this.host = host;
        this.source = source;
        this.partition = partition;
        // An alert on an increase needs the counter at 0 first.
        EnumSet.complementOf(EnumSet.of(NoticeKind.unknown, NoticeKind.unlocated_sessions))
                .forEach(kind -> counters.put(
                        kind,
                        Counter.builder("reanchor.notices")
                                .description("Input that was lost, ignored or corrected")
                                .tag("kind", kind.name())
                                .register(host.meters())));
    }

    /** One more case. */
    void add(NoticeKind kind, String detail) {
        requireNonNull(counters.get(kind)).increment();
        Notice earlier = unsent.get(kind);
        set(kind, earlier == null ? 1 : earlier.getCount() + 1, detail);
    }

    /** Replaces whatever of this kind is still unsent. */
    void set(NoticeKind kind, long count, String detail) {
        unsent.put(kind, new Notice(Instant.ofEpochMilli(io.wallMillis()), kind, source, partition, count, detail));
    }

    void settingsChanged(List<String> changes) {
        if (!changes.isEmpty()) {
            add(
                    NoticeKind.settings_changed,
                    "A stream-app with other settings has taken over, and changed " + String.join(", ", changes)
                            + ". If that was not meant, give all stream-apps the same options.");
        }
    }

    /** Call it a few times a second. */
    void send() {
        for (Notice loss; (loss = host.losses().poll()) != null; ) {
            requireNonNull(counters.get(loss.getKind())).increment((double) loss.getCount());
            send(loss);
        }
        long now = io.wallMillis();
        for (Iterator<Notice> notices = unsent.values().iterator(); notices.hasNext(); ) {
            Notice notice = notices.next();
            if (host.stop().raised()
                    || now >= sentMillis.getOrDefault(notice.getKind(), -INTERVAL_MILLIS) + INTERVAL_MILLIS) {
                sentMillis.put(notice.getKind(), now);
                send(notice);
                notices.remove();
            }
        }
    }

    private void send(Notice notice) {
        io.send(Topics.NOTICES, notice.getKind().name(), notice);
        if (notice.getKind() == NoticeKind.deleted_unread || notice.getKind() == NoticeKind.settings_changed) {
            LOG.warn("{}", notice.getDetail());
        }
    }
}

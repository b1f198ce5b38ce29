package io.reanchor.console.internal;

import io.reanchor.avro.Notice;
import io.reanchor.avro.NoticeKind;
import io.reanchor.console.view.Json;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What the stream-app and the connectors have said of their input in the last day, summed by kind. Safe to share between threads. */
public final class NoticeLog {
    private static final Duration SHOWN = Duration.ofDays(1);

    /** A connector repeats these each minute while they last, so an old one is that of a connector that has gone. */
    private static final Set<NoticeKind> REPEATED =
            EnumSet.of(NoticeKind.source_failing, NoticeKind.stale_probes, NoticeKind.unmatched);

    private static final Duration UNREPEATED = Duration.ofMinutes(10);

    /** By kind and hour, so that a steady fault takes little room. */
    private final Map<NoticeKind, NavigableMap<Instant, Line>> byHour = new EnumMap<>(NoticeKind.class);

    /** For the kinds that count what is so now: the newest from each source and partition. */
    private final Map<NoticeKind, Map<String, Line>> standing = new EnumMap<>(NoticeKind.class);

    /** A kind's count, with its latest case. */
    public record Line(String kind, long count, Instant latestAt, String detail) {
        Line plus(Line other) {
            Line latest = other.latestAt.isBefore(latestAt) ? this : other;
            return new Line(kind, count + other.count, latest.latestAt, latest.detail);
        }
    }

    public synchronized void take(Notice notice) {
        Line line =
                new Line(Json.word(notice.getKind()), notice.getCount(), notice.getRecordedAt(), notice.getDetail());
        if (notice.getKind() == NoticeKind.unlocated_sessions || REPEATED.contains(notice.getKind())) {
            standing.computeIfAbsent(notice.getKind(), kind -> new TreeMap<>())
                    .put(notice.getSource() + "/" + notice.getPartition(), line);
            return;
        }
        NavigableMap<Instant, Line> hours = byHour.computeIfAbsent(notice.getKind(), kind -> new TreeMap<>());
        hours.merge(line.latestAt().truncatedTo(ChronoUnit.HOURS), line, Line::plus);
        hours.headMap(hours.lastKey().minus(SHOWN)).clear();
    }

    /** Only the kinds that have a case. */
    public synchronized List<Line> lines(Instant now) {
        Instant since = now.minus(SHOWN).truncatedTo(ChronoUnit.HOURS);
        return Stream.concat(
                        byHour.values().stream()
                                .map(hours -> hours.tailMap(since).values()),
                        standing.entrySet().stream()
                                .map(kind -> kind.getValue().values().stream()
                                        .filter(line -> line.count() > 0
                                                && (!REPEATED.contains(kind.getKey())
                                                        || line.latestAt().isAfter(now.minus(UNREPEATED))))
                                        .toList()))
                .flatMap(lines -> lines.stream().reduce(Line::plus).stream())
                .filter(line -> line.count() > 0)
                .toList();
    }
}

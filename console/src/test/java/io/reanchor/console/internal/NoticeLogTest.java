package io.reanchor.console.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.avro.Notice;
import io.reanchor.avro.NoticeKind;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class NoticeLogTest {
    private static final Instant NOON = Instant.parse("2026-01-05T12:00:00Z");

    private static Notice notice(NoticeKind kind, int hoursAgo, int partition, long count) {
        return new Notice(
                NOON.minus(Duration.ofHours(hoursAgo)), kind, "device-events", partition, count, hoursAgo + " h ago");
    }

    @Test
    void casesAddUpOverADayAndUnlocatedSessionsCountAsTheyStand() {
        NoticeLog log = new NoticeLog();
        log.take(notice(NoticeKind.fast_clock, 30, 0, 100));
        log.take(notice(NoticeKind.fast_clock, 1, 0, 2));
        log.take(notice(NoticeKind.fast_clock, 5, 1, 3));
        log.take(notice(NoticeKind.expired_session, 26, 0, 1));
        log.take(notice(NoticeKind.unlocated_sessions, 50, 0, 4));
        log.take(notice(NoticeKind.unlocated_sessions, 3, 1, 9));
        log.take(notice(NoticeKind.unlocated_sessions, 2, 1, 1));

        assertThat(log.lines(NOON))
                .extracting(NoticeLog.Line::kind, NoticeLog.Line::count, NoticeLog.Line::detail)
                .containsExactly(tuple("fast-clock", 5L, "1 h ago"), tuple("unlocated-sessions", 5L, "2 h ago"));
    }

    @Test
    void aConnectorsTroubleShowsUntilItEndsOrIsNoLongerRepeated() {
        NoticeLog troubles = new NoticeLog();
        troubles.take(new Notice(Instant.EPOCH, NoticeKind.source_failing, "connect/prometheus", 0, 1L, "down"));
        troubles.take(new Notice(Instant.EPOCH, NoticeKind.source_failing, "connect/open5gs", 0, 1L, "down"));
        troubles.take(
                new Notice(Instant.ofEpochSecond(5), NoticeKind.source_failing, "connect/open5gs", 0, 0L, "well"));

        assertThat(troubles.lines(Instant.ofEpochSecond(599)))
                .containsExactly(new NoticeLog.Line("source-failing", 1, Instant.EPOCH, "down"));
        assertThat(troubles.lines(Instant.ofEpochSecond(600))).isEmpty();
    }
}

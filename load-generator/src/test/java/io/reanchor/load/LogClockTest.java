package io.reanchor.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.Event;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogClockTest {
    private static final long START = Instant.parse("2026-01-05T08:00:00Z").toEpochMilli();
    private static final long HOUR = 3_600_000;
    private static final long DAY = 24 * HOUR;

    private record Played(long first, long last, List<Long> outliers, List<Long> watermarks) {}

    /** Times are given, and returned, as offsets from the start. */
    private static Played play(List<Long> offsets) {
        LogClock clock = new LogClock(offsets.stream()
                .map(at -> new Event.Moved(START + at, "d", "c"))
                .iterator());
        List<Long> outliers = new ArrayList<>();
        List<Long> watermarks = new ArrayList<>();
        clock.forEachRemaining(tick -> {
            if (tick.outlier()) {
                outliers.add(tick.event().timeMillis() - START);
            }
            if (tick.watermarkMillis() != LogClock.NO_WATERMARK) {
                watermarks.add(tick.watermarkMillis() - START);
            }
        });
        return new Played(clock.firstMillis() - START, clock.lastMillis() - START, outliers, watermarks);
    }

    private static List<Long> everySecond(long from, int count) {
        return LongStream.range(0, count)
                .mapToObj(i -> from + 1_000 * i)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    @Test
    void theWatermarkIsTheNewestTimeFlooredAndIsSentOnlyWhenItRises() {
        assertThat(play(List.of(1_200L, 1_900L, 300L, 4_000L, 2_500L)))
                .isEqualTo(new Played(300, 4_000, List.of(), List.of(1_000L, 4_000L)));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 25, 49, 50})
    void aLoneEventFarAheadMovesNothingWhereverItStands(int line) {
        for (long wrong : new long[] {DAY, 30 * DAY, 9_000 * DAY}) {
            List<Long> log = everySecond(0, 50);
            log.add(line, wrong);

            assertThat(play(log)).isEqualTo(new Played(0, 49_000, List.of(wrong), everySecond(0, 50)));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 25, 50})
    void anEventFrom1970IsMerelyLate(int line) {
        List<Long> log = everySecond(0, 50);
        log.add(line, -START);

        assertThat(play(log)).isEqualTo(new Played(0, 49_000, List.of(), everySecond(0, 50)));
    }

    @Test
    void aFewWrongDatesInARowAreAllOutliers() {
        List<Long> log = everySecond(0, 50);
        log.addAll(20, everySecond(HOUR, 3));

        assertThat(play(log).outliers()).isEqualTo(everySecond(HOUR, 3));
    }

    @Test
    void aRealGapIsPlayedEvenIfAStragglerFollowsIt() {
        List<Long> log = everySecond(0, 30);
        log.addAll(List.of(20 * DAY, 29_500L, 20 * DAY + 1_000));

        assertThat(play(log).outliers()).isEmpty();
        assertThat(play(log).last()).isEqualTo(20 * DAY + 1_000);
    }

    @Test
    void aLastEventSomeHoursOnIsReal() {
        List<Long> log = everySecond(0, 30);
        log.add(3 * HOUR);

        assertThat(play(log).last()).isEqualTo(3 * HOUR);
    }

    @Test
    void aGapOfOverAYearIsNeverReal() {
        List<Long> log = everySecond(0, 30);
        log.addAll(everySecond(400 * DAY, 20));

        assertThat(play(log).last()).isEqualTo(29_000);
        assertThat(play(log).outliers()).hasSize(20);
    }

    @Property(seed = "1", tries = 200)
    void aSortedLogWithGapsOfHoursHasNoOutlier(
            @ForAll @Size(min = 1, max = 60) List<@LongRange(max = 12 * HOUR) Long> gaps) {
        List<Long> log = new ArrayList<>();
        gaps.forEach(gap -> log.add(log.isEmpty() ? gap : log.get(log.size() - 1) + gap));

        Played played = play(log);

        assertThat(played.outliers()).isEmpty();
        assertThat(played.first()).isEqualTo(log.get(0));
        assertThat(played.last()).isEqualTo(log.get(log.size() - 1));
    }
}

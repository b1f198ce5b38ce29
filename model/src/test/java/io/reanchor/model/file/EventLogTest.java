package io.reanchor.model.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventLogTest {
    private static final long EIGHT = Instant.parse("2026-01-05T08:00:00Z").toEpochMilli();

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private List<LogLine> read(String text) throws IOException {
        List<LogLine> lines = new ArrayList<>();
        try (EventLog log =
                EventLog.open(new TextInput(Files.writeString(folder.resolve("log"), text), null, warnings::add))) {
            log.forEachRemaining(lines::add);
        }
        return lines;
    }

    @Test
    void eachEventIsWrittenAsItWasRead() {
        assertThat(Samples.LOG.lines().map(EventJson::parse).map(EventJson::format))
                .containsExactlyElementsOf(Samples.LOG.lines().toList());
    }

    @Test
    void aBadLineKeepsItsNumberAndTextAndTheReadingGoesOn() throws IOException {
        List<LogLine> lines = read("\n{\"time\": 17\n" + "x".repeat(Limits.LINE_CHARS + 1) + "\n" + Samples.LOG);

        assertThat(lines).extracting(LogLine::number).containsExactly(2L, 3L, 4L, 5L, 6L);
        assertThat(((LogLine.Bad) lines.get(0)).text()).isEqualTo("{\"time\": 17");
        assertThat(((LogLine.Bad) lines.get(1)).reason()).contains("longer than the limit");
        assertThat(lines.get(3)).isEqualTo(new LogLine.Good(5, new Event.Moved(EIGHT + 41_250, "Zoë", "008")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "mbps": 10  | "mbps": -1   | mbps must be at least 0, not '-1'
            "Zoë"       | " "          | device is blank
            "opened"    | "open"       | type must be opened, moved or closed, not 'open'
            01-05       | 02-30        | time must be like
            2026        | 1969         | time must be in the years 1970 to 9999
            00Z         | 00           | time has no zone
            "cpu": 0.05 | "cpu": 1e400 | cpu must be at most 1000000
            "cell"      | "instance"   | Did you mean 'instances'?
            """)
    void anInvalidEventIsRefusedWithItsReason(String right, String wrong, String reason) {
        String line = Samples.LOG.lines().findFirst().orElseThrow().replace(right, wrong);

        assertThatThrownBy(() -> EventJson.parse(line))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aLogWithNoZonesIsReadAsUtcWithOneWarning() throws IOException {
        assertThat(read(Samples.LOG.replace("Z\"", "\""))).isEqualTo(read(Samples.LOG));
        assertThat(warnings).singleElement().asString().contains("line 1", "read as UTC");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1767600000.25",
                "1767600000250",
                "1767600000250000",
                "1767600000250999999",
                "1.76760000025E9",
                "2026-01-05T09:00:00.25+01:00",
                "2026-01-05 03:00:00,250-0500",
                "2026/1/5 8:00:00.250 AM UTC",
                "20260105T080000.25z",
                "2026-01-05 08:00:00.250999999"
            })
    void everySpellingOfATimeIsTheSameMillisecond(String text) {
        assertThat(Times.parse(text, () -> ZoneOffset.UTC)).isEqualTo(EIGHT + 250);
    }

    @Property(seed = "1")
    void timesAreWrittenAsTheJdkWritesThem(@ForAll @LongRange(max = Times.LATEST) long millis) {
        assertThat(Times.format(millis)).isEqualTo(Instant.ofEpochMilli(millis).toString());
        assertThat(Times.parse(Times.format(millis), () -> ZoneOffset.MAX)).isEqualTo(millis);
    }
}

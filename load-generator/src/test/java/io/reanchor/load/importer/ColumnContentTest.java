package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.model.Cell;
import io.reanchor.model.Position;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a table's names leave open is told by its values, or refused with advice that works. */
class ColumnContentTest {
    private static final String ROAD = "id,x,y\nwest,0,0\neast,2000,0\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tracked_at | 2026-01-05T08:00:00Z | 2026-01-05T08:01:00Z
            Zeit       | 05.01.2026 08:00     | 05.01.2026 08:01
            wanneer    | 1767600000           | 1767600060
            Tag;Uhr    | 2026-01-05;08:00:00  | 2026-01-05;08:01:00
            date;Uhr   | 2026-01-05;08:00:00  | 2026-01-05;08:01:00
            """)
    void theOnlyColumnOfTimesIsTheTime(String name, String first, String second) {
        Imported imported = Imported.of(
                folder, ROAD, "user_id;%s;speed;x;y\na;%s;3;0;0\na;%s;4;2000;0\n".formatted(name, first, second));

        assertThat(imported.story()).containsExactly("08:00 a opened west", "08:01 a moved east");
        assertThat(imported.assumed()).contains("so it is the time (--columns time=NAME)");
    }

    @Test
    void ofTwoColumnsOfTimesNeitherIsGuessed() {
        String trace = "user,sent,received,x,y\na,1767600000,1767600005,0,0\n";

        assertThatThrownBy(() -> Imported.of(folder, ROAD, trace))
                .hasMessageContainingAll(
                        "found device=user, x=x, y=y, but no column for the time.",
                        "Several hold times: 'sent', 'received'")
                .hasMessageEndingWith("Give --columns time=NAME.");
        assertThat(Imported.of(folder, ROAD, trace, Imported.columns("time=received"))
                        .story())
                .containsExactly("08:00:05 a opened west");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            geom     | POINT (2.15 41.41)             | 41.41 | 2.15
            geom     | SRID=4326;POINT Z(2.15 41.41 9) | 41.41 | 2.15
            where    | 41.41, 2.15                    | 41.41 | 2.15
            where    | (41.41, 2.15)                  | 41.41 | 2.15
            where    | [2.15, 41.41]                  | 41.41 | 2.15
            lon/lat  | 2.15 41.41                     | 41.41 | 2.15
            where    | -122.41,37.77                  | 37.77 | -122.41
            geom     | POINT(37.77 -122.41)           | 37.77 | -122.41
            """)
    void aPositionMayBeInOneColumn(String name, String value, double lat, double lon) {
        Imported imported =
                Imported.of(folder, "cell,\"%s\"\nc,\"%s\"\n".formatted(name, value), "device,time,cell\nd,0,c\n");

        assertThat(imported.report().network().cells())
                .extracting(Cell::position)
                .containsExactly(new Position.Geographic(lat, lon));
    }

    @Test
    void theLineOfATripIsSpreadFromItsStartToItsEnd() {
        String trace =
                "user_id;started_at;finished_at;geom\na;2026-01-05T08:00Z;2026-01-05T09:00Z;LINESTRING (1900 0, 200 0, 2000 0)\n";

        assertThat(Imported.of(folder, ROAD, trace).story())
                .containsExactly(
                        "08:00 a opened east", "08:30 a moved west", "09:00 a moved east", "09:00:00.001 a closed");
    }

    @ParameterizedTest
    @CsvSource({"1970-01-01 00:00:00.000,1970-01-01 00:02:00.000", "0 days 00:00:00,0 days 00:02:00"})
    void elapsedTimesCountFromTheStart(String first, String second) {
        Imported imported = Imported.of(
                folder, ROAD, "track_id,x,y,time\n1,0,0,%1$s\n1,2000,0,%2$s\n2,0,0,%2$s\n".formatted(first, second));

        assertThat(imported.story())
                .containsExactly("08:00 1 opened west", "08:02 1 moved east", "08:02 2 opened west");
        assertThat(imported.events().get(0).timeMillis())
                .isEqualTo(Reading.DEFAULT.start().toEpochMilli());
        assertThat(imported.warnings()).isEmpty();
    }

    @Test
    void aFewDatesIn1970AreAReceiversFault() {
        Imported imported = Imported.of(
                folder, Imported.CELLS, Imported.TRACE.replaceFirst("\n", "\n01,1970-01-01T00:00:09Z,41.42,2.15\n"));

        assertThat(imported.story()).isEqualTo(Imported.STORY);
        assertThat(imported.report().dropped()).singleElement().asString().contains("before 1973");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            , | 12,500.5 | 1,767,600,060 | 12500.5
            , | 12,500   | 1767600060    | 12500
            ; | 12.500,5 | 1.767.600.060 | 12500.5
            ; | 12 500,5 | 1 767 600 060 | 12500.5
            ; | 12'500.5 | 1'767'600'060 | 12500.5
            ; | 12,500   | 1767600060    | 12.5
            """)
    void numbersMayGroupTheirThousands(String separator, String x, String time, double metres) {
        Imported imported = Imported.of(
                folder,
                "id|x|y\nc|\"%s\"|0\n".replace("|", separator).formatted(x),
                "device|time|cell\nd|\"%s\"|c\n".replace("|", separator).formatted(time));

        assertThat(imported.report().network().cells())
                .extracting(Cell::position)
                .containsExactly(new Position.Planar(metres, 0));
        assertThat(imported.story()).containsExactly("08:01 d opened c");
        assertThat(imported.warnings()).hasSize(x.equals("12,500") ? 1 : 0);
    }

    @Property(seed = "1", tries = 200)
    void aNumberReadsTheSameInEveryLocale(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double value = (double) random.nextLong(-(1L << 40), 1L << 40) / (1L << random.nextInt(40));
        for (Locale locale : List.of(Locale.US, Locale.GERMANY, Locale.FRANCE, Locale.forLanguageTag("de-CH"))) {
            String text = String.format(locale, "%,.2f", value);

            assertThat(Numbers.of(List.of(text), ';', (given, read) -> {}).parse(text, false))
                    .isEqualTo(Double.parseDouble(String.format(Locale.ROOT, "%.2f", value)));
        }
    }
}

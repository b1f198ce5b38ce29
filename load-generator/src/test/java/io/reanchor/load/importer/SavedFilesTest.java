package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.load.scenario.Scenario;
import io.reanchor.model.BadInputException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tables as people save them read like clean ones, or fail with the cause. */
class SavedFilesTest {
    private static final Pattern TIME = Pattern.compile("2026-01-05T(\\S{8})Z");

    @TempDir
    Path folder;

    private static Named<UnaryOperator<String>> way(String name, UnaryOperator<String> change) {
        return Named.of(name, change);
    }

    private static UnaryOperator<String> epoch(String zeros) {
        return text -> TIME.matcher(text)
                .replaceAll(time -> Instant.parse(time.group()).getEpochSecond() + zeros);
    }

    private static String header(String text, UnaryOperator<String> change) {
        return change.apply(text.substring(0, text.indexOf('\n'))) + text.substring(text.indexOf('\n'));
    }

    static Stream<Named<UnaryOperator<String>>> ways() {
        return Stream.of(
                way("a mark and CRLF", text -> "\uFEFF" + text.replace("\n", "\r\n")),
                way(
                        "semicolons with decimal commas",
                        text -> text.replace(',', ';').replace('.', ',')),
                way("quoted decimal commas", text -> text.replaceAll("(\\d+)\\.(\\d+)", "\"$1,$2\"")),
                way("tabs", text -> text.replace(',', '\t')),
                way("runs of spaces", text -> text.replace(",", "   ")),
                way("spaces around values", text -> text.replace(",", " ,\u00a0")),
                way(
                        "capitals and units",
                        text -> header(
                                text,
                                names -> names.replace("lat", "Latitude (deg)").toUpperCase(Locale.ROOT))),
                way("a commented header", text -> "# " + text),
                way(
                        "titles and empty rows",
                        text -> "Cell lat and lon by time\nExported: today,,\n\n" + text.replace("\n", "\n,,\n\n")),
                way(
                        "a note over two lines",
                        text -> header(text.replace("2.15\n", "2.15,\"a, \"\"b\"\"\nc\"\n"), names -> names + ",note")),
                way("seconds", epoch("")),
                way("milliseconds", epoch("000")),
                way("nanoseconds", epoch("000000000")),
                way("offsets", text -> text.replace("T08", " 10").replace("Z,", "+02:00,")),
                way("month names", text -> TIME.matcher(text).replaceAll("5 Jan 2026 $1 GMT")),
                way("dotted dates", text -> TIME.matcher(text).replaceAll("05.01.2026 $1")),
                way(
                        "digits alone",
                        text -> TIME.matcher(text)
                                .replaceAll(time -> "20260105" + time.group(1).replace(":", ""))),
                way(
                        "a column for the date",
                        text -> TIME.matcher(text).replaceAll("2026-01-05,$1").replace(",time", ",date,time")));
    }

    @ParameterizedTest
    @MethodSource("ways")
    void aTableReadsLikeTheCleanOne(UnaryOperator<String> saved) {
        Imported clean = Imported.of(folder, Imported.CELLS, Imported.TRACE);

        Imported other = Imported.of(folder, saved.apply(Imported.CELLS), saved.apply(Imported.TRACE));

        assertThat(other.story()).isEqualTo(Imported.STORY);
        assertThat(other.events()).isEqualTo(clean.events());
        assertThat(other.report().network()).isEqualTo(clean.report().network());
        assertThat(other.report().dropped()).isEmpty();
    }

    @Test
    void datesThatFitEitherOrderNeedTheFlagUnlessALaterRowTells() {
        String trace = TIME.matcher(Imported.TRACE).replaceAll("01/05/2026 $1");
        Reading monthFirst = new Reading(Map.of(), null, null, Reading.DateOrder.MDY, null, Scenario.START);

        assertThatThrownBy(() -> Imported.of(folder, Imported.CELLS, trace)).hasMessageContaining("--date-order");
        assertThat(Imported.of(folder, Imported.CELLS, trace, monthFirst)
                        .events()
                        .get(0)
                        .timeMillis())
                .isEqualTo(Imported.of(folder, Imported.CELLS, trace + "01,01/13/2026 08:00,41.4,2.15")
                        .events()
                        .get(0)
                        .timeMillis())
                .isEqualTo(Instant.parse("2026-01-05T08:00:00Z").toEpochMilli());
    }

    @ParameterizedTest
    @CsvSource({"99/99/9999", "00/13/2026", "45/01/2026"})
    void aDateThatFitsNeitherOrderSettlesNothing(String date) {
        String trace = TIME.matcher(Imported.TRACE).replaceAll("01/05/2026 $1") + "01," + date + " 08:00,41.4,2.15";

        assertThatThrownBy(() -> Imported.of(folder, Imported.CELLS, trace)).hasMessageContaining("--date-order");
    }

    @Test
    void aDateColumnThatGoesUnusedIsNamed() {
        String trace = "device,Date,time,lat,lon\nd,2026-01-05,080000,41.4,2.15\n";

        assertThat(Imported.of(folder, Imported.CELLS, trace).warnings())
                .singleElement()
                .asString()
                .contains("'Date' was not used");
    }

    @Test
    void chosenColumnsComeBeforeOthersWithUsualNames() {
        String cells = "id,x,y\nwest,0,0\neast,2000,0\n";
        String trace = "bus,time,from,to,lat,lon,e,n\nb,0,7,9,41.4,2.15,0,0\nb,60,7,9,41.4,2.15,2000,0\n";

        assertThat(Imported.of(folder, cells, trace, Imported.columns("time=time", "x=e", "y=n"))
                        .story())
                .containsExactly("08:00 b opened west", "08:01 b moved east");
    }

    @Test
    void timesWithNoZoneNameTheFlagThatGivesOne() {
        String trace = TIME.matcher(Imported.TRACE).replaceAll("2026-01-05 $1");
        Reading madrid = new Reading(Map.of(), null, ZoneId.of("Europe/Madrid"), null, null, Scenario.START);

        assertThat(Imported.of(folder, Imported.CELLS, trace).warnings())
                .singleElement()
                .asString()
                .contains("--zone");
        assertThat(Imported.of(folder, Imported.CELLS, trace, madrid).story()).startsWith("07:00 01 opened 007");
    }

    @Test
    void aSpreadsheetsSerialDatesNeedTheUnit() {
        String trace = "device,time,lat,lon\nd,46027.375,41.4,2.15\n";
        Reading days = new Reading(Map.of(), null, null, null, Reading.Unit.DAYS, Scenario.START);

        assertThatThrownBy(() -> Imported.of(folder, Imported.CELLS, trace)).hasMessageContaining("--time-unit days");
        assertThat(Imported.of(folder, Imported.CELLS, trace, days)
                        .events()
                        .get(0)
                        .timeMillis())
                .isEqualTo(Instant.parse("2026-01-05T09:00:00Z").toEpochMilli());
    }

    @Test
    void aSimulationsClockCountsInTheUnitOfItsHeader() {
        String trace = "device,time_ns,lat,lon\nd,60000000000,41.4,2.15\nd,120000000000,41.41,2.15\n";

        assertThat(Imported.of(folder, Imported.CELLS, trace).story())
                .containsExactly("08:01 d opened 007", "08:02 d moved 008");
    }

    @Test
    void unusualColumnsAreNamedOrNumbered() {
        String rows = Imported.TRACE.substring(Imported.TRACE.indexOf('\n') + 1);
        String german = "Wagen,Zeit,Breite,Länge\n" + rows;

        assertThatThrownBy(() -> Imported.of(folder, Imported.CELLS, german))
                .hasMessageContainingAll("'Breite'", "--columns");
        assertThat(Imported.of(
                                folder,
                                Imported.CELLS,
                                german,
                                Imported.columns("device=wagen", "time=Zeit", "lat=Breite", "lon=Länge"))
                        .story())
                .isEqualTo(Imported.of(
                                folder, Imported.CELLS, rows, Imported.columns("device=1", "time=2", "lat=3", "lon=4"))
                        .story())
                .isEqualTo(Imported.STORY);
        assertThatThrownBy(() -> Imported.of(folder, Imported.CELLS, Imported.TRACE, Imported.columns("device=imsi")))
                .hasMessageContaining("no table has such a column");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            device,time,lat,lon/d,1.7676E+09,41.4,2.15               | a spreadsheet has rounded its times
            imsi,time,lat,lon/2.0893E+14,1767600000,41.4,2.15        | a spreadsheet has rounded
            device,time,lat,lon/d,1767600000,41,4,2,15               | more fields than the header
            device,time,x,y/d,0,2.15,41.40/d,9,2.16,41.41            | --columns lon=x,lat=y
            who,time,lat,lon/a,5,41.4,2.15/b,5,41.4,2.15             | no column names the device
            device,time,cell/d,1767600000,007                        | --cells, or a network with --network
            device,time,lat,lon                                      | has no rows
            """)
    void whatWouldBeMisreadIsRefusedAndNothingIsWritten(String trace, String cause) {
        assertThatThrownBy(() -> Imported.of(folder, null, trace.replace('/', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
        assertThat(folder.toFile().list()).containsExactly("trace");
    }

    @Test
    void everyDroppedRowIsListedAndCostsNoOther() {
        Imported imported = Imported.of(folder, Imported.CELLS, Imported.TRACE.replaceFirst("\n", """

                ,2026-01-05T08:00:00Z,41.4,2.15
                "x,2026-01-05T08:00:00Z,41.4,2.15
                x,2026-01-05T08:00:00Z,0,0
                x,2099-01-05T08:00:00Z,41.4,2.15
                x,2026-01-05T08:00:00Z,2.15,41.4
                x,2026-01-05T08:00:01Z,0.0,0.0
                """));

        assertThat(imported.story()).isEqualTo(Imported.STORY);
        assertThat(imported.report().dropped().get(0))
                .startsWith("2 rows with the position 0/0")
                .endsWith("line 4");
        assertThat(folder.resolve("out/dropped.csv"))
                .content()
                .containsSubsequence(
                        ",2,a blank device id",
                        ",3,a quote",
                        ",4,the position",
                        ",5,a time over a year",
                        ",6,a position over",
                        ",7,");
    }
}

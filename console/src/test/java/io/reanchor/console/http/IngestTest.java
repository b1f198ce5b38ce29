package io.reanchor.console.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.console.Records;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.ingest.ServiceTable;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.file.EventJson;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IngestTest {
    private static final long EIGHT = Records.START.toEpochMilli();
    private static final String SUPI = "imsi-208950000000031";
    private static final String AMF = """
            {"notifyCorrelationId": "1", "reportList": [{"type": "LOCATION_REPORT", "state": {"active": true},
              "timeStamp": "2026-01-05T09:00:00+01:00", "supi": "imsi-208950000000031",
              "location": {"nrLocation": {"tai": {"plmnId": {"mcc": "208", "mnc": "95"}, "tac": "a000"},
                "ncgi": {"plmnId": {"mcc": "208", "mnc": "95"}, "nrCellId": "000E00000"}}}}]}""";
    private static final String SMF = """
            {"notifId": "1", "eventNotifs": [{"event": "PDU_SES_EST", "timeStamp": "2026-01-05T08:00:00Z",
              "supi": "imsi-208950000000031", "pduSeId": 5, "dnn": "V2X.mnc095.mcc208.gprs", "snssai": {"sst": 2, "sd": "0000A1"}}]}""";

    private Desk desk = new Desk();

    @AfterEach
    @AfterProperty
    void close() {
        desk.close();
    }

    private void use(IngestRules rules) {
        desk.close();
        desk = new Desk(Listener.local(), rules);
    }

    private List<Event> events() {
        return desk.sent(Topics.DEVICE_EVENTS).stream()
                .map(DeviceEvents::toEvent)
                .toList();
    }

    @Test
    void aSessionOpensWithNoCellMovesWithItsDeviceAndCloses() {
        assertThat(desk.post("ingest/smf", SMF).status()).isEqualTo(204);
        desk.post("ingest/amf", AMF);
        desk.post("ingest/smf", SMF.replace("PDU_SES_EST", "PDU_SES_REL"));

        assertThat(events())
                .containsExactly(
                        new Event.Opened(
                                EIGHT, SUPI, SUPI + "-5", null, Demand.of("direct", 50_000, 10_000, 1_000_000)),
                        new Event.Moved(EIGHT, SUPI, "north"),
                        new Event.Closed(EIGHT, SUPI, SUPI + "-5"));
        assertThat(desk.producer.history()).allMatch(record -> record.key().equals(SUPI));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "2026-01-05T09:00:00+01:00" | 1767600000
            "2026-01-05T09:00:00+01:00" | 1767600000000
            "2026-01-05T09:00:00+01:00" | "3976588800"
            "imsi-208950000000031"      | "208950000000031"
            "imsi-208950000000031"      | 208950000000031
            "000E00000"                 | "14680064"
            "000E00000"                 | 14680064
            "state": {"active": true},  | "anyUe": true,
            """)
    void aRealCoresSpellingsMeanTheSame(String standard, String deviant) {
        desk.post("ingest/amf", AMF.replace(standard, deviant));

        assertThat(events()).containsExactly(new Event.Moved(EIGHT, SUPI, "north"));
    }

    @Test
    void aCellIsFoundByItsNcgiOrIdAndAnUnknownOneIsPassedOnByName() {
        desk.post(
                "ingest/amf",
                AMF.replace("\"208\"", "\"001\"").replace("\"95\"", "\"01\"").replace("000E00000", "0000000a1"));
        desk.post("ingest/amf", AMF.replace("000E00000", "000000010"));
        desk.post(
                "ingest/amf",
                AMF.replace("nrLocation", "eutraLocation")
                        .replace("ncgi", "ecgi")
                        .replace("nrCellId", "eutraCellId")
                        .replace("000E00000", "00ABCDE"));
        desk.post("ingest/amf", AMF.replace("\"95\"", "\"96\""));

        assertThat(desk.sent(Topics.DEVICE_EVENTS))
                .extracting(DeviceEvent::getCell)
                .containsExactly("south", "000000010", "lte", "208-96-000e00000");
    }

    @Test
    void theFirstMatchingServiceGivesTheDemandAndOtherReportsAreCounted(@TempDir Path folder) throws IOException {
        Path table = Files.writeString(folder.resolve("services.yaml"), """
                services:
                  - {dnn: v2x, sst: 2, sd: 0000a2, chain: direct, cpu: 1, mbps: 1, latencyUs: 1}
                  - {dnn: v2x, sst: 2.0, sd: 0000a1, chain: branched, cpu: "0.1", mbps: 50, latencyUs: 950}
                  - {dnn: v2x, chain: direct, cpu: 1, mbps: 1, latencyUs: 1}
                """);
        use(new IngestRules(ServiceTable.read(table), null));

        desk.post("ingest/smf", SMF);
        desk.post("ingest/smf", SMF.replace("0000A1", "161"));
        desk.post("ingest/smf", SMF.replace("V2X", "ims"));
        desk.post("ingest/amf", AMF.replace("LOCATION_REPORT", "TIMEZONE_REPORT"));

        Event opened =
                new Event.Opened(EIGHT, SUPI, SUPI + "-5", null, Demand.of("branched", 100_000, 50_000, 950_000));
        assertThat(events()).containsExactly(opened, opened);
        assertThat(desk.get("ingest").json().get("passedOver").toString())
                .isEqualTo(
                        "{\"a session whose DNN and slice match no service\":1,\"an AMF event other than LOCATION_REPORT\":1}");
    }

    @Test
    void aKeyedHashStandsInForTheSubscriberOnEveryRoute() {
        use(new IngestRules(ServiceTable.DEFAULT, "0123456789abcdef"));

        desk.post("ingest/smf", SMF);
        desk.post("ingest/amf", AMF);
        desk.post("ingest/events", EventJson.format(new Event.Closed(EIGHT, SUPI, SUPI + "-5")));

        // printf imsi-208950000000031 | openssl dgst -sha256 -hmac 0123456789abcdef
        assertThat(events()).extracting(Event::device).hasSize(3).containsOnly("ade2b7cfddbb4967e7ee75c755290372");
        assertThat(events().toString()).doesNotContain("208950000000031");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            amf | "000E00000"   | "xyz"      | /reportList/0/location/nrLocation/ncgi/nrCellId
            amf | +01:00        | ''         | /reportList/0/timeStamp
            amf | "supi"        | "pei"      | /reportList/0/supi
            smf | "pduSeId": 5  | "pduSeId": 256 | /eventNotifs/0/pduSeId
            smf | "eventNotifs" | "events"   | /eventNotifs
            smf | 2026-01-05    | 2026-13-05 | /eventNotifs/0/timeStamp
            """)
    void aMalformedNotificationGetsProblemDetailsThatPointAtTheFault(
            String route, String good, String bad, String pointer) {
        Desk.Reply reply = desk.post("ingest/" + route, (route.equals("amf") ? AMF : SMF).replace(good, bad));

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.type()).isEqualTo("application/problem+json");
        assertThat(reply.json().at("/invalidParams/0/param").asText()).isEqualTo(pointer);
        assertThat(events()).isEmpty();
    }

    @Test
    void ourEventsComeSinglyInListsOrInLinesAndOneBadOneStopsItsWholeBody() {
        String moved = EventJson.format(new Event.Moved(EIGHT, "d1", "north"));

        assertThat(desk.post("ingest/events", moved + "\n" + moved.replace("moved", "mvoed"))
                        .detail())
                .startsWith("/1 is not a valid event");
        assertThat(events()).isEmpty();
        desk.post("ingest/events", "\ufeff" + moved + "\r\n" + moved);
        desk.post("ingest/events", "[" + moved + "]");
        assertThat(events()).hasSize(3);
    }

    @Test
    void withoutKafkasAcknowledgementThereIsNoSuccess() {
        desk.producer.sendException = new TimeoutException("no broker");

        assertThat(desk.post("ingest/smf", SMF).status()).isEqualTo(503);
    }

    @Test
    void http2WorksWithoutTls() {
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_2).build();
        client.sendAsync(HttpRequest.newBuilder(desk.uri("access")).build(), HttpResponse.BodyHandlers.discarding())
                .join();

        HttpResponse<Void> response = client.sendAsync(
                        HttpRequest.newBuilder(desk.uri("ingest/amf"))
                                .header("Content-Type", "application/json")
                                .POST(HttpRequest.BodyPublishers.ofString(AMF))
                                .build(),
                        HttpResponse.BodyHandlers.discarding())
                .join();

        assertThat(response.version()).isEqualTo(HttpClient.Version.HTTP_2);
        assertThat(response.statusCode()).isEqualTo(204);
    }

    @Property(tries = 400, seed = "7")
    void aDamagedNotificationIsTakenOrRefusedButNeverBreaksTheServer(
            @ForAll boolean amf,
            @ForAll @IntRange(max = 999) int place,
            @ForAll @IntRange(max = 12) int length,
            @ForAll @IntRange(max = 9) int filler) {
        String body = amf ? AMF : SMF;
        int from = place % body.length();
        String damaged = body.substring(0, from)
                + List.of("", "null", "[]", "{}", "\"", "-1", "1e999", "99999999999999999999", "\0", "é")
                        .get(filler)
                + body.substring(Math.min(body.length(), from + length));

        assertThat(desk.post(amf ? "ingest/amf" : "ingest/smf", damaged).status())
                .isIn(204, 400);
    }
}

package io.reanchor.connect;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.connect.FakeServer.Answer;
import io.reanchor.model.Event;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubscriptionTest {
    private static final String AMF = "/namf-evts/v1/subscriptions";
    private static final String SMF = "/nsmf-event-exposure/v1/subscriptions";

    private final Set<String> held = new TreeSet<>();
    private int lastId;
    private FakeServer core;

    @TempDir
    Path folder;

    @BeforeEach
    void start() throws IOException {
        core = new FakeServer(this::byTheStandard);
    }

    @AfterEach
    void stop() {
        core.close();
    }

    private Lab lab(String... functions) throws IOException {
        return new Lab(
                folder,
                "subscriptions:\n  console: http://console.example:8080\n"
                        + Stream.of(functions)
                                .map(name -> "  " + name + ": {url: '" + core.url() + "', http2: false}\n")
                                .collect(Collectors.joining()));
    }

    private Answer byTheStandard(FakeServer.Call call) {
        String path = call.url().encodedPath();
        if (call.method().equals("POST")) {
            held.add(path + "/" + ++lastId);
            return new Answer(201, "http://only.inside.example" + path + "/" + lastId, "{}");
        }
        boolean known = call.method().equals("DELETE") ? held.remove(path) : held.contains(path);
        return new Answer(known ? 200 : 404, null, "{}");
    }

    private List<String> calls() {
        List<String> calls = core.calls.stream()
                .map(call -> call.method() + " " + call.url().encodedPath())
                .toList();
        core.calls.clear();
        return calls;
    }

    /** It also leaves the requests in a file, which .ci/3gpp.py checks against 3GPP's own schemas. */
    @Test
    void bothAreCreatedRenewedAndDeleted() throws IOException {
        Lab lab = lab("amf", "smf");
        assertThat(lab.poll()).isEmpty();
        new ObjectMapper()
                .writeValue(
                        Path.of("target", "subscription-requests.json").toFile(),
                        core.calls.stream()
                                .map(call -> Map.of(
                                        "method",
                                        call.method(),
                                        "path",
                                        call.url().encodedPath(),
                                        "type",
                                        call.type(),
                                        "body",
                                        call.body()))
                                .toList());
        assertThat(core.calls.get(0).body())
                .contains(
                        "\"http://console.example:8080/api/v1/ingest/amf?token=the%20token\"",
                        "\"anyUE\":true", "[\"CELL_ID\"]");
        assertThat(core.calls.get(3).body())
                .contains("/ingest/smf?token=", "PDU_SES_EST", "PDU_SES_REL", "\"expiry\":\"2026-01-05T08:05:01Z\"");
        assertThat(calls()).containsExactly("POST " + AMF, "PATCH " + AMF + "/1", "POST " + SMF, "PUT " + SMF + "/2");

        lab.nowMillis += 29_000;
        lab.poll();
        assertThat(calls()).isEmpty();
        lab.nowMillis += 1_000;
        lab.poll();
        assertThat(calls()).containsExactly("PATCH " + AMF + "/1", "GET " + SMF + "/2", "PUT " + SMF + "/2");

        lab.sources.forEach(Source::close);
        assertThat(held).isEmpty();
    }

    @Test
    void aCoreThatWasAwayOrHasForgottenItGetsANewOne() throws IOException {
        Lab lab = lab("amf");
        lab.poll();
        lab.nowMillis += 30_000;
        core.answers = call -> null;
        assertThat(lab.poll()).contains("does not answer");
        core.answers = this::byTheStandard;
        assertThat(lab.poll()).isEmpty();
        assertThat(held).contains(AMF + "/2");

        held.clear();
        lab.nowMillis += 30_000;
        assertThat(lab.poll()).isEmpty();
        assertThat(held).containsExactly(AMF + "/3");
    }

    @Test
    void anIdThatARestartedSmfHasGivenToAnotherIsLeftAlone() throws IOException {
        Lab lab = lab("smf");
        lab.poll();
        calls();
        lab.nowMillis += 30_000;
        core.answers =
                call -> call.method().equals("GET") ? Answer.ok("{\"notifId\": \"analytics\"}") : byTheStandard(call);
        lab.poll();
        assertThat(calls()).containsExactly("GET " + SMF + "/1", "POST " + SMF, "PUT " + SMF + "/2");
    }

    /** As OpenAirInterface: another path, a Location with no scheme, and no route for a single subscription. */
    @Test
    void aCoreThatCannotRenewGetsNoSecondSubscriptionUntilItHasBeenDown() throws IOException {
        Function<FakeServer.Call, Answer> limited =
                call -> call.url().encodedPath().equals("/nsmf_event-exposure/v1/subscriptions")
                        ? new Answer(201, "10.0.0.4:80/nsmf_event-exposure/v1/nsmf_event-exposure/" + ++lastId, "{}")
                        : new Answer(404, null, "");
        core.answers = limited;
        Lab lab = lab("smf");
        for (int minute = 0; minute < 10; minute++, lab.nowMillis += 60_000) {
            assertThat(lab.poll()).isEmpty();
        }
        core.answers = call -> null;
        lab.poll();
        core.answers = limited;
        lab.poll();
        assertThat(lastId).isOne();

        core.answers = call -> null;
        IntStream.range(0, 3).forEach(poll -> lab.poll());
        core.answers = limited;
        lab.poll();
        assertThat(lastId).isEqualTo(2);
    }

    @Test
    void oneThatExpiresAndCannotBeRenewedIsReplacedInTime() throws IOException {
        Lab lab = lab("smf");
        core.answers = call -> call.method().equals("PUT")
                ? new Answer(501, null, "")
                : new Answer(
                        201,
                        byTheStandard(call).location(),
                        "{\"expiry\": \"" + Instant.ofEpochMilli(lab.nowMillis + 600_000) + "\"}");
        lab.poll();
        lab.nowMillis += 299_000;
        lab.poll();
        assertThat(held).containsExactly(SMF + "/1");
        lab.nowMillis += 1_000;
        lab.poll();
        assertThat(held).containsExactly(SMF + "/2");
    }

    /** As free5GC. */
    @Test
    void theLocationsInAnAnswerAreTakenAndARefusalIsExplained() throws IOException {
        core.answers =
                call -> !call.url().encodedPath().equals(AMF) ? new Answer(501, null, "") : new Answer(201, null, """
                {"subscriptionId": "1", "reportList": [{"type": "LOCATION_REPORT", "timeStamp": "2026-01-05T08:00:00Z", "supi": "imsi-999700000000001",
                 "location": {"nrLocation": {"ncgi": {"plmnId": {"mcc": "999", "mnc": "70"}, "nrCellId": "000190001"}}}}]}""");
        Lab lab = lab("amf", "smf");

        assertThat(lab.poll()).isEqualTo("The SMF at " + core.url() + " offers no event subscriptions (HTTP 501).");
        assertThat(lab.take(Event.class)).containsExactly(new Event.Moved(Lab.START, "imsi-999700000000001", "north"));
    }
}

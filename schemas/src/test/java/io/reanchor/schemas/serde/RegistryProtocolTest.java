package io.reanchor.schemas.serde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import io.reanchor.schemas.mapping.DeviceEvents;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RegistryProtocolTest {
    private static final String REGISTER = "POST /subjects/events-value/versions";
    private static final String FETCH = "GET /schemas/ids/7";
    private static final DeviceEvent MOVE = DeviceEvents.of(new Event.Moved(1, "d", "c"));

    /** What a producer that knows only moves might register, with its own order and a field that we lack. */
    private static final String FOREIGN = """
            {"type": "record", "name": "DeviceEvent", "namespace": "io.reanchor.avro", "fields": [
              {"name": "device", "type": "string"}, {"name": "cell", "type": "string"},
              {"name": "signal", "type": {"type": "array", "items": "int"}}, {"name": "time", "type": "long"},
              {"name": "type", "type": {"type": "enum", "name": "EventType", "symbols": ["moved"]}}]}""";

    /** "d", "c", [5], 1, moved. */
    private static final String FOREIGN_MOVE = "0264" + "0263" + "020a00" + "02" + "00";

    private final ScriptedRegistry registry = new ScriptedRegistry();

    @AfterEach
    void stop() {
        registry.close();
    }

    @Test
    void aValueIsByteZeroTheIdAndAvroAndItsSchemaIsRegisteredOnce() {
        registry.on(REGISTER, 200, "{\"id\": 258}");
        Serde<DeviceEvent> serde = serde();

        serde.serializer().serialize("events", MOVE);
        byte[] bytes = serde.serializer().serialize("events", MOVE);

        assertThat(HexFormat.of().formatHex(bytes)).startsWith("0000000102" + "02" + "02" + "020264" + "00" + "020263");
        assertThat(registry.calls).singleElement().satisfies(call -> {
            assertThat(call.contentType()).isEqualTo("application/vnd.schemaregistry.v1+json");
            assertThat(call.body()).contains("DeviceEvent").doesNotContain("avro.java");
        });
    }

    @Test
    void anotherProducersSchemaIsResolvedAndFetchedOnce() {
        registry.on(FETCH, 200, schemaReply(FOREIGN));
        Serde<DeviceEvent> serde = serde();

        assertThat(read(serde)).isEqualTo(MOVE);
        assertThat(read(serde)).isEqualTo(MOVE);
        assertThat(registry.calls).hasSize(1);
    }

    @Test
    void aSchemaMayBeNamedByAGuidInAHeader() {
        registry.on("GET /schemas/guids/00010203-0405-0607-0809-0a0b0c0d0e0f", 200, schemaReply(FOREIGN));
        Headers headers = new RecordHeaders().add("__value_schema_id", hex("01000102030405060708090a0b0c0d0e0f"));

        assertThat(serde().deserializer().deserialize("events", headers, hex(FOREIGN_MOVE)))
                .isEqualTo(MOVE);
    }

    @Test
    void referencesToOtherSubjectsAreFollowed() {
        String kind = "{\"type\": \"enum\", \"name\": \"EventType\", \"symbols\": [\"moved\"]}";
        String reply = schemaReply(FOREIGN.replace(kind, "\"EventType\""));
        registry.on(FETCH, 200, "{\"references\": [{\"subject\": \"kinds\", \"version\": 3}]," + reply.substring(1))
                .on(
                        "GET /subjects/kinds/versions/3",
                        200,
                        schemaReply(kind.replace("EventType", "io.reanchor.avro.EventType")));

        assertThat(read(serde())).isEqualTo(MOVE);
    }

    @Test
    void anUnknownIdIsTheRecordsFault() {
        registry.on(FETCH, 404, "{\"error_code\": 40403, \"message\": \"Schema not found\"}");

        assertThatThrownBy(() -> read(serde()))
                .isInstanceOf(UndecodableException.class)
                .hasMessage("the registry has no schema with id 7");
    }

    @Test
    void aSchemaOfAnotherRecordIsTheRecordsFault() {
        registry.on(FETCH, 200, schemaReply("{\"type\": \"record\", \"name\": \"DeviceEvent\", \"fields\": []}"));

        assertThatThrownBy(() -> read(serde()))
                .isInstanceOf(UndecodableException.class)
                .hasMessageContaining("no field time");
    }

    @Test
    void aWrongUrlIsNotTheRecordsFault() {
        assertThatThrownBy(() -> read(serde()))
                .isExactlyInstanceOf(KafkaException.class)
                .hasMessageContaining("Check its URL");
    }

    @Test
    void aPasswordThatBreaksTheUrlIsRefusedAndNotShown() {
        assertThatThrownBy(() -> serde("schema.registry.url", registry.url().replace("//", "//ann:s3/cret@")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("basic.auth.user.info")
                .hasMessageNotContaining("cret");
    }

    @Test
    void aRefusedLoginIsNotTheRecordsFaultAndShowsNoPassword() {
        registry.on(FETCH, 401, "{}");
        Serde<DeviceEvent> serde = serde("schema.registry.url", registry.url().replace("//", "//ann:s3cret@"));

        assertThatThrownBy(() -> read(serde))
                .isInstanceOf(BadInputException.class)
                .hasMessageNotContaining("s3cret");
        assertThat(registry.calls.get(0).authorization()).isEqualTo("Basic YW5uOnMzY3JldA==");
    }

    @Test
    void aBearerTokenIsSent() {
        registry.on(FETCH, 200, schemaReply(FOREIGN));

        read(serde("bearer.auth.token", "abc"));

        assertThat(registry.calls.get(0).authorization()).isEqualTo("Bearer abc");
    }

    @Test
    void passingErrorsAreWaitedOut() {
        List.of(408, 429, 500, 502, 503, 504).forEach(status -> registry.on(FETCH, status, "{}"));
        registry.on(FETCH, 200, schemaReply(FOREIGN));

        assertThat(read(serde())).isEqualTo(MOVE);
    }

    @Test
    void theNextUrlIsTriedWhenTheFirstFails() {
        try (ScriptedRegistry broken = new ScriptedRegistry().on(FETCH, 503, "{}")) {
            registry.on(FETCH, 200, schemaReply(FOREIGN));

            assertThat(read(serde("schema.registry.url", broken.url() + ", " + registry.url() + "/")))
                    .isEqualTo(MOVE);
        }
    }

    @Test
    void anInterruptEndsTheWait() throws InterruptedException {
        registry.on(FETCH, 503, "{}");
        AtomicReference<Throwable> failure = new AtomicReference<>();
        Thread reader = new Thread(() -> read(serde()));
        reader.setUncaughtExceptionHandler((thread, e) -> failure.set(e));

        reader.start();
        while (registry.calls.size() < 3 && reader.isAlive()) {
            Thread.sleep(10);
        }
        reader.interrupt();
        reader.join();

        assertThat(failure.get()).isInstanceOf(InterruptException.class);
    }

    @Test
    void withoutAutoRegistrationTheSchemaIsOnlyLookedUp() {
        registry.on("POST /subjects/events-value", 404, "{\"error_code\": 40401}")
                .on("POST /subjects/events-value", 200, "{\"id\": 9}");
        Serde<DeviceEvent> serde = serde("auto.register.schemas", "false");

        assertThatThrownBy(() -> serde.serializer().serialize("events", MOVE)).hasMessageContaining("Register it");
        assertThat(serde.serializer().serialize("events", MOVE)).startsWith(0, 0, 0, 0, 9);
    }

    @Test
    void anIncompatibleSchemaIsReported() {
        registry.on(REGISTER, 409, "{\"error_code\": 40901, \"message\": \"field x\"}");

        assertThatThrownBy(() -> serde().serializer().serialize("events", MOVE))
                .hasMessageContainingAll("events-value", "not compatible", "field x");
    }

    private Serde<DeviceEvent> serde() {
        return serde("schema.registry.url", registry.url());
    }

    private Serde<DeviceEvent> serde(String setting, String value) {
        Map<String, String> settings = new HashMap<>(Map.of("schema.registry.url", registry.url()));
        settings.put(setting, value);
        return new Serdes(settings).of("events", DeviceEvent.class);
    }

    private static DeviceEvent read(Serde<DeviceEvent> serde) {
        return serde.deserializer().deserialize("events", hex("0000000007" + FOREIGN_MOVE));
    }

    private static String schemaReply(String schema) {
        return JsonNodeFactory.instance.objectNode().put("schema", schema).toString();
    }

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits);
    }
}

package io.reanchor.schemas.serde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.mapping.DeviceEvents;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.junit.jupiter.api.Test;

class PluggedSerdeTest {
    /** Fails as Confluent's does: with a SerializationException, whatever the cause. */
    public static final class Other implements Serde<Object> {
        private final Deque<Exception> failures = new ArrayDeque<>();

        @Override
        public void configure(Map<String, ?> settings, boolean isKey) {
            switch (String.valueOf(settings.get("fault"))) {
                case "down" ->
                    failures.addAll(List.of(new ConnectException(), new IOException("Busy; error code: 50001")));
                case "short" -> failures.add(new EOFException());
                default -> failures.add(new IOException("Unauthorized; error code: 401"));
            }
        }

        @Override
        public Serializer<Object> serializer() {
            return (topic, value) -> topic.getBytes(StandardCharsets.UTF_8);
        }

        @Override
        public Deserializer<Object> deserializer() {
            return new Deserializer<>() {
                @Override
                public Object deserialize(String topic, byte[] bytes) {
                    return "no headers";
                }

                @Override
                public Object deserialize(String topic, Headers headers, byte[] bytes) {
                    if (!failures.isEmpty()) {
                        throw new SerializationException("Error retrieving schema", failures.poll());
                    }
                    return DeviceEvents.watermark(headers.toArray().length);
                }
            };
        }
    }

    @Test
    void itWaitsWhileTheRegistryIsDownAndForwardsHeaders() {
        assertThat(read("down")).isEqualTo(DeviceEvents.watermark(1));
    }

    @Test
    void bytesThatEndTooSoonAreNoOutage() {
        assertThatThrownBy(() -> read("short")).isInstanceOf(UndecodableException.class);
    }

    @Test
    void aRefusedLoginIsNotTheRecordsFault() {
        assertThatThrownBy(() -> read("login")).isInstanceOf(BadInputException.class);
    }

    @Test
    void aMissingClassNamesTheProfileThatAddsIt() {
        Serdes serdes = new Serdes(Map.of("schema.registry.url", "mock://", "serde.class", "no.Such"));

        assertThatThrownBy(() -> serdes.of("events", DeviceEvent.class))
                .hasMessageContainingAll("no.Such", "-Pconfluent");
    }

    private static DeviceEvent read(String fault) {
        return new Serdes(
                        Map.of("schema.registry.url", "mock://", "serde.class", Other.class.getName(), "fault", fault))
                .of("events", DeviceEvent.class)
                .deserializer()
                .deserialize("events", new RecordHeaders().add("a", new byte[0]), new byte[1]);
    }
}

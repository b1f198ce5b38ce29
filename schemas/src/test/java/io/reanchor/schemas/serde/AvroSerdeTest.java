package io.reanchor.schemas.serde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.model.Event;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.util.RandomData;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;

class AvroSerdeTest {
    private static final Cluster CLUSTER = Cluster.of("unused:0", "mock://");
    private static final Serde<DeviceEvent> EVENTS = CLUSTER.serde(Topics.DEVICE_EVENTS);
    private static final byte[] MOVE = EVENTS.serializer().serialize("", DeviceEvents.of(new Event.Moved(1, "d", "c")));

    @Test
    void everyTopicReadsAndWritesWhatAvrosOwnCodersDo() throws IOException {
        for (Topic<?> topic : Topics.ALL) {
            if (topic.type() != byte[].class) {
                agreesWithAvro(topic);
            }
        }
    }

    private static <V> void agreesWithAvro(Topic<V> topic) throws IOException {
        String text = RecordSchemas.text(topic.type());
        Schema schema = new Schema.Parser().parse(text.replace(",\"logicalType\":\"timestamp-millis\"", ""));
        Serde<V> serde = CLUSTER.serde(topic);
        for (Object datum : new RandomData(schema, 10, 1)) {
            ByteArrayOutputStream theirs = new ByteArrayOutputStream();
            theirs.write(ByteBuffer.allocate(5)
                    .putInt(1, new MockRegistry().idOf("", text))
                    .array());
            BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(theirs, null);
            new GenericDatumWriter<>(schema).write(datum, encoder);

            byte[] ours = serde.serializer().serialize("", serde.deserializer().deserialize("", theirs.toByteArray()));

            Object back = new GenericDatumReader<>(schema)
                    .read(null, DecoderFactory.get().binaryDecoder(ours, 5, ours.length - 5, null));
            assertThat(back).as(topic.name()).isEqualTo(datum);
        }
    }

    @Property(tries = 2_000, seed = "1")
    void garbageAfterAKnownIdIsUndecodable(@ForAll byte[] garbage) {
        byte[] value = ByteBuffer.allocate(6 + garbage.length)
                .put(MOVE, 0, 5)
                .put((byte) 1)
                .put(garbage)
                .array();

        assertThatThrownBy(() -> EVENTS.deserializer().deserialize("", value)).isInstanceOf(UndecodableException.class);
    }

    @Test
    void aHugeLengthIsRefusedBeforeAnythingIsAllocated() {
        byte[] value = ByteBuffer.allocate(13)
                .put(MOVE, 0, 8)
                .put(new byte[] {-16, -1, -1, -1, 15})
                .array();

        assertThatThrownBy(() -> EVENTS.deserializer().deserialize("", value)).hasMessageEndingWith("it ends too soon");
    }

    @Test
    void bytesAfterTheRecordAreRefused() {
        assertThatThrownBy(() -> EVENTS.deserializer().deserialize("", Arrays.copyOf(MOVE, MOVE.length + 2)))
                .hasMessageEndingWith("2 bytes are left over");
    }

    @Test
    void jsonSentByMistakeIsRecognised() {
        assertThatThrownBy(
                        () -> EVENTS.deserializer().deserialize("", "{\"type\": 1}".getBytes(StandardCharsets.UTF_8)))
                .isInstanceOf(UndecodableException.class)
                .hasMessageContaining("looks like JSON");
    }

    @Test
    void anInputsSchemaHeaderIsNotHandedOnToAnOutput() {
        Headers headers = new RecordHeaders().add("__value_schema_id", new byte[17]);

        EVENTS.serializer().serialize("", headers, DeviceEvents.watermark(1));

        assertThat(headers).isEmpty();
    }
}

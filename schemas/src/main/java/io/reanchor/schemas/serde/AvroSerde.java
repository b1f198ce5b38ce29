package io.reanchor.schemas.serde;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.io.FastReaderBuilder;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Confluent's wire format: byte 0, a 4-byte schema id, then Avro binary. It also reads the form that names the
 * schema in a header.
 */
final class AvroSerde<V> extends BoundSerde<V> {
    private static final String SCHEMA_HEADER = "__value_schema_id";
    private static final byte ID_FORM = 0;
    private static final byte GUID_FORM = 1;
    private static final int ID_BYTES = 5;
    private static final int GUID_BYTES = 17;
    private static final int KEPT_BUFFER_BYTES = 64 * 1024;

    private static final class Output {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
    }

    private static final ThreadLocal<Output> OUTPUT = ThreadLocal.withInitial(Output::new);

    private final Registry registry;
    private final String subject;
    private final Class<V> type;
    private final Schema schema;
    private final ValueWriter writer;
    private final Map<Object, DatumReader<V>> readers = new ConcurrentHashMap<>();
    private final RecentRefusals refusals = new RecentRefusals(System::nanoTime);
    private final AtomicReference<byte @Nullable []> prefix = new AtomicReference<>();

    AvroSerde(Registry registry, String topic, Class<V> type) {
        this.registry = registry;
        this.subject = topic + "-value";
        this.type = type;
        this.schema = RecordSchemas.of(type);
        this.writer = ValueWriter.of(schema);
    }

    @Override
    byte[] encode(@Nullable Headers headers, V value) {
        byte[] start = prefix();
        // Kafka Streams hands an input's headers on, and this one would name the input's schema.
        if (headers != null && headers.lastHeader(SCHEMA_HEADER) != null) {
            headers.remove(SCHEMA_HEADER);
        }
        Output output = OUTPUT.get();
        try {
            output.bytes.reset();
            output.encoder.writeFixed(start);
            writer.write(value, output.encoder);
            output.encoder.flush();
        } catch (IOException | RuntimeException e) {
            OUTPUT.remove();
            throw new SerializationException("Cannot encode a " + schema.getName() + ": " + e.getMessage(), e);
        }
        if (output.bytes.size() > KEPT_BUFFER_BYTES) {
            OUTPUT.remove();
        }
        return output.bytes.toByteArray();
    }

    private byte[] prefix() {
        byte[] known = prefix.get();
        if (known == null) {
            int id = registry.idOf(subject, RecordSchemas.text(type));
            known = ByteBuffer.allocate(ID_BYTES).put(ID_FORM).putInt(id).array();
            prefix.set(known);
        }
        return known;
    }

    @Override
    V decode(@Nullable Headers headers, byte[] bytes) {
        Header header = headers == null ? null : headers.lastHeader(SCHEMA_HEADER);
        boolean inHeader = header != null && header.value() != null;
        Object id = schemaId(inHeader ? requireNonNull(header).value() : bytes, inHeader ? "schema header" : "value");
        DatumReader<V> reader = readers.get(id);
        if (reader == null) {
            reader = refusals.unlessRefused(id, () -> readerOf(id));
            readers.put(id, reader);
        }
        BoundedDecoder decoder = new BoundedDecoder(bytes, inHeader ? 0 : id instanceof UUID ? GUID_BYTES : ID_BYTES);
        try {
            V value = reader.read(null, decoder);
            decoder.requireEnd();
            return value;
        } catch (IOException | RuntimeException | StackOverflowError e) {
            String cause = e instanceof IOException || e instanceof AvroRuntimeException
                    ? e.getMessage()
                    : "it holds a choice that the schema does not have";
            throw new UndecodableException(
                    "the value is not a " + schema.getName() + " written with schema " + id + ": " + cause, e);
        }
    }

    private static Object schemaId(byte[] bytes, String where) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (bytes.length >= ID_BYTES && bytes[0] == ID_FORM) {
            return buffer.getInt(1);
        }
        if (bytes.length >= GUID_BYTES && bytes[0] == GUID_FORM) {
            return new UUID(buffer.getLong(1), buffer.getLong(9));
        }
        String hint = bytes.length > 0 && bytes[0] == '{' ? " (it looks like JSON, and this topic takes Avro)" : "";
        throw new UndecodableException("the " + where + " does not start with byte 0 and a 4-byte schema id" + hint);
    }

    private DatumReader<V> readerOf(Object id) {
        Schema written = id instanceof UUID guid ? registry.byGuid(guid) : registry.byId((Integer) id);
        String mismatch = "schema " + id + " (" + written.getFullName() + ") cannot be read as a " + schema.getName();
        // Resolution defers a missing field to the moment of reading, and words it poorly.
        for (SchemaCompatibility.Incompatibility fault : SchemaCompatibility.checkReaderWriterCompatibility(
                        schema, written)
                .getResult()
                .getIncompatibilities()) {
            if (fault.getType() == SchemaCompatibility.SchemaIncompatibilityType.READER_FIELD_MISSING_DEFAULT_VALUE) {
                throw new UndecodableException(mismatch + ": it has no field " + fault.getMessage());
            }
        }
        try {
            return new FastReaderBuilder(RecordSchemas.newModel()).createDatumReader(written, schema);
        } catch (IOException | RuntimeException e) {
            throw new UndecodableException(mismatch + ": " + e.getMessage(), e);
        }
    }
}

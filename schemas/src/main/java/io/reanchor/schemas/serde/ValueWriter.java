package io.reanchor.schemas.serde;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.Encoder;

/**
 * Writes the generated classes as Avro binary. It walks a schema once, where Avro's own writer looks up unions and
 * conversions for each value. It covers what the topics' schemas use.
 */
@FunctionalInterface
interface ValueWriter {
    void write(Object value, Encoder out) throws IOException;

    static ValueWriter of(Schema schema) {
        return switch (schema.getType()) {
            case RECORD -> ofRecord(schema);
            case ARRAY -> ofArray(of(schema.getElementType()));
            case MAP -> ofMap(of(schema.getValueType()));
            case ENUM -> (value, out) -> out.writeEnum(schema.getEnumOrdinal(((Enum<?>) value).name()));
            case STRING -> (value, out) -> out.writeString((String) value);
            case BYTES -> (value, out) -> out.writeBytes((ByteBuffer) value);
            case INT -> (value, out) -> out.writeInt((Integer) value);
            case LONG ->
                (value, out) -> out.writeLong(value instanceof Instant time ? time.toEpochMilli() : (Long) value);
            case FLOAT -> (value, out) -> out.writeFloat((Float) value);
            case DOUBLE -> (value, out) -> out.writeDouble((Double) value);
            case BOOLEAN -> (value, out) -> out.writeBoolean((Boolean) value);
            default -> throw new IllegalArgumentException("No writer for " + schema);
        };
    }

    private static ValueWriter ofRecord(Schema schema) {
        List<Schema.Field> fields = schema.getFields();
        ValueWriter[] writers = new ValueWriter[fields.size()];
        boolean[] optional = new boolean[fields.size()];
        for (Schema.Field field : fields) {
            Schema type = field.schema();
            optional[field.pos()] = type.isUnion()
                    && type.getTypes().size() == 2
                    && type.getTypes().get(0).getType() == Schema.Type.NULL;
            writers[field.pos()] = of(optional[field.pos()] ? type.getTypes().get(1) : type);
        }
        return (value, out) -> {
            IndexedRecord record = (IndexedRecord) value;
            for (int i = 0; i < writers.length; i++) {
                Object field = record.get(i);
                if (optional[i]) {
                    out.writeIndex(field == null ? 0 : 1);
                }
                if (field != null) {
                    writers[i].write(field, out);
                } else if (!optional[i]) {
                    throw new IOException(schema.getName() + "." + fields.get(i).name() + " is null");
                }
            }
        };
    }

    private static ValueWriter ofArray(ValueWriter items) {
        return (value, out) -> {
            List<?> list = (List<?>) value;
            out.setItemCount(list.size());
            for (Object item : list) {
                items.write(item, out);
            }
            out.writeArrayEnd();
        };
    }

    private static ValueWriter ofMap(ValueWriter values) {
        return (value, out) -> {
            SortedMap<Object, Object> sorted = new TreeMap<>((Map<?, ?>) value);
            out.setItemCount(sorted.size());
            for (Map.Entry<Object, Object> entry : sorted.entrySet()) {
                out.writeString((String) entry.getKey());
                values.write(entry.getValue(), out);
            }
            out.writeMapEnd();
        };
    }
}

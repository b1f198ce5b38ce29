package io.reanchor.schemas.serde;

import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** A serde of one topic, shared by all threads: it ignores the topic that callers name, and passes nulls through. */
abstract class BoundSerde<V> implements Serde<V>, Serializer<V>, Deserializer<V> {
    abstract byte[] encode(@Nullable Headers headers, V value);

    abstract V decode(@Nullable Headers headers, byte[] bytes);

    @Override
    public final byte @Nullable [] serialize(String topic, @Nullable V value) {
        return value == null ? null : encode(null, value);
    }

    @Override
    public final byte @Nullable [] serialize(String topic, @Nullable Headers headers, @Nullable V value) {
        return value == null ? null : encode(headers, value);
    }

    @Override
    public final @Nullable V deserialize(String topic, byte @Nullable [] bytes) {
        return bytes == null ? null : decode(null, bytes);
    }

    @Override
    public final @Nullable V deserialize(String topic, @Nullable Headers headers, byte @Nullable [] bytes) {
        return bytes == null ? null : decode(headers, bytes);
    }

    @Override
    public final Serializer<V> serializer() {
        return this;
    }

    @Override
    public final Deserializer<V> deserializer() {
        return this;
    }

    @Override
    public final void configure(Map<String, ?> settings, boolean isKey) {}

    @Override
    public final void close() {}
}

package io.reanchor.cli.operate;

import io.reanchor.avro.DeadLetter;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.serde.UndecodableException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** The record inside a dead letter. */
final class Letters {
    private Letters() {}

    static byte @Nullable [] bytes(@Nullable ByteBuffer buffer) {
        if (buffer == null) {
            return null;
        }
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }

    static @Nullable String key(DeadLetter letter) {
        byte[] key = bytes(letter.getKey());
        return key == null ? null : new String(key, StandardCharsets.UTF_8);
    }

    static Headers headers(DeadLetter letter) {
        Headers headers = new RecordHeaders();
        new TreeMap<>(letter.getHeaders()).forEach((name, value) -> headers.add(name, bytes(value)));
        return headers;
    }

    /** The input topic that it came from, if it came from one. */
    static Optional<Topic<?>> topic(Cluster cluster, DeadLetter letter) {
        return Stream.<Topic<?>>of(Topics.DEVICE_EVENTS, Topics.COMMANDS)
                .filter(topic -> cluster.name(topic).equals(letter.getSource()))
                .findFirst();
    }

    /** Its value, decoded where that can be done, and otherwise as text. */
    static String content(Cluster cluster, DeadLetter letter) {
        byte[] value = bytes(letter.getValue());
        if (value == null) {
            return "null";
        }
        try {
            return topic(cluster, letter)
                    .map(topic -> String.valueOf(cluster.serde(topic)
                            .deserializer()
                            .deserialize(letter.getSource(), headers(letter), value)))
                    .orElseGet(() -> new String(value, StandardCharsets.UTF_8));
        } catch (UndecodableException e) {
            return new String(value, StandardCharsets.UTF_8);
        }
    }
}

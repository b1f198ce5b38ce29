package io.reanchor.schemas.mapping;

import io.reanchor.avro.DeadLetter;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Wraps a record that cannot be used, cutting it where the wrapping would outgrow a record. */
public final class DeadLetters {
    private static final int MAX_BYTES = 900_000;
    private static final int MAX_KEY_BYTES = 10_000;
    private static final int MAX_REASON_CHARS = 2_000;

    private DeadLetters() {}

    public static DeadLetter of(ConsumerRecord<byte[], byte[]> record, String reason, Instant recordedAt) {
        ByteBuffer key = start(record.key(), MAX_KEY_BYTES);
        ByteBuffer value = start(record.value(), MAX_BYTES);
        boolean truncated = isCut(key) || isCut(value);
        int room = MAX_BYTES + MAX_KEY_BYTES - (value == null ? 0 : value.remaining());
        Map<String, ByteBuffer> headers = new TreeMap<>();
        for (Header header : record.headers()) {
            byte[] bytes = Objects.requireNonNullElse(header.value(), new byte[0]);
            room -= PartSplitter.bytes(header.key()) + bytes.length + Integer.BYTES;
            if (room < 0) {
                truncated = true;
                break;
            }
            headers.put(header.key(), ByteBuffer.wrap(bytes));
        }
        return DeadLetter.newBuilder()
                .setSource(record.topic())
                .setPartition(record.partition())
                .setOffset(record.offset())
                .setRecordedAt(recordedAt)
                .setReason(reason.substring(0, Math.min(reason.length(), MAX_REASON_CHARS)))
                .setKey(key)
                .setValue(value)
                .setHeaders(headers)
                .setTruncated(truncated)
                .build();
    }

    private static @Nullable ByteBuffer start(byte @Nullable [] bytes, int most) {
        return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, most));
    }

    private static boolean isCut(@Nullable ByteBuffer bytes) {
        return bytes != null && bytes.limit() < bytes.capacity();
    }
}

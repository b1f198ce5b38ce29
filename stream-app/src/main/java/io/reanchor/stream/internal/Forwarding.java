package io.reanchor.stream.internal;

import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Marks the copy of an event that the stream-app has sent on to its device's own partition of device-events. */
public final class Forwarding {
    private static final String HEADER = "reanchor-forwarded";

    private Forwarding() {}

    public static Headers headers() {
        return new RecordHeaders().add(HEADER, new byte[0]);
    }

    public static boolean isCopy(Headers headers) {
        return headers.lastHeader(HEADER) != null;
    }
}

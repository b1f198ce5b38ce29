package io.reanchor.stream.region;

import io.reanchor.avro.SessionState;

/** Which changes of a session go to the session-latency topic. */
public enum LatencyDetail {
    ALL,
    /** Only entries into and exits from being in violation, waiting or unserved. */
    VIOLATIONS,
    NONE;

    boolean reports(SessionState before, SessionState after) {
        return this == ALL || (this == VIOLATIONS && before != after && (troubled(before) || troubled(after)));
    }

    private static boolean troubled(SessionState state) {
        return state != SessionState.ok && state != SessionState.closed;
    }
}

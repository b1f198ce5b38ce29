package io.reanchor.stream.region;

import org.jspecify.annotations.Nullable;

/** What became of a command, with the request that it made or decided. */
record Outcome(boolean accepted, String reason, @Nullable Long requestId) {
    static Outcome done(String reason) {
        return new Outcome(true, reason, null);
    }

    static Outcome refused(String reason) {
        return new Outcome(false, reason, null);
    }
}

package io.reanchor.schemas.serde;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Remembers for a second that a schema cannot be used, so that a flood of its records does not cost a call to the
 * registry each. No longer, since an unknown id may yet be registered.
 */
final class RecentRefusals {
    private static final long KEPT_NANOS = Duration.ofSeconds(1).toNanos();
    private static final int MOST = 1_000;

    private record Refusal(UndecodableException cause, long atNanos) {}

    private final Map<Object, Refusal> bySchemaId = new ConcurrentHashMap<>();
    private final LongSupplier nanos;

    RecentRefusals(LongSupplier nanos) {
        this.nanos = nanos;
    }

    <T> T unlessRefused(Object schemaId, Supplier<T> lookUp) {
        Refusal last = bySchemaId.get(schemaId);
        if (last != null && nanos.getAsLong() - last.atNanos() < KEPT_NANOS) {
            throw last.cause();
        }
        try {
            return lookUp.get();
        } catch (UndecodableException e) {
            if (bySchemaId.size() >= MOST) {
                bySchemaId.clear();
            }
            bySchemaId.put(schemaId, new Refusal(e, nanos.getAsLong()));
            throw e;
        }
    }
}

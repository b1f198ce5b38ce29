package io.reanchor.schemas.serde;

import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The pauses of one call that waits for the registry: they grow to a second, with a warning now and then. */
final class RegistryRetry {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryRetry.class);
    private static final long LONGEST_MILLIS = 1_000;
    private static final int PAUSES_PER_WARNING = 30;

    private long millis = 50;
    private int pauses;

    void pause(String registry, Throwable cause) {
        if (pauses++ % PAUSES_PER_WARNING == 0) {
            LOG.warn("Waiting for the schema registry at {} ({})", registry, cause.getMessage());
        }
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw new InterruptException("Interrupted while waiting for the schema registry", e);
        }
        millis = Math.min(LONGEST_MILLIS, millis * 2);
    }
}

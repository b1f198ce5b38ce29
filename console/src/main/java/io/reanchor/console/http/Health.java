package io.reanchor.console.http;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How the console itself is doing.
 *
 * @param ready whether it has read all that the topics held when it started
 * @param regionsReady the same for everything but sessions, which take longest
 * @param connected whether it has heard from Kafka lately
 * @param webhookError why the webhook is being retried, if it is
 */
public record Health(
        boolean ready,
        boolean regionsReady,
        boolean connected,
        @Nullable String webhookError,
        Instant now) {}

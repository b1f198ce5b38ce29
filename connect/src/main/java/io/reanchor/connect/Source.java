package io.reanchor.connect;

import java.io.IOException;

/** One thing that the connector watches. Only one thread calls it. */
interface Source {
    /** What logs, metrics and notices call it. */
    String name();

    /** Called before the first poll, and again whenever it is unknown whether Kafka got what a poll sent. */
    default void restore(Outbox outbox) {}

    /**
     * Looks once, and sends what has changed.
     *
     * @throws IOException with a sentence for the operator. Whatever could not be read is then left as it was.
     */
    void poll(Regions regions, Outbox outbox, Findings findings) throws IOException;

    /** The same with no effect on the source. What it sends goes nowhere. */
    default void check(Regions regions, Findings findings) throws IOException {
        poll(regions, Outbox.NOWHERE, findings);
    }

    default void close() {}
}

package io.reanchor.cli.history;

import io.reanchor.model.Event;
import io.reanchor.schemas.mapping.NetworkVersion;

/** Something that the stream-app took from {@code device-events}. */
public sealed interface Arrival {
    /** A clock at which a replay must get it, for it to take effect when it did. */
    long clockMillis();

    /** The event took effect at {@code appliedMillis}: its own time, unless it was late. */
    record OfEvent(long clockMillis, long appliedMillis, Event event) implements Arrival {}

    /** Its {@code effectiveAt} is null only if no clock ran yet. */
    record OfNetwork(long clockMillis, NetworkVersion version) implements Arrival {}
}

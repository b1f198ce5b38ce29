package io.reanchor.cli.replay;

import io.reanchor.load.Feed;
import io.reanchor.load.Publisher;
import io.reanchor.load.Timing;
import io.reanchor.model.Event;
import io.reanchor.schemas.Cluster;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** What a replay plays. */
interface Source {
    /** A title for the report. */
    String name();

    List<String> regions();

    /** Reads the source through, which also refuses a bad one before any broker starts. */
    Feed.Span span();

    /** Sends the networks, the events and a last watermark. The listener may block or throw. */
    Publisher.Progress publish(Cluster cluster, Timing timing, Consumer<Publisher.Progress> listener);

    /** The lines of a file on which these events stand. */
    default Map<Event, List<Long>> linesOf(Set<Event> events) {
        return Map.of();
    }
}

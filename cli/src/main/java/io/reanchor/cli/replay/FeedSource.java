package io.reanchor.cli.replay;

import io.reanchor.load.Feed;
import io.reanchor.load.Publisher;
import io.reanchor.load.Timing;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.model.file.EventLog;
import io.reanchor.model.file.LogLine;
import io.reanchor.model.file.TextInput;
import io.reanchor.schemas.Cluster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A log or a scenario, to be replayed.
 *
 * @param log the feed's file, if it has one
 */
record FeedSource(Feed feed, @Nullable Path log) implements Source {
    @Override
    public String name() {
        return feed.name();
    }

    @Override
    public List<String> regions() {
        return feed.networks().stream().map(Network::name).toList();
    }

    @Override
    public Feed.Span span() {
        return feed.span();
    }

    @Override
    public Publisher.Progress publish(Cluster cluster, Timing timing, Consumer<Publisher.Progress> listener) {
        return Publisher.publish(cluster, feed, timing, listener);
    }

    @Override
    public Map<Event, List<Long>> linesOf(Set<Event> events) {
        Map<Event, List<Long>> found = new HashMap<>();
        if (log != null) {
            try (EventLog lines = EventLog.open(TextInput.of(log).quiet())) {
                lines.forEachRemaining(line -> {
                    if (line instanceof LogLine.Good good && events.contains(good.event())) {
                        found.computeIfAbsent(good.event(), added -> new ArrayList<>())
                                .add(good.number());
                    }
                });
            }
        }
        return found;
    }
}

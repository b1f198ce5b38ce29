package io.reanchor.connect;

import io.reanchor.model.Event;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * The sessions that Reanchor has been told of, each as the opening that would bring it about now. They are written to
 * {@code polled-sessions} in one transaction with their events, so a restart loses and repeats none.
 */
final class PolledSessions {
    private final String keyPrefix;
    private final Map<String, Event.Opened> open = new TreeMap<>();
    private long lastMillis;

    PolledSessions(String connector) {
        keyPrefix = connector + "/";
    }

    void restore(Outbox outbox) {
        open.clear();
        outbox.readBack(Topics.POLLED_SESSIONS, (key, value) -> {
            if (key.startsWith(keyPrefix) && value == null) {
                open.remove(key.substring(keyPrefix.length()));
            } else if (key.startsWith(keyPrefix)
                    && value != null
                    && DeviceEvents.toEvent(value) instanceof Event.Opened opened) {
                open.put(opened.session(), opened);
                lastMillis = Math.max(lastMillis, opened.timeMillis());
            }
        });
    }

    /** By session. */
    Map<String, Event.Opened> open() {
        return Collections.unmodifiableMap(open);
    }

    /** Sends the events that turn the open sessions into these, whose own times are not used. */
    void become(Map<String, Event.Opened> next, long nowMillis, Outbox outbox) {
        // Later than all before it, or a device would take its new events for old ones.
        long time = Math.max(nowMillis, lastMillis + 1);
        lastMillis = time;
        for (Event.Opened gone : List.copyOf(open.values())) {
            if (!next.containsKey(gone.session())) {
                outbox.add(new Event.Closed(time, gone.device(), gone.session()));
                outbox.add(Topics.POLLED_SESSIONS, keyPrefix + gone.session(), null);
                open.remove(gone.session());
            }
        }
        Set<String> moved = new HashSet<>();
        for (Event.Opened session : next.values()) {
            Event.Opened old = open.get(session.session());
            Event.Opened now = new Event.Opened(
                    time,
                    session.device(),
                    session.session(),
                    session.cell(),
                    session.demand(),
                    List.of(),
                    session.upfAddress());
            if (old == null
                    || !old.demand().equals(now.demand())
                    || !Objects.equals(old.upfAddress(), now.upfAddress())) {
                outbox.add(now);
            } else if (now.cell() == null || now.cell().equals(old.cell())) {
                continue;
            } else if (moved.add(now.device())) {
                outbox.add(new Event.Moved(time, now.device(), now.cell()));
            }
            outbox.add(Topics.POLLED_SESSIONS, keyPrefix + now.session(), DeviceEvents.of(now));
            open.put(now.session(), now);
        }
        outbox.commit();
    }
}

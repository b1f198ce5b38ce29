package io.reanchor.cli.history;

import io.reanchor.model.Event;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.order.Timeline;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sums up what happened before a moment as the events that would bring it about at once, and passes on the rest. */
final class EarlierEvents {
    private static final class Device {
        final Map<String, Event.Opened> sessions = new LinkedHashMap<>();

        @Nullable
        String cell;

        long cellMillis;
    }

    private final long untilMillis;
    private final long graceMillis;
    private final Consumer<Arrival> next;
    private final Map<String, Device> devices = new LinkedHashMap<>();
    private final Map<String, NetworkVersion> networks = new LinkedHashMap<>();

    /** A late event may belong to the past though it arrives up to a grace after it. These wait for that. */
    private final List<Arrival> held = new ArrayList<>();

    private boolean over;
    private boolean hasEvents;

    EarlierEvents(long untilMillis, long graceMillis, Consumer<Arrival> next) {
        this.untilMillis = untilMillis;
        this.graceMillis = graceMillis;
        this.next = next;
        over = untilMillis == 0;
    }

    void take(Arrival arrival) {
        if (!over && arrival.clockMillis() >= untilMillis + graceMillis) {
            end();
        }
        if (over) {
            next.accept(arrival);
        } else if (arrival instanceof Arrival.OfEvent event && event.appliedMillis() < untilMillis) {
            apply(event.event());
        } else if (arrival instanceof Arrival.OfNetwork network
                && isPast(network.version().effectiveAt())) {
            networks.put(network.version().network().name(), network.version());
        } else {
            held.add(arrival);
        }
    }

    void end() {
        if (over) {
            return;
        }
        over = true;
        for (NetworkVersion old : networks.values()) {
            next.accept(new Arrival.OfNetwork(
                    Timeline.NO_TIME,
                    hasEvents ? new NetworkVersion(old.version(), null, old.network(), List.of()) : old));
        }
        devices.forEach((id, device) -> {
            if (device.sessions.isEmpty() && device.cell != null) {
                emit(new Event.Moved(untilMillis, id, device.cell));
            }
            device.sessions.forEach((session, opened) ->
                    emit(new Event.Opened(untilMillis, id, session, device.cell, opened.demand())));
        });
        held.forEach(next);
        devices.clear();
        held.clear();
    }

    private boolean isPast(@Nullable Instant time) {
        return time == null || time.toEpochMilli() <= untilMillis;
    }

    private void apply(Event event) {
        hasEvents = true;
        Device device = devices.computeIfAbsent(event.device(), id -> new Device());
        String cell = null;
        if (event instanceof Event.Opened opened) {
            device.sessions.put(opened.session(), opened);
            cell = opened.cell();
        } else if (event instanceof Event.Moved moved) {
            cell = moved.cell();
        } else {
            device.sessions.remove(((Event.Closed) event).session());
        }
        if (cell != null && event.timeMillis() >= device.cellMillis) {
            device.cell = cell;
            device.cellMillis = event.timeMillis();
        }
    }

    private void emit(Event event) {
        next.accept(new Arrival.OfEvent(untilMillis, untilMillis, event));
    }
}

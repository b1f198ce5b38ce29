package io.reanchor.console.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.console.ingest.CellDirectory;
import io.reanchor.console.ingest.Field;
import io.reanchor.console.ingest.Notifications;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.model.file.EventJson;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.slf4j.LoggerFactory;

/** The routes that take events. A body is read whole before any of it is sent, and success means that Kafka has it. */
final class IngestRoutes {
    static final int MOST_BYTES = 4 * 1_024 * 1_024;

    /** What this console has taken in since it started; {@code passedOver} counts reports by why they made no event. */
    record Counts(long events, SortedMap<String, Long> passedOver) {}

    private final Api api;
    private final SortedMap<String, Long> passedOver = new TreeMap<>();
    private long events;
    private List<Network> networks = List.of();
    private CellDirectory cells = new CellDirectory(List.of());

    IngestRoutes(Api api) {
        this.api = api;
    }

    /** Takes one event, a list of them, or one on each line. */
    void events(Context ctx) throws IOException {
        List<Event> read = new ArrayList<>();
        for (JsonNode value : Bodies.all(ctx, MOST_BYTES)) {
            for (JsonNode item : value.isArray() ? value : List.of(value)) {
                try {
                    read.add(api.rules().pseudonymous(EventJson.parse(item.toString())));
                } catch (BadInputException e) {
                    throw new Field(item, "/" + read.size()).fault("is not a valid event: " + e.getMessage());
                }
            }
        }
        publish(ctx, new Notifications.Reading(read, List.of()));
    }

    void amf(Context ctx) throws IOException {
        api.requireRegions();
        publish(ctx, notifications().ofAmf(Bodies.one(ctx, MOST_BYTES)));
    }

    void smf(Context ctx) throws IOException {
        publish(ctx, notifications().ofSmf(Bodies.one(ctx, MOST_BYTES)));
    }

    private synchronized Notifications notifications() {
        List<Network> now = api.board().regions().stream()
                .map(region -> region.network().network())
                .toList();
        if (!now.equals(networks)) {
            cells = new CellDirectory(now);
        }
        networks = now;
        return new Notifications(api.rules(), cells);
    }

    private void publish(Context ctx, Notifications.Reading reading) {
        api.outbox()
                .send(
                        Topics.DEVICE_EVENTS,
                        reading.events().stream().map(DeviceEvents::of).toList(),
                        DeviceEvent::getDevice);
        count(reading);
        ctx.status(204);
    }

    private synchronized void count(Notifications.Reading reading) {
        events += reading.events().size();
        for (String reason : reading.passedOver()) {
            if (passedOver.merge(reason, 1L, Long::sum) == 1) {
                LoggerFactory.getLogger(IngestRoutes.class)
                        .warn("Passed over {}. /api/v1/ingest counts the rest.", reason);
            }
        }
    }

    synchronized Counts counts() {
        return new Counts(events, new TreeMap<>(passedOver));
    }
}

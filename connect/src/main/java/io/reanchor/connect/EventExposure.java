package io.reanchor.connect;

import com.fasterxml.jackson.databind.JsonNode;
import io.reanchor.console.ingest.Field;
import io.reanchor.console.ingest.Notifications;
import io.reanchor.model.Event;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** What differs between the event subscriptions of an AMF (TS 29.518) and of an SMF (TS 29.508). */
enum EventExposure {
    AMF(List.of("namf-evts/v1"), "PATCH", "application/json-patch+json", "/subscription/options/expiry") {
        @Override
        Object creation(Subscriber subscriber) {
            return Map.of(
                    "subscription",
                    Map.of(
                            "eventList",
                                    List.of(Map.of(
                                            "type",
                                            "LOCATION_REPORT",
                                            "immediateFlag",
                                            true,
                                            "locationFilterList",
                                            List.of("CELL_ID"))),
                            "eventNotifyUri", subscriber.notifyUri(),
                            "notifyCorrelationId", subscriber.correlationId(),
                            "nfId", subscriber.nfId(),
                            "anyUE", true,
                            "options", Map.of("trigger", "CONTINUOUS")));
        }

        @Override
        Object renewal(Subscriber subscriber, Instant expiry) {
            return List.of(Map.of("op", "replace", "path", "/options/expiry", "value", expiry.toString()));
        }

        @Override
        List<Event> reports(JsonNode answer, Notifications reader) {
            return answer.path("reportList").isEmpty()
                    ? List.of()
                    : reader.ofAmf(Field.root(answer)).events();
        }
    },

    /** OpenAirInterface and free5GC have served it under the second path. */
    SMF(List.of("nsmf-event-exposure/v1", "nsmf_event-exposure/v1"), "PUT", "application/json", "/expiry") {
        @Override
        Object creation(Subscriber subscriber) {
            return subscription(subscriber, "ImmeRep", true);
        }

        @Override
        Object renewal(Subscriber subscriber, Instant expiry) {
            return subscription(subscriber, "expiry", expiry.toString());
        }

        private Object subscription(Subscriber subscriber, String field, Object value) {
            return Map.of(
                    "eventSubs",
                    List.of(Map.of("event", "PDU_SES_EST"), Map.of("event", "PDU_SES_REL")),
                    "notifUri",
                    subscriber.notifyUri(),
                    "notifId",
                    subscriber.correlationId(),
                    "nfId",
                    subscriber.nfId(),
                    "anyUeInd",
                    true,
                    "notifMethod",
                    "ON_EVENT_DETECTION",
                    field,
                    value);
        }

        @Override
        List<Event> reports(JsonNode answer, Notifications reader) {
            return answer.path("eventNotifs").isEmpty()
                    ? List.of()
                    : reader.ofSmf(Field.root(answer)).events();
        }
    };

    record Subscriber(String notifyUri, String correlationId) {
        String nfId() {
            byte[] hash = UUID.nameUUIDFromBytes(correlationId.getBytes(StandardCharsets.UTF_8))
                    .toString()
                    .getBytes(StandardCharsets.US_ASCII);
            // The standard wants the form of a random UUID.
            hash[14] = '4';
            return new String(hash, StandardCharsets.US_ASCII);
        }
    }

    @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
    final List<String> apiPaths;

    final String renewalMethod;
    final String renewalType;

    /** Where an answer holds the expiry that the core has granted. */
    final String expiryPointer;

    EventExposure(List<String> apiPaths, String renewalMethod, String renewalType, String expiryPointer) {
        this.apiPaths = apiPaths;
        this.renewalMethod = renewalMethod;
        this.renewalType = renewalType;
        this.expiryPointer = expiryPointer;
    }

    /** It has no expiry, since a core that cannot renew would then drop it. */
    abstract Object creation(Subscriber subscriber);

    abstract Object renewal(Subscriber subscriber, Instant expiry);

    /** The present state, as far as the answer to a creation reports it. */
    abstract List<Event> reports(JsonNode answer, Notifications reader);
}

package io.reanchor.connect;

import com.fasterxml.jackson.databind.JsonNode;
import io.reanchor.console.ingest.Field;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.ingest.Notifications;
import io.reanchor.model.Event;
import io.reanchor.model.file.Times;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Keeps one event subscription alive in a core, and deletes it at the end. Renewing it is also how a core's restart is
 * noticed. Where a core cannot renew, it is made anew after each time that the core did not answer.
 */
final class Subscription implements Source {
    /** A connector that crashes leaves its subscription behind for this many renewals. */
    private static final int LEASE_RENEWALS = 10;

    private static final int SILENT_POLLS_OF_A_RESTART = 3;

    private final EventExposure kind;
    private final Server core;
    private final EventExposure.Subscriber subscriber;
    private final long renewMillis;
    private final IngestRules rules;
    private final Clock clock;
    private final List<Event> unsent = new ArrayList<>();

    /** Null while the core holds none. */
    private @Nullable HttpUrl resource;

    private boolean renewable;
    private long dueMillis;
    private int silentPolls;

    Subscription(
            EventExposure kind,
            Server core,
            EventExposure.Subscriber subscriber,
            long renewMillis,
            IngestRules rules,
            Clock clock) {
        this.kind = kind;
        this.core = core;
        this.subscriber = subscriber;
        this.renewMillis = renewMillis;
        this.rules = rules;
        this.clock = clock;
    }

    @Override
    public String name() {
        return kind.name().toLowerCase(Locale.ROOT) + "-subscription";
    }

    @Override
    public void poll(Regions regions, Outbox outbox, Findings findings) throws IOException {
        if (resource != null && !renewable) {
            watch();
        } else if (resource != null && clock.millis() >= dueMillis) {
            renewOrGiveUp(resource);
        }
        if (resource == null || clock.millis() >= dueMillis) {
            create(regions, findings);
        }
        unsent.forEach(outbox::add);
        outbox.commit();
        unsent.clear();
    }

    /** Some cores cannot delete a subscription, so a check makes none. */
    @Override
    public void check(Regions regions, Findings findings) throws IOException {
        core.get(core.at("").build());
        findings.found(core + " answers. Whether it takes a subscription shows only when the connector runs.");
    }

    /** The old one is not deleted: after a restart, its id may be another subscriber's. So one slow answer is not enough. */
    private void watch() throws IOException {
        try {
            core.get(core.at("").build());
            silentPolls = 0;
        } catch (IOException e) {
            if (e.getCause() instanceof ConnectException || ++silentPolls >= SILENT_POLLS_OF_A_RESTART) {
                resource = null;
            }
            throw e;
        }
    }

    private void create(Regions regions, Findings findings) throws IOException {
        Iterator<String> paths = kind.apiPaths.iterator();
        Server.Reply reply;
        do {
            reply = core.send(
                    "POST",
                    core.at(paths.next() + "/subscriptions").build(),
                    "application/json",
                    kind.creation(subscriber));
        } while (reply.status() == 404 && paths.hasNext());
        if (reply.status() == 404 || reply.status() == 501) {
            throw new IOException(
                    "The " + kind + " at " + core + " offers no event subscriptions (HTTP " + reply.status() + ").");
        }
        JsonNode answer = reply.accepted();
        HttpUrl replaced = resource;
        HttpUrl created = reply.url().newBuilder().addPathSegment(id(reply)).build();
        resource = created;
        renewable = false;
        silentPolls = 0;
        dueMillis = halfwayToExpiry(answer);
        LoggerFactory.getLogger(Subscription.class).info("Subscribed at {}", created);
        try {
            unsent.addAll(kind.reports(answer, new Notifications(rules, regions.cells())));
        } catch (Field.Fault e) {
            findings.unmatched("The " + kind + "'s first reports cannot be read: " + e.getMessage());
        }
        if (replaced != null && !replaced.equals(created)) {
            core.delete(replaced);
        }
        renewable = renew(created);
    }

    /** Only the last segment is taken: cores garble the rest, or give an address that holds only inside their own network. */
    private static String id(Server.Reply reply) {
        String location = Objects.requireNonNullElse(
                reply.location(),
                reply.body()
                        .path("subscriptionId")
                        .asText(reply.body().path("subId").asText()));
        String id = location.substring(location.lastIndexOf('/') + 1).strip();
        return id.matches("\\.*") ? "unnamed" : id;
    }

    /** In any doubt a new one is made, and the old one runs out by itself. An AMF's cannot be read before it is changed. */
    private void renewOrGiveUp(HttpUrl held) throws IOException {
        resource = null;
        if ((kind == EventExposure.AMF || !belongsToAnother(core.get(held).body())) && renew(held)) {
            resource = held;
        }
    }

    /** Returns whether the core did so. */
    private boolean renew(HttpUrl held) throws IOException {
        long now = clock.millis();
        Instant expiry =
                Instant.ofEpochMilli(now + LEASE_RENEWALS * renewMillis + 1_000).truncatedTo(ChronoUnit.SECONDS);
        Server.Reply reply = core.send(kind.renewalMethod, held, kind.renewalType, kind.renewal(subscriber, expiry));
        if (!reply.ok() || belongsToAnother(reply.body())) {
            return false;
        }
        dueMillis = Math.min(now + renewMillis, halfwayToExpiry(reply.body()));
        return true;
    }

    private boolean belongsToAnother(JsonNode answer) {
        return Stream.of("/subscription/notifyCorrelationId", "/notifId")
                .map(answer::at)
                .anyMatch(id -> id.isTextual() && !id.asText().equals(subscriber.correlationId()));
    }

    private long halfwayToExpiry(JsonNode answer) {
        long expiry = Times.parse(answer.at(kind.expiryPointer).asText(), () -> ZoneOffset.UTC);
        return expiry == Times.NONE ? Long.MAX_VALUE : (clock.millis() + expiry) / 2;
    }

    @Override
    public void close() {
        try {
            if (resource != null) {
                core.delete(resource).accepted();
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(Subscription.class)
                    .warn("The subscription could not be deleted. {}", e.getMessage());
        }
        core.close();
    }
}

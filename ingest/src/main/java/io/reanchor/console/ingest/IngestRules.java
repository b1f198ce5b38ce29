package io.reanchor.console.ingest;

import io.reanchor.console.secret.KeyedHash;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** How posted events are read: what a session demands, and whether subscribers' ids are replaced on entry. */
public final class IngestRules {
    public static final IngestRules DEFAULT = new IngestRules(ServiceTable.DEFAULT, null);

    private static final int PSEUDONYM_BYTES = 16;

    private final ServiceTable services;
    private final @Nullable KeyedHash hash;

    /** With a {@code pseudonymKey}, a keyed hash stands in for each device's id. */
    public IngestRules(ServiceTable services, @Nullable String pseudonymKey) {
        this.services = services;
        hash = pseudonymKey == null
                ? null
                : new KeyedHash(pseudonymKey.getBytes(StandardCharsets.UTF_8), "--pseudonym-key");
    }

    /** What a session with this {@code dnn} and {@code snssai} demands. Null if Reanchor is to leave it alone. */
    public @Nullable Demand demand(Field session) {
        return services.demand(session);
    }

    /** The id by which Reanchor knows a subscriber. */
    public String pseudonym(String id) {
        return hash == null ? id : HexFormat.of().formatHex(hash.of(id), 0, PSEUDONYM_BYTES);
    }

    /** A session's id often holds its subscriber's, so it is replaced too. */
    public Event pseudonymous(Event event) {
        String device = pseudonym(event.device());
        if (event instanceof Event.Opened opened) {
            return new Event.Opened(
                    opened.timeMillis(),
                    device,
                    pseudonym(opened.session()),
                    opened.cell(),
                    opened.demand(),
                    opened.instances(),
                    opened.upfAddress());
        }
        if (event instanceof Event.Closed closed) {
            return new Event.Closed(closed.timeMillis(), device, pseudonym(closed.session()));
        }
        return new Event.Moved(event.timeMillis(), device, ((Event.Moved) event).cell());
    }
}

package io.reanchor.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step from an old placement to a new one. A field that its kind does not use is null or empty.
 *
 * @param site the site opened or closed, or where the instance is deployed, migrated to or retired
 * @param fromSite where a migrating instance leaves
 * @param sessions the sessions that move or are dropped, at most {@link #MAX_SESSIONS}
 * @param from the instances that those sessions leave; empty for sessions that had no place
 * @param to the instances that they take
 * @param breaksFirst whether a lack of capacity makes this step interrupt service before its replacement is ready
 */
public record Action(
        Kind kind,
        @Nullable String site,
        @Nullable String instance,
        @Nullable String role,
        @Nullable String fromSite,
        List<String> sessions,
        List<String> from,
        List<String> to,
        boolean breaksFirst) {
    /** Keeps one action well inside one Kafka record. */
    public static final int MAX_SESSIONS = 1_000;

    public enum Kind {
        OPEN_SITE,
        DEPLOY_INSTANCE,
        MIGRATE_INSTANCE,
        MOVE_SESSIONS,
        DROP_SESSIONS,
        RETIRE_INSTANCE,
        CLOSE_SITE
    }

    public Action {
        sessions = List.copyOf(sessions);
        from = List.copyOf(from);
        to = List.copyOf(to);
    }
}

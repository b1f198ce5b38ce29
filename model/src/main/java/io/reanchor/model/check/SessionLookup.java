package io.reanchor.model.check;

import io.reanchor.model.Session;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a problem's sessions by id. It builds no table while they are asked for in the problem's own order. */
final class SessionLookup {
    private final List<Session> sessions;
    private @Nullable Object2IntOpenHashMap<String> positions;
    private int next;

    SessionLookup(List<Session> sessions) {
        this.sessions = sessions;
    }

    /** The session's position, or -1. */
    int find(String id) {
        if (next < sessions.size() && sessions.get(next).id().equals(id)) {
            return next++;
        }
        if (positions == null) {
            positions = new Object2IntOpenHashMap<>(sessions.size());
            for (int position = 0; position < sessions.size(); position++) {
                positions.put(sessions.get(position).id(), position);
            }
        }
        int position = positions.getOrDefault(id, -1);
        next = position + 1;
        return position;
    }
}

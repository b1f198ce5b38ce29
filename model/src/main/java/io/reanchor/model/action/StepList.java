package io.reanchor.model.action;

import io.reanchor.model.Action;
import io.reanchor.model.Instance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects steps, and joins a run of sessions that take the same step into one action. */
final class StepList {
    private final List<Action> actions = new ArrayList<>();
    private final List<String> sessions = new ArrayList<>();
    private List<InstanceChange> from = List.of();
    private List<InstanceChange> to = List.of();
    private boolean breaksFirst;

    void instance(Action.Kind kind, Instance instance, @Nullable String fromSite, boolean breaks) {
        flush();
        actions.add(new Action(
                kind,
                instance.site(),
                instance.id(),
                instance.role(),
                fromSite,
                List.of(),
                List.of(),
                List.of(),
                breaks));
    }

    /** A session that takes no instances is dropped. */
    void session(String id, List<InstanceChange> leaves, List<InstanceChange> takes, boolean breaks) {
        if (sessions.size() == Action.MAX_SESSIONS
                || breaks != breaksFirst
                || !leaves.equals(from)
                || !takes.equals(to)) {
            flush();
            from = leaves;
            to = takes;
            breaksFirst = breaks;
        }
        sessions.add(id);
    }

    List<Action> finish() {
        flush();
        return actions;
    }

    private void flush() {
        if (!sessions.isEmpty()) {
            Action.Kind kind = to.isEmpty() ? Action.Kind.DROP_SESSIONS : Action.Kind.MOVE_SESSIONS;
            actions.add(new Action(kind, null, null, null, null, sessions, ids(from), ids(to), breaksFirst));
            sessions.clear();
        }
    }

    private static List<String> ids(List<InstanceChange> changes) {
        String[] ids = new String[changes.size()];
        Arrays.setAll(ids, i -> changes.get(i).id);
        return List.of(ids);
    }
}

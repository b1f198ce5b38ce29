package io.reanchor.stream.region;

import io.reanchor.avro.SessionState;
import io.reanchor.model.Instance;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts a plan into effect on sessions that have opened, closed and moved since its request. The plan's own sessions
 * are placed first, and the others get what room is left, so nothing is overbooked.
 */
final class Reconciliation {
    private final LivePlacement placement;
    private final long requestId;
    private final List<Placement> parts;
    private final boolean reanchoring;
    private final Usage planned;
    private int sessionsMoved;

    /** A region that re-anchors has gone on helping its sessions since the request, and the plan must not undo that. */
    Reconciliation(LivePlacement placement, long requestId, List<Placement> parts, boolean reanchoring) {
        this.reanchoring = reanchoring;
        this.placement = placement;
        this.requestId = requestId;
        this.parts = parts;
        planned = new Usage(placement.usage().index, instances());
    }

    private List<Instance> instances() {
        return parts.stream().flatMap(part -> part.instances().stream()).toList();
    }

    /** Why the plan's instances cannot run, or null if they can. Workers check plans, but anyone can publish one. */
    @Nullable
    String fault() {
        if (planned.running().size() != instances().size()) {
            return "it repeats an instance, or names a site or role that the network lacks";
        }
        return planned.overbooked() ? "it puts more on a site than the site can run" : null;
    }

    /** Returns how many sessions now have a function on another site than before. */
    int apply() {
        Map<String, Assignment> assignments = new HashMap<>();
        Map<String, String> rejections = new HashMap<>();
        for (Placement part : parts) {
            part.sessions().forEach(assignment -> assignments.put(assignment.id(), assignment));
            for (Rejection rejection : part.rejected()) {
                rejections.put(rejection.id(), rejection.reason());
            }
        }
        placement.restart(planned);
        List<LiveSession> others = new ArrayList<>();
        for (LiveSession session : placement.sessions()) {
            Assignment assignment = inRequest(session) ? assignments.get(session.id) : null;
            UserPlanePath path =
                    assignment == null ? null : placement.pathOn(session, assignment.instances(), assignment.paths());
            if (path != null && hasRoom(path, session) && !(reanchoring && outdated(path, session))) {
                settle(session, path, null);
            } else {
                others.add(session);
            }
        }
        if (reanchoring) {
            settleGently(others, rejections);
            return sessionsMoved;
        }
        for (LiveSession session : others) {
            settle(session, keptPath(session), inRequest(session) ? rejections.get(session.id) : null);
        }
        return sessionsMoved;
    }

    /** Whether the session has moved out of the planned path's reach since the request. */
    private boolean outdated(UserPlanePath path, LiveSession session) {
        long[] hopNanos = path.hopNanos();
        return hopNanos == null || session.shape().latencyNanos(hopNanos) > session.demand.budgetNanos();
    }

    /** First those that can stay where they are, then the rest. Only one that the plan rejected may lose its service. */
    private void settleGently(List<LiveSession> sessions, Map<String, String> rejections) {
        List<LiveSession> displaced = new ArrayList<>();
        for (LiveSession session : sessions) {
            UserPlanePath same = inRequest(session) && rejections.containsKey(session.id) ? null : samePath(session);
            if (same != null) {
                settle(session, same, null);
            } else {
                displaced.add(session);
            }
        }
        for (LiveSession session : displaced) {
            String rejection = inRequest(session) ? rejections.get(session.id) : null;
            UserPlanePath before = session.path;
            UserPlanePath path = null;
            if (before != null && rejection == null) {
                session.path = null;
                path = placement.chooser().cheapest(session);
                path = path != null ? path : placement.chooser().cheapestOverBudget(session);
                session.path = before;
            }
            settle(session, path, rejection);
        }
    }

    private boolean inRequest(LiveSession session) {
        return session.changedAfterRequest < requestId;
    }

    /** A session that the plan does not place stays on its instances if they stay where they are and still serve it. */
    private @Nullable UserPlanePath keptPath(LiveSession session) {
        return session.state == SessionState.ok && !inRequest(session) ? samePath(session) : null;
    }

    private @Nullable UserPlanePath samePath(LiveSession session) {
        UserPlanePath old = session.path;
        UserPlanePath same =
                old == null ? null : placement.pathOn(session, old.instanceIds(), old.detours(planned.index));
        return old != null && same != null && same.siteIds().equals(old.siteIds()) && hasRoom(same, session)
                ? same
                : null;
    }

    private static boolean hasRoom(UserPlanePath path, LiveSession session) {
        for (RunningInstance instance : path.instances) {
            if (!instance.hasRoomFor(session.demand.microCpu())) {
                return false;
            }
        }
        return true;
    }

    private void settle(LiveSession session, @Nullable UserPlanePath path, @Nullable String rejection) {
        UserPlanePath before = session.path;
        session.path = path;
        if (session.onNetwork()) {
            session.rejection = rejection;
        }
        placement.admitIfUnplaced(session);
        if (before != null && session.path != null && !before.siteIds().equals(session.path.siteIds())) {
            sessionsMoved++;
        }
        placement.reenter(session, before);
    }
}

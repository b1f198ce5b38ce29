package io.reanchor.model.action;

import io.reanchor.model.Action;
import io.reanchor.model.Placement;
import io.reanchor.model.Problem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Plays a change of placement, always taking the gentlest step that fits. Only when none does, it interrupts some
 * sessions to make room.
 */
final class Transition {
    private final Map<String, InstanceChange> changes = new LinkedHashMap<>();
    private final Rollout rollout;
    private final Deque<SessionGroup> movable = new ArrayDeque<>();
    private final List<SessionGroup> unserved = new ArrayList<>();
    private final Deque<InstanceChange> freed = new ArrayDeque<>();
    private final Deque<InstanceChange> awaited = new ArrayDeque<>();
    private final StepList steps = new StepList();
    private int groups;

    Transition(Problem problem, Placement placement) {
        problem.instances().forEach(instance -> change(instance.id()).run(instance));
        placement.instances().forEach(instance -> change(instance.id()).aimAt(instance));
        for (SessionGroup group : SessionGroups.of(problem, placement, this::change)) {
            groups++;
            for (InstanceChange change : group.from) {
                change.origins.add(group);
                if (group.frees(change)) {
                    change.leavers.add(group);
                }
            }
            if (group.to.isEmpty()) {
                unserved.add(group);
            } else if (!group.rides()) {
                movable.add(group);
            }
        }
        rollout = new Rollout(problem.network(), changes.values(), steps, this::wake);
    }

    List<Action> steps() {
        rollout.bringWhatFits();
        do {
            moveSessions();
        } while (dropUnserved() || rollout.makeRoom(this::evacuate) || makeRoomOnInstance());
        rollout.retireEmpty();
        return steps.finish();
    }

    private void moveSessions() {
        while (!movable.isEmpty()) {
            advance(movable.remove());
        }
        while (!freed.isEmpty()) {
            InstanceChange change = freed.remove();
            change.freed = false;
            while (!change.waiting.isEmpty() && admits(change, change.waiting.element())) {
                advance(change.waiting.remove());
            }
        }
    }

    /** Moves as many of the group as fit, and has the rest wait for the instance that stops them. */
    private void advance(SessionGroup group) {
        while (!group.sessions.isEmpty()) {
            for (InstanceChange change : group.to) {
                if (!admits(change, group)) {
                    change.waiting.add(group);
                    if (!change.awaited) {
                        change.awaited = true;
                        awaited.add(change);
                    }
                    return;
                }
            }
            shift(group, group.to, false);
        }
    }

    private boolean admits(InstanceChange change, SessionGroup group) {
        return group.sessions.isEmpty()
                || change.target == null
                || (change.ready()
                        && (group.from.contains(change)
                                || change.loadMicroCpu + group.microCpu <= change.capacityMicroCpu));
    }

    private String shift(SessionGroup group, List<InstanceChange> to, boolean breaks) {
        String session = group.sessions.remove();
        steps.session(session, group.from, to, breaks);
        for (InstanceChange change : group.from) {
            change.loadMicroCpu -= group.microCpu;
            if (--change.sessions == 0) {
                rollout.emptied(change);
            }
            wake(change);
        }
        for (InstanceChange change : to) {
            change.loadMicroCpu += group.microCpu;
            change.sessions++;
        }
        return session;
    }

    private void wake(InstanceChange change) {
        if (change.awaited && !change.freed) {
            change.freed = true;
            freed.add(change);
        }
    }

    private boolean dropUnserved() {
        boolean any = !unserved.isEmpty();
        for (SessionGroup group : unserved) {
            while (!group.sessions.isEmpty()) {
                shift(group, List.of(), false);
            }
        }
        unserved.clear();
        return any;
    }

    private void evacuate(InstanceChange change) {
        change.origins.forEach(group -> interrupt(group, group.sessions.size()));
    }

    private boolean makeRoomOnInstance() {
        while (!awaited.isEmpty()) {
            InstanceChange change = awaited.element();
            if (change.waiting.isEmpty()) {
                awaited.remove().awaited = false;
                continue;
            }
            while (!change.leavers.isEmpty()
                    && change.leavers.element().sessions.isEmpty()) {
                change.leavers.remove();
            }
            SessionGroup first = change.waiting.element();
            if (first.sessions.isEmpty()) {
                wake(change);
            } else if (change.leavers.isEmpty()) {
                // The new placement itself overbooks the instance.
                shift(first, first.to, false);
            } else {
                interrupt(change.leavers.element(), 1);
            }
            return true;
        }
        return false;
    }

    /** Drops sessions of a group now. They take their new place once it has room. */
    private void interrupt(SessionGroup group, int count) {
        SessionGroup dropped = new SessionGroup(groups++, List.of(), group.to, group.microCpu);
        for (int i = 0; i < count; i++) {
            dropped.sessions.add(shift(group, List.of(), true));
        }
        movable.add(dropped);
    }

    private InstanceChange change(String id) {
        return changes.computeIfAbsent(id, InstanceChange::new);
    }
}

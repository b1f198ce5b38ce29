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
 * Plays a change of placement, always taking the gentlest step that fits. When none does, some sessions step
 * aside to a {@link Stopovers stopover}. Only where there is no room for that either are they dropped for a while.
 */
final class Transition {
    private final Map<String, InstanceChange> changes = new LinkedHashMap<>();
    private final Rollout rollout;
    private final Stopovers stopovers;
    private final Deque<MoveGroup> movable = new ArrayDeque<>();
    private final List<MoveGroup> unserved = new ArrayList<>();
    private final Deque<InstanceChange> freed = new ArrayDeque<>();
    private final Deque<InstanceChange> awaited = new ArrayDeque<>();
    private final StepList steps = new StepList();
    private int groups;

    Transition(Problem problem, Placement placement) {
        problem.instances().forEach(instance -> change(instance.id()).run(instance));
        placement.instances().forEach(instance -> change(instance.id()).aimAt(instance));
        MoveGroups.of(problem, placement, this::change).forEach(this::enrol);
        rollout = new Rollout(problem.network(), changes.values(), steps, this::wake);
        stopovers = new Stopovers(problem.network(), changes, rollout);
    }

    private void enrol(MoveGroup group) {
        groups++;
        for (InstanceChange change : group.from) {
            change.origins.add(group);
            if (group.frees(change)) {
                change.leavers.add(group);
            }
        }
        group.expect(group.sessions.size());
        if (group.to.isEmpty()) {
            unserved.add(group);
        } else if (!group.rides()) {
            movable.add(group);
        }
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
    private void advance(MoveGroup group) {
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

    private boolean admits(InstanceChange change, MoveGroup group) {
        return group.sessions.isEmpty()
                || change.target == null
                || (change.ready()
                        && (group.from.contains(change)
                                || change.loadMicroCpu + group.microCpu <= change.capacityMicroCpu));
    }

    private String shift(MoveGroup group, List<InstanceChange> to, boolean breaks) {
        String session = group.sessions.remove();
        group.expect(-1);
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
        for (MoveGroup group : unserved) {
            while (!group.sessions.isEmpty()) {
                shift(group, List.of(), false);
            }
        }
        unserved.clear();
        return any;
    }

    /** Returns whether that interrupted any session. */
    private boolean evacuate(InstanceChange change) {
        boolean interrupted = false;
        for (MoveGroup group : List.copyOf(change.origins)) {
            while (!group.sessions.isEmpty()) {
                interrupted |= stepAside(group, change);
            }
        }
        return interrupted;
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
            MoveGroup first = change.waiting.element();
            if (first.sessions.isEmpty()) {
                wake(change);
            } else if (change.leavers.isEmpty()) {
                // The new placement itself overbooks the instance.
                shift(first, first.to, false);
            } else {
                stepAside(change.leavers.element(), change);
            }
            return true;
        }
        return false;
    }

    /**
     * Takes one of the group's sessions off an instance, and returns whether it had to be dropped. Either way it goes
     * on to its new place once that has room.
     */
    private boolean stepAside(MoveGroup group, InstanceChange leaving) {
        List<InstanceChange> stopover = stopovers.find(group, leaving);
        MoveGroup onward = new MoveGroup(groups, stopover, group.to, group.microCpu);
        onward.sessions.add(shift(group, stopover, stopover.isEmpty()));
        enrol(onward);
        return stopover.isEmpty();
    }

    private InstanceChange change(String id) {
        return changes.computeIfAbsent(id, InstanceChange::new);
    }
}

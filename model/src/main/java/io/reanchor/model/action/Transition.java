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
    private final Map<String, Host> hosts = new LinkedHashMap<>();
    private final Rollout rollout;
    private final Deque<Party> movable = new ArrayDeque<>();
    private final List<Party> unserved = new ArrayList<>();
    private final Deque<Host> freed = new ArrayDeque<>();
    private final Deque<Host> awaited = new ArrayDeque<>();
    private final StepList steps = new StepList();
    private int parties;

    Transition(Problem problem, Placement placement) {
        problem.instances().forEach(instance -> host(instance.id()).run(instance));
        placement.instances().forEach(instance -> host(instance.id()).aimAt(instance));
        for (Party party : Parties.of(problem, placement, this::host)) {
            parties++;
            for (Host host : party.from) {
                host.origins.add(party);
                if (party.frees(host)) {
                    host.leavers.add(party);
                }
            }
            if (party.to.isEmpty()) {
                unserved.add(party);
            } else if (!party.rides()) {
                movable.add(party);
            }
        }
        rollout = new Rollout(problem.network(), hosts.values(), steps, this::wake);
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
            Host host = freed.remove();
            host.freed = false;
            while (!host.waiting.isEmpty() && admits(host, host.waiting.element())) {
                advance(host.waiting.remove());
            }
        }
    }

    /** Moves as many of the party as fit, and has the rest wait for the instance that stops them. */
    private void advance(Party party) {
        while (!party.sessions.isEmpty()) {
            for (Host host : party.to) {
                if (!admits(host, party)) {
                    host.waiting.add(party);
                    if (!host.awaited) {
                        host.awaited = true;
                        awaited.add(host);
                    }
                    return;
                }
            }
            shift(party, party.to, false);
        }
    }

    private boolean admits(Host host, Party party) {
        return party.sessions.isEmpty()
                || host.target == null
                || (host.ready()
                        && (party.from.contains(host) || host.loadMicroCpu + party.microCpu <= host.capacityMicroCpu));
    }

    private String shift(Party party, List<Host> to, boolean breaks) {
        String session = party.sessions.remove();
        steps.session(session, party.from, to, breaks);
        for (Host host : party.from) {
            host.loadMicroCpu -= party.microCpu;
            if (--host.sessions == 0) {
                rollout.emptied(host);
            }
            wake(host);
        }
        for (Host host : to) {
            host.loadMicroCpu += party.microCpu;
            host.sessions++;
        }
        return session;
    }

    private void wake(Host host) {
        if (host.awaited && !host.freed) {
            host.freed = true;
            freed.add(host);
        }
    }

    private boolean dropUnserved() {
        boolean any = !unserved.isEmpty();
        for (Party party : unserved) {
            while (!party.sessions.isEmpty()) {
                shift(party, List.of(), false);
            }
        }
        unserved.clear();
        return any;
    }

    private void evacuate(Host host) {
        host.origins.forEach(party -> interrupt(party, party.sessions.size()));
    }

    private boolean makeRoomOnInstance() {
        while (!awaited.isEmpty()) {
            Host host = awaited.element();
            if (host.waiting.isEmpty()) {
                awaited.remove().awaited = false;
                continue;
            }
            while (!host.leavers.isEmpty() && host.leavers.element().sessions.isEmpty()) {
                host.leavers.remove();
            }
            Party first = host.waiting.element();
            if (first.sessions.isEmpty()) {
                wake(host);
            } else if (host.leavers.isEmpty()) {
                // The new placement itself overbooks the instance.
                shift(first, first.to, false);
            } else {
                interrupt(host.leavers.element(), 1);
            }
            return true;
        }
        return false;
    }

    /** Drops sessions of a party now. They take their new place once it has room. */
    private void interrupt(Party party, int count) {
        Party dropped = new Party(parties++, List.of(), party.to, party.microCpu);
        for (int i = 0; i < count; i++) {
            dropped.sessions.add(shift(party, List.of(), true));
        }
        movable.add(dropped);
    }

    private Host host(String id) {
        return hosts.computeIfAbsent(id, Host::new);
    }
}

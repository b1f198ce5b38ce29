package io.reanchor.model.action;

import io.reanchor.model.Action;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import io.reanchor.model.Instance;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import io.reanchor.model.Placement;
import io.reanchor.model.Problem;
import java.util.Set;
import static java.util.Objects.requireNonNull;

/**
 * Plays a change of placement, always taking the gentlest step that fits. Only when none does, it interrupts some
 * sessions to make room.
 */
final class Transition {
    private final Map<String, Host> hosts = new LinkedHashMap<>();
    private final Map<String, Long> roleMicroCpu = new HashMap<>();
    private final Map<String, Long> siteRoom = new HashMap<>();
    private final List<Host> arriving = new ArrayList<>();
    private final List<Host> departing = new ArrayList<>();
    private final Deque<Party> movable = new ArrayDeque<>();
    private final List<Party> unserved = new ArrayList<>();
    private final Set<Host> freed = new LinkedHashSet<>();
    private final Set<Host> awaited = new LinkedHashSet<>();
    private final StepList steps = new StepList();
    private int parties;

    Transition(Problem problem, Placement placement) {
        problem.network().roles().forEach(role -> roleMicroCpu.put(role.name(), role.microCpu()));
        problem.network().sites().forEach(site -> siteRoom.put(site.id(), site.microCpu()));
        for (Instance instance : problem.instances()) {
            host(instance.id()).now = instance;
            siteRoom.merge(instance.site(), -size(instance), Long::sum);
        }
        placement.instances().forEach(instance -> host(instance.id()).target = instance);
        for (Host host : hosts.values()) {
            if (!host.ready() && host.target != null) {
                arriving.add(host);
            }
            if (!host.ready() && host.now != null) {
                departing.add(host);
            }
        }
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
    }

    List<Action> steps() {
        bringInstances();
        do {
            moveSessions();
        } while (dropUnserved() || makeRoomOnSites() || makeRoomOnInstance());
        retireEmpty();
        return steps.finish();
    }

    private boolean bringInstances() {
        int pending = arriving.size();
        for (int before = -1; before != arriving.size(); ) {
            before = arriving.size();
            List<Host> tried = List.copyOf(arriving);
            arriving.clear();
            for (Host host : tried) {
                Instance target = requireNonNull(host.target);
                boolean sameRole = host.now == null || host.now.role().equals(target.role());
                if (sameRole && siteRoom.getOrDefault(target.site(), 0L) >= size(target)) {
                    bring(host);
                } else {
                    arriving.add(host);
                }
            }
        }
        return arriving.size() < pending;
    }

    private void bring(Host host) {
        Instance target = requireNonNull(host.target);
        Instance now = host.now;
        if (now == null) {
            steps.instance(Action.Kind.DEPLOY_INSTANCE, target, null, false);
        } else {
            steps.instance(Action.Kind.MIGRATE_INSTANCE, target, now.site(), false);
            siteRoom.merge(now.site(), size(now), Long::sum);
        }
        siteRoom.merge(target.site(), -size(target), Long::sum);
        host.now = target;
        freed.add(host);
    }

    private void moveSessions() {
        while (!movable.isEmpty()) {
            advance(movable.remove());
        }
        while (!freed.isEmpty()) {
            Host host = freed.iterator().next();
            freed.remove(host);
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
                    awaited.add(host);
                    return;
                }
            }
            shift(party, party.to, false);
        }
    }

    private boolean admits(Host host, Party party) {
        return party.sessions.isEmpty()
                || host.target == null
                || (host.ready() && (party.from.contains(host) || host.loadMicroCpu + party.microCpu <= size(host.target)));
    }

    private String shift(Party party, List<Host> to, boolean breaks) {
        String session = party.sessions.remove();
        steps.session(session, party.from, to, breaks);
        for (Host host : party.from) {
            host.loadMicroCpu -= party.microCpu;
            host.sessions--;
            if (!host.waiting.isEmpty()) {
                freed.add(host);
            }
        }
        for (Host host : to) {
            host.loadMicroCpu += party.microCpu;
            host.sessions++;
        }
        return session;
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

    private void retireEmpty() {
        departing.removeIf(host -> host.now == null || host.ready());
        departing.stream().filter(host -> host.target == null && host.sessions == 0).forEach(host -> retire(host, false));
    }

    private void retire(Host host, boolean breaks) {
        Instance now = requireNonNull(host.now);
        steps.instance(Action.Kind.RETIRE_INSTANCE, now, null, breaks);
        siteRoom.merge(now.site(), size(now), Long::sum);
        host.now = null;
    }

    private boolean makeRoomOnSites() {
        if (arriving.isEmpty()) {
            return false;
        }
        retireEmpty();
        if (bringInstances()) {
            return true;
        }
        Host blocked = arriving.get(0);
        String site = requireNonNull(blocked.target).site();
        Optional<Host> victim = blocked.now != null && !blocked.now.role().equals(blocked.target.role())
                ? Optional.of(blocked)
                : departing.stream()
                        .filter(host -> host.now != null && host.now.site().equals(site))
                        .min(Comparator.comparingInt(host -> host.sessions));
        if (victim.isPresent()) {
            boolean serving = victim.get().sessions > 0;
            victim.get().origins.forEach(party -> interrupt(party, party.sessions.size()));
            retire(victim.get(), serving);
            bringInstances();
        } else {
            // The new placement itself overbooks the site, so no order can help.
            bring(arriving.remove(0));
        }
        return true;
    }

    private boolean makeRoomOnInstance() {
        for (Iterator<Host> blocked = awaited.iterator(); blocked.hasNext(); blocked.remove()) {
            Host host = blocked.next();
            if (host.waiting.isEmpty()) {
                continue;
            }
            while (!host.leavers.isEmpty() && host.leavers.element().sessions.isEmpty()) {
                host.leavers.remove();
            }
            Party first = host.waiting.element();
            if (first.sessions.isEmpty()) {
                freed.add(host);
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

    private long size(Instance instance) {
        return roleMicroCpu.getOrDefault(instance.role(), 0L);
    }
}

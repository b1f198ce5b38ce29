package io.reanchor.model.action;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Action;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The instances' side of a transition: deploys, migrates and retires them, each as soon as its site has the CPU. */
final class Rollout {
    private final Map<String, Long> roleMicroCpu = new HashMap<>();
    private final Map<String, Server> servers = new HashMap<>();
    private final Set<Server> changed = new LinkedHashSet<>();
    private final Set<Server> blocked = new LinkedHashSet<>();
    private final Queue<InstanceChange> emptied = new ArrayDeque<>();

    /** Ids that pass to another role, and so must retire before they arrive. */
    private final Queue<InstanceChange> recast = new ArrayDeque<>();

    private final StepList steps;
    private final Consumer<InstanceChange> onReady;

    private static final class Server {
        final Queue<InstanceChange> arriving =
                new PriorityQueue<>(Comparator.comparingLong((InstanceChange change) -> change.capacityMicroCpu)
                        .thenComparing(change -> change.id));
        final Queue<InstanceChange> departing = new ArrayDeque<>();
        long roomMicroCpu;
        long arrivingMicroCpu;
    }

    Rollout(Network network, Collection<InstanceChange> changes, StepList steps, Consumer<InstanceChange> onReady) {
        this.steps = steps;
        this.onReady = onReady;
        network.roles().forEach(role -> roleMicroCpu.put(role.name(), role.microCpu()));
        network.sites().forEach(site -> server(site.id()).roomMicroCpu = site.microCpu());
        changes.stream()
                .sorted(Comparator.comparingInt(change -> change.sessions))
                .forEach(this::enrol);
    }

    private void enrol(InstanceChange change) {
        Instance now = change.now;
        Instance target = change.target;
        change.capacityMicroCpu = target != null ? size(target) : now != null ? size(now) : 0;
        if (now != null) {
            server(now.site()).roomMicroCpu -= size(now);
        }
        if (change.ready()) {
            return;
        }
        if (now != null) {
            server(now.site()).departing.add(change);
        }
        if (target == null) {
            emptied(change);
            return;
        }
        server(target.site()).arrivingMicroCpu += change.capacityMicroCpu;
        if (now != null && !now.role().equals(target.role())) {
            recast.add(change);
        } else {
            expect(change);
        }
    }

    void emptied(InstanceChange change) {
        if (change.target == null && change.sessions == 0) {
            emptied.add(change);
        }
    }

    /** Returns whether any did. */
    boolean bringWhatFits() {
        boolean any = false;
        while (!changed.isEmpty()) {
            Server server = changed.iterator().next();
            changed.remove(server);
            while (!server.arriving.isEmpty() && server.arriving.element().capacityMicroCpu <= server.roomMicroCpu) {
                bring(server.arriving.remove());
                any = true;
            }
            if (server.arriving.isEmpty()) {
                blocked.remove(server);
            }
        }
        return any;
    }

    void retireEmpty() {
        for (InstanceChange change = emptied.poll(); change != null; change = emptied.poll()) {
            if (change.now != null && change.sessions == 0) {
                retire(change, false);
            }
        }
    }

    /**
     * Clears the way for an instance that is held up: by retiring empty ones, or else one that must go anyway but is
     * still in use. False if none is held up.
     *
     * @param evacuate takes all sessions off an instance, and says whether that interrupted any
     */
    boolean makeRoom(Predicate<InstanceChange> evacuate) {
        if (blocked.isEmpty() && recast.isEmpty()) {
            return false;
        }
        retireEmpty();
        if (bringWhatFits()) {
            return true;
        }
        if (!recast.isEmpty()) {
            InstanceChange change = recast.remove();
            evict(change, evacuate);
            expect(change);
        } else {
            Server server = blocked.iterator().next();
            if (server.departing.isEmpty()) {
                // The new placement itself overbooks the site, so no order can help.
                bring(server.arriving.remove());
                changed.add(server);
            } else {
                evict(server.departing.remove(), evacuate);
            }
        }
        bringWhatFits();
        return true;
    }

    /** Whether the instance runs, and nothing that is still to happen needs it to go or to move. */
    boolean settled(InstanceChange change) {
        Instance now = change.now;
        if (now == null || change.target != null) {
            return now != null && change.ready();
        }
        Server server = server(now.site());
        return change.temporary || (server.arriving.isEmpty() && server.roomMicroCpu >= 0);
    }

    /** The site's CPU that is free now, and that no instance still to arrive will need. */
    long surplusMicroCpu(String site) {
        Server server = server(site);
        return server.roomMicroCpu - server.arrivingMicroCpu;
    }

    /** Deploys an instance that the new placement lacks. Like any such, it retires once it is empty. */
    InstanceChange deployTemporary(Instance instance) {
        InstanceChange change = new InstanceChange(instance.id());
        change.run(instance);
        change.temporary = true;
        change.capacityMicroCpu = size(instance);
        server(instance.site()).roomMicroCpu -= change.capacityMicroCpu;
        steps.instance(Action.Kind.DEPLOY_INSTANCE, instance, null, false);
        return change;
    }

    private void evict(InstanceChange change, Predicate<InstanceChange> evacuate) {
        if (change.now != null && !change.ready()) {
            retire(change, evacuate.test(change));
        }
    }

    private void expect(InstanceChange change) {
        Server server = server(requireNonNull(change.target).site());
        server.arriving.add(change);

        changed.add(server);
        blocked.add(server);
    }

    private void bring(InstanceChange change) {
        Instance target = requireNonNull(change.target);
        Instance now = change.now;
        if (now == null) {
            steps.instance(Action.Kind.DEPLOY_INSTANCE, target, null, false);
        } else {
            steps.instance(Action.Kind.MIGRATE_INSTANCE, target, now.site(), false);
            vacate(now);
        }
        server(target.site()).roomMicroCpu -= change.capacityMicroCpu;
        server(target.site()).arrivingMicroCpu -= change.capacityMicroCpu;
        change.run(target);
        onReady.accept(change);
    }

    private void retire(InstanceChange change, boolean breaks) {
        Instance now = requireNonNull(change.now);
        steps.instance(Action.Kind.RETIRE_INSTANCE, now, null, breaks);
        vacate(now);
        change.run(null);
    }

    private void vacate(Instance instance) {
        Server server = server(instance.site());
        server.roomMicroCpu += size(instance);
        changed.add(server);
    }

    private Server server(String site) {
        return servers.computeIfAbsent(site, key -> new Server());
    }

    private long size(Instance instance) {
        return roleMicroCpu.getOrDefault(instance.role(), 0L);
    }
}

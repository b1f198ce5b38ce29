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

/** The instances' side of a transition: deploys, migrates and retires them, each as soon as its site has the CPU. */
final class Rollout {
    private final Map<String, Long> roleMicroCpu = new HashMap<>();
    private final Map<String, Server> servers = new HashMap<>();
    private final Set<Server> changed = new LinkedHashSet<>();
    private final Set<Server> blocked = new LinkedHashSet<>();
    private final Queue<Host> emptied = new ArrayDeque<>();

    /** Ids that pass to another role, and so must retire before they arrive. */
    private final Queue<Host> recast = new ArrayDeque<>();

    private final StepList steps;
    private final Consumer<Host> onReady;

    private static final class Server {
        final Queue<Host> arriving = new PriorityQueue<>(
                Comparator.comparingLong((Host host) -> host.capacityMicroCpu).thenComparing(host -> host.id));
        final Queue<Host> departing = new ArrayDeque<>();
        long roomMicroCpu;
    }

    Rollout(Network network, Collection<Host> hosts, StepList steps, Consumer<Host> onReady) {
        this.steps = steps;
        this.onReady = onReady;
        network.roles().forEach(role -> roleMicroCpu.put(role.name(), role.microCpu()));
        network.sites().forEach(site -> server(site.id()).roomMicroCpu = site.microCpu());
        hosts.stream().sorted(Comparator.comparingInt(host -> host.sessions)).forEach(this::enrol);
    }

    private void enrol(Host host) {
        Instance now = host.now;
        Instance target = host.target;
        host.capacityMicroCpu = target == null ? 0 : size(target);
        if (now != null) {
            server(now.site()).roomMicroCpu -= size(now);
        }
        if (host.ready()) {
            return;
        }
        if (now != null) {
            server(now.site()).departing.add(host);
        }
        if (target == null) {
            emptied(host);
        } else if (now != null && !now.role().equals(target.role())) {
            recast.add(host);
        } else {
            expect(host);
        }
    }

    void emptied(Host host) {
        if (host.target == null && host.sessions == 0) {
            emptied.add(host);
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
        for (Host host = emptied.poll(); host != null; host = emptied.poll()) {
            if (host.now != null) {
                retire(host, false);
            }
        }
    }

    /**
     * Clears the way for an instance that is held up: by retiring empty ones, or else one that must go anyway but is
     * still in use. False if none is held up.
     */
    boolean makeRoom(Consumer<Host> evacuate) {
        if (blocked.isEmpty() && recast.isEmpty()) {
            return false;
        }
        retireEmpty();
        if (bringWhatFits()) {
            return true;
        }
        if (!recast.isEmpty()) {
            Host host = recast.remove();
            evict(host, evacuate);
            expect(host);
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

    private void evict(Host host, Consumer<Host> evacuate) {
        if (host.now != null && !host.ready()) {
            boolean serving = host.sessions > 0;
            evacuate.accept(host);
            retire(host, serving);
        }
    }

    private void expect(Host host) {
        Server server = server(requireNonNull(host.target).site());
        server.arriving.add(host);
        changed.add(server);
        blocked.add(server);
    }

    private void bring(Host host) {
        Instance target = requireNonNull(host.target);
        Instance now = host.now;
        if (now == null) {
            steps.instance(Action.Kind.DEPLOY_INSTANCE, target, null, false);
        } else {
            steps.instance(Action.Kind.MIGRATE_INSTANCE, target, now.site(), false);
            vacate(now);
        }
        server(target.site()).roomMicroCpu -= host.capacityMicroCpu;
        host.run(target);
        onReady.accept(host);
    }

    private void retire(Host host, boolean breaks) {
        Instance now = requireNonNull(host.now);
        steps.instance(Action.Kind.RETIRE_INSTANCE, now, null, breaks);
        vacate(now);
        host.run(null);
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

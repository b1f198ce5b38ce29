package io.reanchor.model.action;

import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Role;
import io.reanchor.model.Site;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Routes;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds a place where a session can wait, in service, while others take the instance that it leaves: spare room on a
 * running instance, or else a temporary one, on the nearest site that has either. It uses only room that no later step
 * needs, so a stopover never holds anything up.
 */
final class Stopovers {
    /** Bounds the work on a site with thousands of instances. The next search goes on where this one stopped. */
    private static final int MOST_LOOKED_AT = 64;

    private record Place(String role, String site) {}

    private final Network network;
    private final Map<String, InstanceChange> changes;
    private final Rollout rollout;
    private final Map<Place, Deque<InstanceChange>> candidates = new HashMap<>();
    private final Map<String, List<Site>> nearestFirst = new HashMap<>();
    private @Nullable NetworkIndex index;
    private int temporaries;

    Stopovers(Network network, Map<String, InstanceChange> changes, Rollout rollout) {
        this.network = network;
        this.changes = changes;
        this.rollout = rollout;
    }

    /** The group's present instances with another in place of the one to leave; empty if there is no room anywhere. */
    List<InstanceChange> find(MoveGroup group, InstanceChange leaving) {
        NetworkIndex known = index();
        Instance old = leaving.now;
        if (old == null || known.role(old.role()) == NetworkIndex.NONE || known.site(old.site()) == NetworkIndex.NONE) {
            return List.of();
        }
        Role role = network.roles().get(known.role(old.role()));
        for (Site site : nearestFirst.computeIfAbsent(old.site(), this::reachableFrom)) {
            InstanceChange found =
                    site.canHost(role) && !clashes(group, leaving, role, site) ? on(site, role, group) : null;
            if (found != null) {
                return group.from.stream()
                        .map(each -> each.equals(leaving) ? found : each)
                        .toList();
            }
        }
        return List.of();
    }

    private @Nullable InstanceChange on(Site site, Role role, MoveGroup group) {
        Deque<InstanceChange> running = candidatesAt(role.name(), site.id());
        for (int left = Math.min(MOST_LOOKED_AT, running.size()); left > 0; left--) {
            InstanceChange each = running.element();
            if (each.loadMicroCpu + each.incomingMicroCpu + group.microCpu <= each.capacityMicroCpu
                    && rollout.settled(each)
                    && !group.from.contains(each)) {
                return each;
            }
            running.add(running.remove());
        }
        if (group.microCpu > role.microCpu() || rollout.surplusMicroCpu(site.id()) < role.microCpu()) {
            return null;
        }
        running.addFirst(rollout.deployTemporary(new Instance(freshId(role), role.name(), site.id())));
        return running.element();
    }

    private static boolean clashes(MoveGroup group, InstanceChange leaving, Role role, Site site) {
        return group.from.stream()
                .filter(other -> !other.equals(leaving))
                .map(other -> other.now)
                .anyMatch(other ->
                        other != null && other.site().equals(site.id()) && Role.keptApart(other.role(), role.name()));
    }

    private String freshId(Role role) {
        String id;
        do {
            id = role.name() + "-temporary-" + ++temporaries;
        } while (changes.containsKey(id));
        return id;
    }

    private List<Site> reachableFrom(String site) {
        NetworkIndex known = index();
        ToLongFunction<Site> delay = other -> known.routes().delayNanos(known.site(site), known.site(other.id()));
        return network.sites().stream()
                .filter(other -> delay.applyAsLong(other) < Routes.UNREACHABLE)
                .sorted(Comparator.comparingLong(delay))
                .toList();
    }

    private Deque<InstanceChange> candidatesAt(String role, String site) {
        return candidates.computeIfAbsent(new Place(role, site), place -> new ArrayDeque<>());
    }

    /** Most transitions need no stopover, so nothing is indexed until one does. */
    private NetworkIndex index() {
        if (index == null) {
            index = new NetworkIndex(network);
            for (InstanceChange change : changes.values()) {
                Instance last = change.target != null ? change.target : change.now;
                if (last != null) {
                    candidatesAt(last.role(), last.site()).add(change);
                }
            }
        }
        return index;
    }
}

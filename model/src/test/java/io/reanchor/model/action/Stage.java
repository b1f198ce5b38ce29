package io.reanchor.model.action;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.Action;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A network on which actions are played one by one, as an operator's tools would. It refuses any unsafe step. */
final class Stage {
    private final Network network;
    private final Set<String> open = new TreeSet<>();
    private final Map<String, Instance> instances = new TreeMap<>();
    private final Map<String, List<String>> places = new TreeMap<>();
    private final Map<String, Long> cpu = new TreeMap<>();
    private final Set<String> droppedForGood = new TreeSet<>();

    Stage(Problem problem) {
        network = problem.network();
        for (Instance instance : problem.instances()) {
            instances.put(instance.id(), instance);
            open.add(instance.site());
        }
        for (Session session : problem.sessions()) {
            places.put(session.id(), session.instances());
            cpu.put(session.id(), session.demand().microCpu());
        }
    }

    Stage play(List<Action> actions) {
        actions.forEach(this::play);
        return this;
    }

    private void play(Action action) {
        switch (action.kind()) {
            case OPEN_SITE -> assertThat(open.add(action.site())).isTrue();
            case CLOSE_SITE -> {
                assertThat(instancesOn(action.site())).isZero();
                assertThat(open.remove(action.site())).isTrue();
            }
            case DEPLOY_INSTANCE -> assertThat(start(action)).isNull();
            case MIGRATE_INSTANCE ->
                assertThat(start(action)).isEqualTo(new Instance(action.instance(), action.role(), action.fromSite()));
            case RETIRE_INSTANCE -> {
                assertThat(places.values()).noneMatch(ids -> ids.contains(action.instance()));
                assertThat(instances.remove(action.instance()).site()).isEqualTo(action.site());
            }
            case MOVE_SESSIONS, DROP_SESSIONS -> move(action);
        }
    }

    private Instance start(Action action) {
        assertThat(open).contains(action.site());
        assertThat((instancesOn(action.site()) + 1) * size())
                .isLessThanOrEqualTo(network.sites().get(0).microCpu());
        return instances.put(action.instance(), new Instance(action.instance(), action.role(), action.site()));
    }

    private void move(Action action) {
        for (String session : action.sessions()) {
            assertThat(droppedForGood).as("an interruption is marked").doesNotContain(session);
            assertThat(places.put(session, action.to())).isEqualTo(action.from());
            if (action.to().isEmpty() && !action.breaksFirst()) {
                droppedForGood.add(session);
            }
        }
        for (String id : action.to()) {
            assertThat(instances).containsKey(id);
            assertThat(places.keySet().stream()
                            .filter(session -> places.get(session).contains(id))
                            .mapToLong(cpu::get)
                            .sum())
                    .isLessThanOrEqualTo(size());
        }
    }

    void assertShows(Placement placement) {
        assertThat(instances.values()).containsExactlyInAnyOrderElementsOf(placement.instances());
        assertThat(open)
                .isEqualTo(placement.instances().stream().map(Instance::site).collect(Collectors.toSet()));
        places.values().removeIf(List::isEmpty);
        assertThat(places)
                .isEqualTo(placement.sessions().stream()
                        .collect(Collectors.toMap(Placement.Assignment::id, Placement.Assignment::instances)));
    }

    private long instancesOn(String site) {
        return instances.values().stream()
                .filter(instance -> instance.site().equals(site))
                .count();
    }

    private long size() {
        return network.roles().get(0).microCpu();
    }
}

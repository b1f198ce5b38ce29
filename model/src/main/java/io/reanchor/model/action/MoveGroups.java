package io.reanchor.model.action;

import io.reanchor.model.Placement;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.check.Placements;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Finds the sessions that a change of placement touches, and loads each instance with what it serves now. */
final class MoveGroups {
    private record Way(List<String> from, List<String> to) {}

    private MoveGroups() {}

    /** MoveGroups that take the same way are next to each other. */
    static List<MoveGroup> of(Problem problem, Placement placement, Function<String, InstanceChange> changes) {
        List<List<String>> targets = Placements.instancesBySession(problem, placement);
        Map<Way, List<Session>> byWay = new LinkedHashMap<>();
        for (int position = 0; position < targets.size(); position++) {
            Session session = problem.sessions().get(position);
            boolean stays = session.instances().equals(targets.get(position));
            for (String id : session.instances()) {
                InstanceChange change = changes.apply(id);
                change.loadMicroCpu += session.demand().microCpu();
                change.sessions++;
                stays = stays && change.ready();
            }
            if (!stays) {
                byWay.computeIfAbsent(new Way(session.instances(), targets.get(position)), way -> new ArrayList<>(2))
                        .add(session);
            }
        }
        List<MoveGroup> groups = new ArrayList<>();
        byWay.forEach((way, sessions) -> {
            List<InstanceChange> from = resolve(way.from(), changes);
            List<InstanceChange> to = resolve(way.to(), changes);
            sessions.sort(Comparator.comparingLong(session -> session.demand().microCpu()));
            MoveGroup group = null;
            for (Session session : sessions) {
                if (group == null || group.microCpu != session.demand().microCpu()) {
                    group = new MoveGroup(
                            groups.size(), from, to, session.demand().microCpu());
                    groups.add(group);
                }
                group.sessions.add(session.id());
            }
        });
        return groups;
    }

    private static List<InstanceChange> resolve(List<String> ids, Function<String, InstanceChange> changes) {
        InstanceChange[] found = new InstanceChange[ids.size()];
        Arrays.setAll(found, i -> changes.apply(ids.get(i)));
        return List.of(found);
    }
}

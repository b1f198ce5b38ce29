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
final class Parties {
    private record Way(List<String> from, List<String> to) {}

    private Parties() {}

    /** Parties that take the same way are next to each other. */
    static List<Party> of(Problem problem, Placement placement, Function<String, Host> hosts) {
        List<List<String>> targets = Placements.instancesBySession(problem, placement);
        Map<Way, List<Session>> byWay = new LinkedHashMap<>();
        for (int position = 0; position < targets.size(); position++) {
            Session session = problem.sessions().get(position);
            boolean stays = session.instances().equals(targets.get(position));
            for (String id : session.instances()) {
                Host host = hosts.apply(id);
                host.loadMicroCpu += session.demand().microCpu();
                host.sessions++;
                stays = stays && host.ready();
            }
            if (!stays) {
                byWay.computeIfAbsent(new Way(session.instances(), targets.get(position)), way -> new ArrayList<>(2))
                        .add(session);
            }
        }
        List<Party> parties = new ArrayList<>();
        byWay.forEach((way, sessions) -> {
            List<Host> from = resolve(way.from(), hosts);
            List<Host> to = resolve(way.to(), hosts);
            sessions.sort(Comparator.comparingLong(session -> session.demand().microCpu()));
            Party party = null;
            for (Session session : sessions) {
                if (party == null || party.microCpu != session.demand().microCpu()) {
                    party = new Party(parties.size(), from, to, session.demand().microCpu());
                    parties.add(party);
                }
                party.sessions.add(session.id());
            }
        });
        return parties;
    }

    private static List<Host> resolve(List<String> ids, Function<String, Host> hosts) {
        Host[] found = new Host[ids.size()];
        Arrays.setAll(found, i -> hosts.apply(ids.get(i)));
        return List.of(found);
    }
}

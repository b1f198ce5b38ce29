package io.reanchor.stream.topology;

import io.reanchor.model.Instance;
import io.reanchor.model.Placement;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.stream.Street;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** Makes plans for a street that overbook no instance or site. It ignores links, and now and then rejects for no reason. */
final class CarelessSolver {
    private final Problem problem;
    private final Random random;
    private final Map<Instance, Integer> loads = new LinkedHashMap<>();
    private final long requestId;

    private CarelessSolver(Request request, Random random) {
        problem = request.problem();
        requestId = request.requestId();
        this.random = random;
    }

    static Answer answer(Request request, Random random) {
        return Street.answer(request, new CarelessSolver(request, random).solve());
    }

    private Placement solve() {
        List<Placement.Assignment> placed = new ArrayList<>();
        List<Placement.Rejection> rejected = new ArrayList<>();
        for (Session session : problem.sessions()) {
            int cell = session.cell().charAt(1) - '0';
            int neighbour = cell == 0 ? 1 : cell - 1;
            List<Instance> chain = session.demand().chain().equals("direct")
                    ? Arrays.asList(withRoom(Role.PSA, random.nextInt(4) == 0 ? neighbour : cell))
                    : Arrays.asList(withRoom(Role.I_UPF, cell), withRoom(Role.PSA, neighbour));
            if (chain.contains(null) || random.nextInt(60) == 0) {
                rejected.add(new Placement.Rejection(session.id(), "no room"));
            } else {
                chain.forEach(instance -> loads.merge(instance, 1, Integer::sum));
                placed.add(new Placement.Assignment(
                        session.id(), chain.stream().map(Instance::id).toList()));
            }
        }
        return new Placement(List.copyOf(loads.keySet()), placed, rejected);
    }

    /** Null if the site is full. An instance that runs keeps its id, and is sometimes brought over from another site. */
    private Instance withRoom(String role, int siteNumber) {
        Site site = problem.network().sites().get(siteNumber);
        List<Instance> there = loads.keySet().stream()
                .filter(each -> each.site().equals(site.id()))
                .toList();
        Optional<Instance> spare = there.stream()
                .filter(each -> each.role().equals(role) && loads.get(each) < 4)
                .findFirst();
        if (spare.isPresent() || 2_000_000L * (there.size() + 1) > site.microCpu()) {
            return spare.orElse(null);
        }
        String id = problem.instances().stream()
                .filter(old -> old.role().equals(role) && (old.site().equals(site.id()) || random.nextInt(12) == 0))
                .map(Instance::id)
                .filter(old ->
                        loads.keySet().stream().noneMatch(taken -> taken.id().equals(old)))
                .findFirst()
                .orElse(role + "-" + requestId + "-" + loads.size());
        return new Instance(id, role, site.id());
    }
}

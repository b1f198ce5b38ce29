package io.reanchor.solver;

import io.reanchor.model.Instance;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.model.check.Verdict;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Tries every instance and path for every function of a tiny problem, with the plan checker as its only judge. */
final class BruteForce {
    int rejections = Integer.MAX_VALUE;
    double objective;

    private final Problem problem;
    private final NetworkIndex index;
    private final List<Instance> instances = new ArrayList<>();
    private final List<Assignment> placed = new ArrayList<>();
    private final List<Rejection> rejected = new ArrayList<>();

    BruteForce(Problem problem) {
        this.problem = problem;
        index = new NetworkIndex(problem.network());
        nextSession();
    }

    /** No fault is ever mended by placing more, so a faulty part is not extended. */
    private void nextSession() {
        List<Session> open = problem.sessions()
                .subList(placed.size() + rejected.size(), problem.sessions().size());
        List<Rejection> others = Stream.concat(
                        rejected.stream(), open.stream().map(session -> new Rejection(session.id(), "")))
                .toList();
        Verdict verdict = PlanChecker.check(problem, new Placement(instances, placed, others), index);
        if (!verdict.valid() || rejected.size() > rejections) {
            return;
        }
        if (open.isEmpty()) {
            if (rejected.size() < rejections || verdict.cost().objective() < objective) {
                rejections = rejected.size();
                objective = verdict.cost().objective();
            }
            return;
        }
        nextFunction(open.get(0), List.of(), List.of());
        rejected.add(new Rejection(open.get(0).id(), ""));
        nextSession();
        rejected.remove(rejected.size() - 1);
    }

    private void nextFunction(Session session, List<Instance> hosts, List<List<String>> paths) {
        ChainShape chain = index.chain(session.demand().chain());
        if (hosts.size() == chain.size()) {
            placed.add(new Assignment(
                    session.id(), hosts.stream().map(Instance::id).toList(), paths));
            nextSession();
            placed.remove(placed.size() - 1);
            return;
        }
        String role = problem.network().roles().get(chain.role(hosts.size())).name();
        for (Instance running : List.copyOf(instances)) {
            if (running.role().equals(role)) {
                take(session, running, hosts, paths);
            }
        }
        for (Site site : problem.network().sites()) {
            Instance fresh = new Instance("i" + instances.size(), role, site.id());
            instances.add(fresh);
            take(session, fresh, hosts, paths);
            instances.remove(fresh);
        }
    }

    private void take(Session session, Instance host, List<Instance> hosts, List<List<String>> paths) {
        int after = index.chain(session.demand().chain()).after(hosts.size());
        int source = index.node(after < 0 ? session.cell() : hosts.get(after).site());
        for (Route route : index.routes().allowed(source, index.site(host.site()))) {
            nextFunction(
                    session,
                    Stream.concat(hosts.stream(), Stream.of(host)).toList(),
                    Stream.concat(paths.stream(), Stream.of(index.nodeIds(route)))
                            .toList());
        }
    }
}

package io.reanchor.console.board;

import io.reanchor.avro.ActionStep;
import io.reanchor.console.view.Json;
import io.reanchor.model.Action;
import io.reanchor.model.Cost;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.check.Placements;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a plan changes, without its list of sessions.
 *
 * @param gap how far above the optimum its cost is proven to be at most, as a share of that cost
 * @param sessionsMoved sessions with a function on another site than before
 * @param sitesDown sites that the problem left without CPU, though the region's network gives them some
 * @param cells the cells that had sessions when the plan was asked for
 */
public record PlanDetail(
        String solver,
        double solveMillis,
        Map<String, Double> cost,
        @Nullable Double lowerBound,
        @Nullable Double gap,
        boolean optimal,
        int sessionsMoved,
        Side before,
        Side after,
        List<String> sitesDown,
        List<CellLoad> cells,
        int actionCount,
        Map<String, Integer> actionKinds,
        List<ActionRow> actions,
        int rejectedCount,
        List<Placement.Rejection> rejected) {

    /**
     * The placement on one side of the plan.
     *
     * @param standby the instances that the plan keeps running with no session; null before it
     */
    public record Side(
            int instances, List<Group> groups, @Nullable Set<String> standby) {

        /** The constructor of release 0.1.0. */
        public Side(int instances, List<Group> groups) {
            this(instances, groups, null);
        }

        static Side of(List<Instance> instances, @Nullable Set<String> standby) {
            Map<List<String>, Integer> counts = new LinkedHashMap<>();
            instances.forEach(instance -> counts.merge(List.of(instance.site(), instance.role()), 1, Integer::sum));
            List<Group> groups = new ArrayList<>();
            counts.forEach((where, count) -> groups.add(new Group(where.get(0), where.get(1), count)));
            return new Side(instances.size(), groups, standby);
        }
    }

    /** The instances of one role on one site. */
    public record Group(String site, String role, int count) {}

    /** Violations count the sessions with no place too. */
    public record CellLoad(String id, int sessions, int violations) {}

    /** An action, with a count in place of its sessions' ids. */
    public record ActionRow(
            int step,
            String kind,
            @Nullable String site,
            @Nullable String instance,
            @Nullable String role,
            @Nullable String fromSite,
            int sessions,
            List<String> from,
            List<String> to,
            boolean breaksFirst) {
        static ActionRow of(int step, ActionStep action) {
            return new ActionRow(
                    step,
                    Json.word(action.getKind()),
                    action.getSite(),
                    action.getInstance(),
                    action.getRole(),
                    action.getFromSite(),
                    action.getSessions().size(),
                    action.getFrom(),
                    action.getTo(),
                    action.getBreaksFirst());
        }

        static ActionRow of(int step, Action action) {
            return new ActionRow(
                    step,
                    Json.word(action.kind()),
                    action.site(),
                    action.instance(),
                    action.role(),
                    action.fromSite(),
                    action.sessions().size(),
                    action.from(),
                    action.to(),
                    action.breaksFirst());
        }
    }

    /** The most actions, and the most rejections, that are listed. */
    private static final int LISTED = 1_000;

    static PlanDetail of(Problem problem, Plan plan, List<ActionRow> actions, Network regionNetwork) {
        List<Placement.Rejection> rejected = plan.placement().rejected();
        Double bound = plan.lowerBound();
        double objective = plan.cost().objective();
        Set<String> hosts = regionNetwork.sites().stream()
                .filter(site -> site.microCpu() > 0)
                .map(Site::id)
                .collect(Collectors.toSet());
        return new PlanDetail(
                plan.solver(),
                plan.solveMillis(),
                terms(plan.cost()),
                bound,
                bound == null ? null : objective > 0 ? Math.max(0, 1 - bound / objective) : 0,
                plan.optimal(),
                Placements.sessionsMoved(problem, plan.placement()),
                Side.of(problem.instances(), null),
                Side.of(plan.placement().instances(), plan.placement().standby()),
                problem.network().sites().stream()
                        .filter(site -> site.microCpu() == 0 && hosts.contains(site.id()))
                        .map(Site::id)
                        .toList(),
                cells(problem),
                actions.size(),
                actions.stream()
                        .collect(Collectors.toMap(ActionRow::kind, action -> 1, Integer::sum, LinkedHashMap::new)),
                actions.stream().limit(LISTED).toList(),
                rejected.size(),
                rejected.stream().limit(LISTED).toList());
    }

    private static Map<String, Double> terms(Cost cost) {
        Map<String, Double> terms = new LinkedHashMap<>();
        terms.put("total", cost.total());
        terms.put("activation", cost.activation());
        terms.put("deployment", cost.deployment());
        terms.put("running", cost.running());
        terms.put("migration", cost.migration());
        terms.put("routing", cost.routing());
        terms.put("reassignment", cost.reassignment());
        terms.put("anticipation", cost.anticipation());
        return terms;
    }

    private static List<CellLoad> cells(Problem problem) {
        NetworkIndex index = new NetworkIndex(problem.network());
        Map<String, Integer> siteOf = new HashMap<>();
        problem.instances().forEach(instance -> siteOf.put(instance.id(), index.site(instance.site())));
        int[] sessions = new int[index.cellCount()];
        int[] violations = new int[index.cellCount()];
        for (Session session : problem.sessions()) {
            int cell = index.cell(session.cell());
            if (cell != NetworkIndex.NONE) {
                sessions[cell]++;
                violations[cell] += withinBudget(session, cell, siteOf, index) ? 0 : 1;
            }
        }
        return IntStream.range(0, sessions.length)
                .filter(cell -> sessions[cell] > 0)
                .mapToObj(cell ->
                        new CellLoad(problem.network().cells().get(cell).id(), sessions[cell], violations[cell]))
                .toList();
    }

    private static boolean withinBudget(Session session, int cell, Map<String, Integer> siteOf, NetworkIndex index) {
        ChainShape chain = index.chain(session.demand().chain());
        if (chain == null || session.instances().size() != chain.size()) {
            return false;
        }
        int[] sites = new int[chain.size()];
        long[] hopNanos = new long[chain.size()];
        for (int function = 0; function < sites.length; function++) {
            sites[function] = siteOf.getOrDefault(session.instances().get(function), NetworkIndex.NONE);
            if (sites[function] == NetworkIndex.NONE) {
                return false;
            }
            hopNanos[function] = index.routes().delayNanos(index.source(chain, function, cell, sites), sites[function]);
        }
        return chain.latencyNanos(hopNanos) <= session.demand().budgetNanos();
    }
}

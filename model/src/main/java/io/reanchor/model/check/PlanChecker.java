package io.reanchor.model.check;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Anticipation;
import io.reanchor.model.Cost;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Units;
import io.reanchor.model.Weights;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Route;
import io.reanchor.model.route.Routes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks a placement against the paper's constraints (8) to (30) and prices it by (1) to (7), in linear time. */
public final class PlanChecker {
    private static final int MAX_FAULTS = 20;

    private final Problem problem;
    private final Placement placement;
    private final NetworkIndex index;
    private final Scales scales;
    private final Risk risk;
    private final Map<String, String> sitesBefore;
    private final Map<String, String> sitesAfter;
    private final Map<String, InstanceUse> uses = new LinkedHashMap<>();
    private final long[] arcKbps;
    private final List<String> faults = new ArrayList<>();
    private double routingNanos;
    private double reassignment;
    private double riskSum;
    private int violations;

    /** An instance of the placement, and what it serves. */
    private static final class InstanceUse {
        final int role;
        final int site;
        long microCpu;
        boolean used;

        InstanceUse(int role, int site) {
            this.role = role;
            this.site = site;
        }
    }

    private PlanChecker(Problem problem, Placement placement, NetworkIndex index) {
        this.problem = problem;
        this.placement = placement;
        this.index = index;
        scales = Scales.of(problem, index);
        risk = new Risk(index, problem.anticipation());
        sitesBefore = Placements.sitesById(problem.instances());
        sitesAfter = Placements.sitesById(placement.instances());
        arcKbps = new long[index.routes().arcCount()];
    }

    public static Verdict check(Problem problem, Placement placement) {
        return check(problem, placement, new NetworkIndex(problem.network()));
    }

    /** The same, with an index of the problem's network that the caller already has. */
    public static Verdict check(Problem problem, Placement placement, NetworkIndex index) {
        PlanChecker checker = new PlanChecker(problem, placement, index);
        checker.readInstances();
        checker.checkSessions();
        checker.checkInstances();
        checker.checkLinks();
        return new Verdict(checker.faults, checker.cost(), checker.violations);
    }

    private void readInstances() {
        for (Instance instance : placement.instances()) {
            InstanceUse use = new InstanceUse(index.role(instance.role()), index.site(instance.site()));
            if (use.role == NetworkIndex.NONE || use.site == NetworkIndex.NONE) {
                fault("instance " + instance.id() + ": the network has no "
                        + (use.role == NetworkIndex.NONE ? "role " + instance.role() : "site " + instance.site()));
            } else if (uses.putIfAbsent(instance.id(), use) != null) {
                fault("instance " + instance.id() + " is listed twice");
            }
        }
    }

    private void checkSessions() {
        SessionLookup lookup = new SessionLookup(problem.sessions());
        BitSet seen = new BitSet();
        for (Assignment assignment : placement.sessions()) {
            int position = lookup.find(assignment.id());
            if (firstMention(assignment.id(), position, seen)) {
                checkSession(problem.sessions().get(position), assignment);
            }
        }
        placement.rejected().forEach(rejection -> firstMention(rejection.id(), lookup.find(rejection.id()), seen));
        int missing = seen.nextClearBit(0);
        if (missing < problem.sessions().size()) {
            fault("session " + problem.sessions().get(missing).id() + " is neither placed nor rejected");
        }
    }

    private boolean firstMention(String id, int position, BitSet seen) {
        if (position < 0 || seen.get(position)) {
            fault("session " + id + (position < 0 ? " is not in the problem" : " is listed twice"));
            return false;
        }
        seen.set(position);
        return true;
    }

    private void checkSession(Session session, Assignment assignment) {
        Demand demand = session.demand();
        ChainShape chain = requireNonNull(index.chain(demand.chain()));
        int cell = index.cell(session.cell());
        int[] sites = new int[chain.size()];
        long[] hopNanos = new long[chain.size()];
        if (!takeInstances(session, assignment, chain, sites)) {
            return;
        }
        for (int function = 0; function < chain.size(); function++) {
            Route route = route(assignment, function, index.source(chain, function, cell, sites), sites[function]);
            if (route == null) {
                violations++;
                return;
            }
            hopNanos[function] = route.delayNanos();
            for (int hop = 0; hop < route.hops(); hop++) {
                arcKbps[route.arc(hop)] += demand.kbps();
            }
        }
        long latencyNanos = chain.latencyNanos(hopNanos);
        if (latencyNanos > demand.budgetNanos()) {
            violations++;
            fault("session " + session.id() + ": " + Units.micros(latencyNanos) + " us is over its budget of "
                    + Units.micros(demand.budgetNanos()) + " us");
        }
        routingNanos += chain.routingNanos(hopNanos) * demand.routingCost();
        riskSum += risk.of(cell, chain, sites, hopNanos, demand.budgetNanos());
        if (Placements.moved(session.instances(), sitesBefore, assignment.instances(), sitesAfter)) {
            reassignment += demand.reassignmentCost();
        }
    }

    /** Loads the session's instances and fills in their sites. False if they do not form its chain. */
    private boolean takeInstances(Session session, Assignment assignment, ChainShape chain, int[] sites) {
        if (assignment.instances().size() != chain.size()
                || !(assignment.paths().isEmpty() || assignment.paths().size() == chain.size())) {
            fault("session " + session.id() + ": chain " + chain.name() + " has " + chain.size() + " functions");
            return false;
        }
        for (int function = 0; function < chain.size(); function++) {
            InstanceUse use = uses.get(assignment.instances().get(function));
            if (use == null || use.role != chain.role(function)) {
                fault("session " + session.id() + ": " + assignment.instances().get(function) + " is no running "
                        + problem.network().roles().get(chain.role(function)).name());
                return false;
            }
            use.used = true;
            use.microCpu += session.demand().microCpu();
            sites[function] = use.site;
            for (int earlier = 0; earlier < function; earlier++) {
                if (sites[earlier] == use.site && chain.apart(function, earlier)) {
                    fault("session " + session.id() + ": "
                            + assignment.instances().get(earlier) + " and "
                            + assignment.instances().get(function) + " must be on different sites");
                }
            }
        }
        return true;
    }

    private @Nullable Route route(Assignment assignment, int function, int source, int site) {
        List<String> path =
                assignment.paths().isEmpty() ? List.of() : assignment.paths().get(function);
        Route route = path.isEmpty() ? index.routes().shortest(source, site) : index.allowedRoute(source, site, path);
        if (route == null) {
            fault("session " + assignment.id() + ": " + (path.isEmpty() ? "there is no" : path + " is no allowed")
                    + " path from " + index.nodeId(source) + " to " + index.nodeId(site));
        }
        return route;
    }

    private void checkInstances() {
        List<Role> roles = problem.network().roles();
        List<Site> sites = problem.network().sites();
        long[] siteMicroCpu = new long[sites.size()];
        int[] counts = new int[roles.size()];
        uses.forEach((id, use) -> {
            Role role = roles.get(use.role);
            Site site = sites.get(use.site);
            siteMicroCpu[use.site] += role.microCpu();
            counts[use.role]++;
            if (site.roles() != null && !site.roles().contains(role.name())) {
                fault("instance " + id + ": site " + site.id() + " does not run " + role.name());
            }
            if (!use.used && !placement.standby().contains(id)) {
                fault("instance " + id + " serves no session");
            }
            if (use.microCpu > role.microCpu()) {
                fault("instance " + id + " is over its CPU: " + cpu(use.microCpu, role.microCpu()));
            }
        });
        for (int site = 0; site < sites.size(); site++) {
            if (siteMicroCpu[site] > sites.get(site).microCpu()) {
                fault("site " + sites.get(site).id() + " is over its CPU: "
                        + cpu(siteMicroCpu[site], sites.get(site).microCpu()));
            }
        }
        for (int role = 0; role < roles.size(); role++) {
            if (counts[role] > scales.instanceLimits().get(role)) {
                fault("role " + roles.get(role).name() + " has " + counts[role] + " instances, over its limit of "
                        + scales.instanceLimits().get(role));
            }
        }
    }

    private static String cpu(long used, long most) {
        return Units.cpu(used) + " of " + Units.cpu(most);
    }

    private void checkLinks() {
        Routes routes = index.routes();
        for (int arc = 0; arc < arcKbps.length; arc++) {
            if (arcKbps[arc] > routes.capacityKbps(arc)) {
                fault("link " + index.nodeId(routes.tail(arc)) + " to " + index.nodeId(routes.head(arc))
                        + " is over its bandwidth: " + Units.mbps(arcKbps[arc]) + " of "
                        + Units.mbps(routes.capacityKbps(arc)) + " Mbit/s");
            }
        }
    }

    private Cost cost() {
        Weights weights = problem.weights();
        Anticipation anticipation = problem.anticipation();
        InstanceCosts amounts = InstanceCosts.of(index, problem.instances(), placement.instances());
        return new Cost(
                weights.activation() * amounts.activation() / scales.activation(),
                weights.deployment() * amounts.deployment() / scales.deployment(),
                weights.running() * amounts.running() / scales.running(),
                weights.migration() * amounts.migration() / scales.migration(),
                weights.routing() * routingNanos / scales.routingNanos(),
                weights.reassignment() * reassignment / scales.sessions(),
                anticipation == null ? 0 : anticipation.weight() * riskSum / scales.sessions());
    }

    private void fault(String text) {
        if (faults.size() < MAX_FAULTS) {
            faults.add(text);
        }
    }
}

package io.reanchor.solver.core;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Chain;
import io.reanchor.model.route.Route;
import org.jspecify.annotations.Nullable;

/**
 * One session's functions, tried on sites one after another without changing the placement. It knows every rule, and
 * what each next step adds to the paper's equation (7).
 */
final class PartialChain {
    static final double INFEASIBLE = Double.POSITIVE_INFINITY;

    /** Limits on capacity that are waived, to find out why a session has no place or because the caller keeps them. */
    enum Waiver {
        NONE(true, true, true),
        LINKS(false, true, true),
        LINKS_AND_LIMITS(false, false, true),
        ALL_CAPACITY(false, false, false),
        ALL_BUT_LINKS(true, false, false);

        final boolean linksHold;
        final boolean limitsHold;
        final boolean sitesHold;

        Waiver(boolean linksHold, boolean limitsHold, boolean sitesHold) {
            this.linksHold = linksHold;
            this.limitsHold = limitsHold;
            this.sitesHold = sitesHold;
        }
    }

    final int[] sites;
    final int[] ranks;

    private final Allocation allocation;
    private final IndexedProblem indexed;
    private final Substrate substrate;
    private final InstanceSlots slots;
    private final double[] openingPrice;
    private final double openingShare;
    private final Waiver waiver;
    private final @Nullable Route[] routes;
    private final long[] travelNanos;
    private final long[] slackNanos;
    private final double[] risk;
    private final int[] root;
    private final boolean[] opens;
    private final boolean[] moved;
    private SessionProfile profile;
    private int session;
    private long microCpu;
    private long kbps;

    /** The problem must have a session. */
    PartialChain(Allocation allocation, double[] openingPrice, double openingShare, Waiver waiver) {
        this.allocation = allocation;
        this.openingPrice = openingPrice;
        this.openingShare = openingShare;
        this.waiver = waiver;
        indexed = allocation.indexed;
        substrate = indexed.substrate;
        slots = allocation.slots;
        int size = indexed.longestChain;
        sites = new int[size];
        ranks = new int[size];
        routes = new Route[size];
        travelNanos = new long[size];
        slackNanos = new long[size];
        risk = new double[size];
        root = new int[size];
        opens = new boolean[size];
        moved = new boolean[size];
        profile = indexed.profile(0);
    }

    void start(int newSession) {
        session = newSession;
        profile = indexed.profile(session);
        microCpu = indexed.microCpu[session];
        kbps = waiver.linksHold ? indexed.kbps[session] : 0;
    }

    int size() {
        return profile.chain.size();
    }

    int siteBefore(int function) {
        return indexed.siteBefore(session, function);
    }

    int[] nearest(int function) {
        return substrate.nearest(profile.source(function, sites));
    }

    /** The least that this site or any farther one adds, unless the function runs there now. */
    double floor(int function, int site) {
        long delay = substrate.delayNanos(profile.source(function, sites), site);
        if (profile.travelBefore(function, travelNanos) + delay > profile.reachNanos[function]) {
            return INFEASIBLE;
        }
        return routing(function, delay)
                + (function > 0 && moved[function - 1] ? 0 : indexed.reassignmentPrice[session]);
    }

    /** What putting the next function on this site adds; {@link #INFEASIBLE} if it may not, or adds {@code bound} or more. */
    double price(int function, int site, double bound) {
        double cost = openingShare * instancePrice(function, site);
        boolean movedAlready = function > 0 && moved[function - 1];
        moved[function] = movedAlready || site != siteBefore(function);
        if (moved[function] && !movedAlready) {
            cost += indexed.reassignmentPrice[session];
        }
        if (cost >= bound || profile.clashes(function, site, sites) || !findRoute(function, site)) {
            return INFEASIBLE;
        }
        sites[function] = site;
        cost += routing(function, requireNonNull(routes[function]).delayNanos());
        if (indexed.pricing.anticipates() && cost < bound) {
            cost += indexed.pricing.highestRiskCost() * addedRisk(function);
        }
        return cost < bound ? cost : INFEASIBLE;
    }

    /** Takes a step that {@link #price} allows, and returns its price. */
    double push(int function, int site) {
        double cost = price(function, site, INFEASIBLE);
        allocation.carry(requireNonNull(routes[function]), kbps);
        return cost;
    }

    void pop(int function) {
        allocation.carry(requireNonNull(routes[function]), -kbps);
    }

    private double routing(int function, long delayNanos) {
        return profile.routingPrice * profile.chain.branchesThrough(function) * delayNanos;
    }

    private double instancePrice(int function, int site) {
        int role = profile.chain.role(function);
        int pool = substrate.pool(role, site);
        opens[function] = slots.poolRoom[pool] < microCpu;
        if (!opens[function]) {
            return 0;
        }
        if (substrate.poolLimit[pool] == 0 || microCpu > substrate.roleMicroCpu[role]) {
            return INFEASIBLE;
        }
        long room = waiver.sitesHold ? slots.siteRoom[site] : Long.MAX_VALUE;
        int ofRole = slots.roleCount[role];
        boolean siteOpen = slots.siteCount[site] > 0;
        for (int earlier = 0; earlier < function; earlier++) {
            if (opens[earlier]) {
                ofRole += profile.chain.role(earlier) == role ? 1 : 0;
                room -= sites[earlier] == site ? substrate.roleMicroCpu[profile.chain.role(earlier)] : 0;
                siteOpen |= sites[earlier] == site;
            }
        }
        if (room < substrate.roleMicroCpu[role] || (waiver.limitsHold && ofRole >= substrate.instanceLimit[role])) {
            return INFEASIBLE;
        }
        double cost = substrate.runningPrice[pool] + (siteOpen ? 0 : openingPrice[site]);
        if (slots.poolCount[pool] < substrate.poolBefore[pool]) {
            return cost;
        }
        return cost
                + (ofRole < substrate.roleBefore[role]
                        ? substrate.migrationPrice[role]
                        : substrate.deploymentPrice[role]);
    }

    /** Takes the shortest allowed route that has the bandwidth, if that is within reach. */
    private boolean findRoute(int function, int site) {
        long before = profile.travelBefore(function, travelNanos);
        for (int rank = 0; ; rank++) {
            Route route = substrate.route(profile.source(function, sites), site, rank);
            if (route == null || before + route.delayNanos() > profile.reachNanos[function]) {
                return false;
            }
            if (allocation.canCarry(route, kbps)) {
                routes[function] = route;
                ranks[function] = rank;
                travelNanos[function] = before + route.delayNanos();
                return true;
            }
        }
    }

    /** Each step uses up slack that the hop from the cell could have grown into. */
    private double addedRisk(int function) {
        int after = profile.chain.after(function);
        int first = after == Chain.CELL ? function : root[after];
        root[function] = first;
        slackNanos[function] = profile.reachNanos[function] - travelNanos[function];
        int previous = function - 1;
        while (previous >= first && root[previous] != first) {
            previous--;
        }
        double riskBefore = function == first ? 0 : risk[previous];
        if (function != first && slackNanos[previous] <= slackNanos[function]) {
            slackNanos[function] = slackNanos[previous];
            risk[function] = riskBefore;
        } else {
            risk[function] = indexed.pricing.risk(profile, sites[first], travelNanos[first] + slackNanos[function]);
        }
        return risk[function] - riskBefore;
    }
}

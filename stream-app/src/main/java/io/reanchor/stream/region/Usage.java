package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.SessionState;
import io.reanchor.model.Chain;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import io.reanchor.model.check.Scales;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Route;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The running totals of one set of instances on one network: what sessions take of each instance and link, and how
 * many are in which state. To change a session, {@link #leave} it, change it, and {@link #enter} it again; each takes
 * time that does not depend on the number of sessions.
 */
final class Usage {

    final NetworkIndex index;
    final long[] arcKbps;
    final int[] cellSessions;
    final int[] cellViolations;

    private final Map<String, RunningInstance> instances = new LinkedHashMap<>();
    private final @Nullable InstanceGroup[] groups;
    private final long[] roleDemandMicroCpu;
    private int sessions;
    private int overBudget;
    private int waiting;
    private int unserved;
    private int inOutage;
    private long branches;
    private long pricedRoutingNanos;

    /** Leaves out instances whose site or role the network lacks. */
    Usage(NetworkIndex index, List<Instance> running) {
        this.index = index;
        arcKbps = new long[index.routes().arcCount()];
        cellSessions = new int[index.cellCount()];
        cellViolations = new int[index.cellCount()];
        roleDemandMicroCpu = new long[index.network().roles().size()];
        for (Instance instance : running) {
            if (index.site(instance.site()) != NetworkIndex.NONE
                    && index.role(instance.role()) != NetworkIndex.NONE
                    && !instances.containsKey(instance.id())) {
                instances.put(instance.id(), new RunningInstance(instance, instances.size(), index));
            }
        }
        groups = new InstanceGroup[roleDemandMicroCpu.length * index.siteCount()];
        instances.values().stream()
                .collect(Collectors.groupingBy(each -> group(each.role, each.site)))
                .forEach((group, members) -> groups[group] = new InstanceGroup(members));
    }

    void enter(LiveSession session) {
        assess(session);
        count(session, 1);
    }

    private static void assess(LiveSession session) {
        UserPlanePath path = session.path;
        long[] hops = path == null || path.outage != null ? null : path.hopNanos();
        session.latencyNanos =
                hops == null ? LiveSession.CUT_OFF : session.shape().latencyNanos(hops);
        session.pricedRoutingNanos =
                hops == null ? 0 : Math.round(session.shape().routingNanos(hops) * session.demand.routingCost());
        if (path == null) {
            session.state = session.rejection == null ? SessionState.waiting : SessionState.unserved;
        } else {
            boolean within = hops != null && session.latencyNanos <= session.demand.budgetNanos();
            session.state = within ? SessionState.ok : SessionState.violation;
        }
    }

    void leave(LiveSession session) {
        count(session, -1);
    }

    /** The part of leaving and entering that a handover changes: the hops from the cell take their shortest paths. */
    void handOver(LiveSession session, UserPlanePath path, int cell) {
        countInCell(session, -1);
        session.attach(index, cell);
        for (int function = 0; function < path.routes.length; function++) {
            if (session.shape().after(function) == Chain.CELL) {
                load(path.routes[function], -session.demand.kbps());
                path.routes[function] = index.routes().shortest(index.cellNode(cell), path.instances[function].site);
                load(path.routes[function], session.demand.kbps());
            }
        }
        assess(session);
        countInCell(session, 1);
    }

    private void count(LiveSession session, int sign) {
        sessions += sign;
        countInCell(session, sign);
        if (!session.onNetwork()) {
            return;
        }
        ChainShape chain = session.shape();
        long microCpu = sign * session.demand.microCpu();
        branches += (long) sign * chain.branches();
        UserPlanePath path = session.path;
        for (int function = 0; function < chain.size(); function++) {
            roleDemandMicroCpu[chain.role(function)] += microCpu;
            if (path != null) {
                RunningInstance instance = path.instances[function];
                instance.usedMicroCpu += microCpu;
                instance.sessions += sign;
                requireNonNull(groups[group(instance.role, instance.site)]).update(instance);
                load(path.routes[function], sign * session.demand.kbps());
            }
        }
        if (path != null && path.outage != null) {
            inOutage += sign;
        }
    }

    private void countInCell(LiveSession session, int sign) {
        switch (session.state) {
            case violation -> overBudget += sign;
            case waiting -> waiting += sign;
            case unserved -> unserved += sign;
            default -> {}
        }
        if (!session.onNetwork()) {
            return;
        }
        cellSessions[session.cell] += sign;
        if (session.state == SessionState.violation || session.state == SessionState.waiting) {
            cellViolations[session.cell] += sign;
        }
        pricedRoutingNanos += sign * session.pricedRoutingNanos;
    }

    void load(@Nullable Route route, long kbps) {
        for (int hop = 0; route != null && hop < route.hops(); hop++) {
            arcKbps[route.arc(hop)] += kbps;
        }
    }

    /** A path on the named instances, or null if they do not all run or do not match the session's chain. */
    @Nullable
    UserPlanePath pathOn(LiveSession session, List<String> ids, List<List<String>> paths) {
        if (!session.onNetwork() || ids.size() != session.shape().size()) {
            return null;
        }
        ChainShape chain = session.shape();
        RunningInstance[] found = new RunningInstance[ids.size()];
        for (int function = 0; function < found.length; function++) {
            RunningInstance running = instances.get(ids.get(function));
            if (running == null || running.role != chain.role(function)) {
                return null;
            }
            found[function] = running;
        }
        return UserPlanePath.routed(index, chain, session.cell, found, paths);
    }

    Collection<RunningInstance> running() {
        return instances.values();
    }

    @Nullable
    RunningInstance instance(String id) {
        return instances.get(id);
    }

    List<Instance> instances() {
        return running().stream().map(running -> running.instance).toList();
    }

    @Nullable
    RunningInstance firstWithRoom(int role, int site, long microCpu) {
        InstanceGroup group = groups[group(role, site)];
        return group == null ? null : group.firstWithRoom(microCpu);
    }

    /** Whether a working instance of the role runs on the site. */
    boolean runs(int role, int site) {
        return firstWithRoom(role, site, 0) != null;
    }

    /** The CPU that the role's instances on the site have left. */
    long freeMicroCpu(int role, int site) {
        InstanceGroup group = groups[group(role, site)];
        return group == null ? 0 : group.freeMicroCpu();
    }

    private int group(int role, int site) {
        return role * index.siteCount() + site;
    }

    int sessions() {
        return sessions;
    }

    /** L_t: equation (32), plus the sessions that wait. */
    int violations() {
        return overBudget + waiting;
    }

    /** The sessions that are over budget, waiting or unserved. */
    int failing() {
        return violations() + unserved;
    }

    /** The scale of the routing cost, over that of the terms which count sessions. */
    double routingScaleNanosPerSession() {
        return (double) Scales.routingNanos(branches) / Math.max(1, sessions);
    }

    int waiting() {
        return waiting;
    }

    int unserved() {
        return unserved;
    }

    int inOutage() {
        return inOutage;
    }

    IntStream activeSites() {
        return running().stream().mapToInt(running -> running.site).distinct();
    }

    /** Whether a site runs more than it has room for, or an instance serves more. */
    boolean overbooked() {
        return !overbookedSites().isEmpty();
    }

    BitSet overbookedSites() {
        BitSet sites = new BitSet();
        long[] used = new long[index.siteCount()];
        for (RunningInstance running : running()) {
            used[running.site] += running.capacityMicroCpu;
            if (running.failed
                    || !running.hasRoomFor(0)
                    || used[running.site] > site(running.site).microCpu()) {
                sites.set(running.site);
            }
        }
        return sites;
    }

    /** What the placement costs while nothing changes: activation, running and routing, under the second weights. */
    double standingCost() {
        Network network = index.network();
        double activation =
                activeSites().mapToDouble(site -> site(site).activationCost()).sum();
        double running = running().stream()
                .mapToDouble(each -> network.roles().get(each.role).runningCost()
                        * site(each.site).runningCostFactor())
                .sum();
        Scales scales = scales();
        return Weights.SET_2.activation() * activation / scales.activation()
                + Weights.SET_2.running() * running / scales.running()
                + Weights.SET_2.routing() * pricedRoutingNanos / scales.routingNanos();
    }

    /** Whether the path's links can take this much more, each within its capacity or the load tolerated on it. */
    boolean linksCarry(UserPlanePath path, long kbps, IntToLongFunction toleratedKbps) {
        boolean carried = true;
        for (Route route : path.routes) {
            load(route, kbps);
            for (int hop = 0; route != null && hop < route.hops(); hop++) {
                int arc = route.arc(hop);
                carried &= arcKbps[arc] <= Math.max(index.routes().capacityKbps(arc), toleratedKbps.applyAsLong(arc));
            }
        }
        for (Route route : path.routes) {
            load(route, -kbps);
        }
        return carried;
    }

    boolean anyLinkOverloaded() {
        return IntStream.range(0, arcKbps.length)
                .anyMatch(arc -> arcKbps[arc] > index.routes().capacityKbps(arc));
    }

    Scales scales() {
        return Scales.of(index.network(), roleDemandMicroCpu, branches, sessions, instances.size());
    }

    private Site site(int number) {
        return index.network().sites().get(number);
    }
}

package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.SessionState;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.route.NetworkIndex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what a plan makes of sessions that have opened, closed and moved since its request. It works on copies,
 * so nothing changes before {@link #apply}. No instance is overbooked, and no link gets more overloaded than it is.
 */
final class Reconciliation {
    private final LivePlacement placement;
    private final long requestId;
    private final boolean reanchoring;
    private final boolean stale;
    private final int format;
    private final Map<String, Assignment> assignments = new HashMap<>();
    private final Map<String, String> rejections = new HashMap<>();
    private final List<Instance> kept;
    private final Usage planned;
    private final PathChooser chooser;
    private final List<LiveSession> copies = new ArrayList<>();
    private final List<LiveSession> hurtUnforeseen = new ArrayList<>();
    private int sessionsMoved;
    private int dropped;
    private int droppedAsShown;
    private int droppedUnshown;

    /** An instance that the plan retires goes on running where sessions that came meanwhile would suffer without it. */
    static Reconciliation of(RegionParts region, Ticket request, Placement plan) {
        Reconciliation asPlanned = new Reconciliation(region, request, plan, List.of());
        List<Instance> needed = region.format() == 1 ? List.of() : asPlanned.instancesToKeep();
        if (needed.isEmpty()) {
            return asPlanned;
        }
        Reconciliation keeping = new Reconciliation(region, request, plan, needed);
        return keeping.hurtUnforeseen.size() < asPlanned.hurtUnforeseen.size() ? keeping : asPlanned;
    }

    private Reconciliation(RegionParts region, Ticket request, Placement plan, List<Instance> kept) {
        placement = region.placement();
        reanchoring = region.policy().settings().reanchor().on();
        format = region.format();
        requestId = request.id();
        stale = region.clock().timeMillis() > request.timeMillis();
        this.kept = kept;
        plan.sessions().forEach(assignment -> assignments.put(assignment.id(), assignment));
        plan.rejected().forEach(rejection -> rejections.put(rejection.id(), rejection.reason()));
        planned = new Usage(
                placement.index(),
                Stream.concat(plan.instances().stream(), kept.stream()).toList());
        chooser = placement.chooserOn(planned);

        List<LiveSession> left = List.copyOf(placement.sessions());
        if (format == 1) {
            left = place(left, this::plannedPath);
            left = place(
                    left,
                    session -> session.state == SessionState.ok && !inRequest(session) ? samePath(session) : null);
        } else {
            // Those with service to lose get the room first.
            left = place(left, session -> session.path == null ? null : plannedPath(session));
            left = place(
                    left,
                    session -> mustStayServed(session) && (reanchoring || session.state == SessionState.ok)
                            ? samePath(session)
                            : null);
            left = place(left, session -> mustStayServed(session) ? anyPath(session) : null);
            left = place(left, session -> session.path == null ? plannedPath(session) : null);
        }
        left.forEach(session -> settle(session, null));
    }

    /** Why the plan's instances cannot run, or null if they can. Workers check plans, but anyone can publish one. */
    static @Nullable String fault(NetworkIndex index, List<Instance> instances) {
        Usage empty = new Usage(index, instances);
        if (empty.running().size() != instances.size()) {
            return "it repeats an instance, or names a site or role that the network lacks";
        }
        return empty.overbooked() ? "it puts more on a site than the site can run" : null;
    }

    /** The usage that the plan leads to. */
    Usage after() {
        return planned;
    }

    List<Instance> instancesKept() {
        return kept;
    }

    /** How many sessions get a function on another site than before. */
    int sessionsMoved() {
        return sessionsMoved;
    }

    /** Sessions that lose a working path, whatever its latency. */
    int dropped() {
        return dropped;
    }

    /** Sessions within their budget that the plan rejects by name. */
    int droppedAsShown() {
        return droppedAsShown;
    }

    /** Sessions within their budget that lose their service, although the plan does not say so. */
    int droppedUnshown() {
        return droppedUnshown;
    }

    void apply() {
        placement.adopt(planned, copies);
    }

    /** Settles each session that gets a path, and returns the others. */
    private List<LiveSession> place(List<LiveSession> sessions, Function<LiveSession, @Nullable UserPlanePath> choice) {
        List<LiveSession> left = new ArrayList<>();
        for (LiveSession session : sessions) {
            UserPlanePath path = choice.apply(session);
            if (path == null) {
                left.add(session);
            } else {
                settle(session, path);
            }
        }
        return left;
    }

    /** A region that re-anchors has gone on helping its sessions since the request, and the plan must not undo that. */
    private @Nullable UserPlanePath plannedPath(LiveSession session) {
        Assignment assignment = inRequest(session) ? assignments.get(session.id) : null;
        UserPlanePath path =
                assignment == null ? null : planned.pathOn(session, assignment.instances(), assignment.paths());
        return path != null && fits(path, session) && (!reanchoring || withinBudget(path, session)) ? path : null;
    }

    private static boolean withinBudget(UserPlanePath path, LiveSession session) {
        long[] hopNanos = path.hopNanos();
        return hopNanos != null && session.shape().latencyNanos(hopNanos) <= session.demand.budgetNanos();
    }

    private @Nullable UserPlanePath samePath(LiveSession session) {
        UserPlanePath old = session.path;
        UserPlanePath same =
                old == null ? null : planned.pathOn(session, old.instanceIds(), old.detours(planned.index));
        return old != null && same != null && same.siteIds().equals(old.siteIds()) && fits(same, session) ? same : null;
    }

    /** Service over budget is better than none. */
    private @Nullable UserPlanePath anyPath(LiveSession session) {
        LiveSession unplaced = session.copy();
        unplaced.path = null;
        UserPlanePath path = chooser.cheapest(unplaced);
        path = path != null ? path : samePath(session);
        return path != null || rejection(session) != null ? path : chooser.cheapestOverBudget(unplaced);
    }

    private boolean inRequest(LiveSession session) {
        return session.changedAfterRequest < requestId;
    }

    private @Nullable String rejection(LiveSession session) {
        return inRequest(session) ? rejections.get(session.id) : null;
    }

    /** The reason for a rejection may have passed, if the session is well by now. */
    private boolean mustStayServed(LiveSession session) {
        return session.path != null && (rejection(session) == null || (stale && session.state == SessionState.ok));
    }

    private boolean fits(UserPlanePath path, LiveSession session) {
        for (RunningInstance instance : path.instances) {
            if (!instance.hasRoomFor(session.demand.microCpu())) {
                return false;
            }
        }
        return format == 1 || planned.linksCarry(path, session.demand.kbps(), arc -> placement.usage().arcKbps[arc]);
    }

    private void settle(LiveSession session, @Nullable UserPlanePath path) {
        LiveSession copy = session.copy();
        copy.path = path;
        if (copy.onNetwork()) {
            copy.rejection = rejection(session);
        }
        chooser.admitIfUnplaced(copy);
        planned.enter(copy);
        copies.add(copy);
        if (session.path != null && copy.path != null && !session.path.siteIds().equals(copy.path.siteIds())) {
            sessionsMoved++;
        }
        dropped += session.latencyNanos != LiveSession.CUT_OFF && copy.path == null ? 1 : 0;
        if (session.state == SessionState.ok && copy.state != SessionState.ok) {
            droppedAsShown += copy.state == SessionState.unserved ? 1 : 0;
            droppedUnshown += copy.state == SessionState.waiting ? 1 : 0;
            if (!inRequest(session) || (stale && rejection(session) != null)) {
                hurtUnforeseen.add(session);
            }
        }
    }

    /** The retired instances of the sessions that suffer where the plan could not foresee it, as far as their sites and roles have room. */
    private List<Instance> instancesToKeep() {
        Network network = planned.index.network();
        long[] siteMicroCpu = new long[planned.index.siteCount()];
        int[] ofRole = new int[network.roles().size()];
        Set<String> ids = new HashSet<>();
        Consumer<RunningInstance> run = running -> {
            siteMicroCpu[running.site] += running.capacityMicroCpu;
            ofRole[running.role]++;
            ids.add(running.instance.id());
        };
        planned.running().forEach(run);
        List<Instance> needed = new ArrayList<>();
        for (LiveSession session : hurtUnforeseen) {
            for (RunningInstance old : requireNonNull(session.path).instances) {
                Integer most = network.roles().get(old.role).maxInstances();
                if (!ids.contains(old.instance.id())
                        && !placement.drainedSites().contains(old.instance.site())
                        && siteMicroCpu[old.site] + old.capacityMicroCpu
                                <= network.sites().get(old.site).microCpu()
                        && (most == null || ofRole[old.role] < most)) {
                    run.accept(old);
                    needed.add(old.instance);
                }
            }
        }
        return needed;
    }
}

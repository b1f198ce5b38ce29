package io.reanchor.stream.region;

import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.Upf;
import io.reanchor.model.Instance;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Makes a region's placement what really runs: the UPFs that are reported to it, the sessions that the core has
 * elsewhere, and the steps that an orchestrator could not carry out. It tells the orchestrator nothing, since it
 * changes nothing in the network.
 */
final class Corrections {
    /** One failure brings others, so reports this close together are acted on together. */
    private static final long TOGETHER_MILLIS = 5_000;

    private record Failure(long dueMillis, ActionStep step) {}

    private final RegionParts region;
    private final LivePlacement placement;
    private final Observations observations;
    private final Requests requests;
    private final PlanLoop plans;
    private final ReanchorLoop reanchoring;

    /** The oldest first. */
    private final List<Failure> failures = new ArrayList<>();

    /** The entries of connectors' lists that have had their turn. */
    private final Set<String> listed = new TreeSet<>();

    /** The instances that were retired, and count as running only because the core still has sessions on them. */
    private final Set<String> revived = new TreeSet<>();

    Corrections(RegionParts region, Requests requests, PlanLoop plans, ReanchorLoop reanchoring) {
        this.region = region;
        this.requests = requests;
        this.plans = plans;
        this.reanchoring = reanchoring;
        placement = region.placement();
        observations = region.observations();
    }

    /** Takes instances as running, whatever has been reported of the steps that were to start them. */
    void upfsRun(List<Upf> upfs) {
        Map<String, Instance> running = running();
        for (Upf upf : upfs) {
            if (upf.getListed()
                    && !listed.add(String.join(" ", upf.getId(), upf.getRole(), upf.getSite(), upf.getAddress()))) {
                continue;
            }
            Instance instance = new Instance(upf.getId(), upf.getRole(), upf.getSite());
            if (upf.getAddress() != null) {
                observations.name(upf.getAddress(), instance);
            }
            running.put(instance.id(), instance);
            revived.remove(instance.id());
            failures.removeIf(failure -> wasToStart(failure.step(), instance));
        }
        run(running);
        placement.sessions().forEach(session -> observations.sessionChanged(session, false));
    }

    /** Returns when the region will act on it. */
    long stepFailed(ActionStep step) {
        long due = region.clock().timeMillis() + region.settings().settlingMillis();
        failures.add(new Failure(due, step));
        return due;
    }

    /** The event time at which {@link #act} must be called. */
    long dueMillis() {
        return Math.min(failuresDueMillis(), observations.dueMillis());
    }

    private long failuresDueMillis() {
        return failures.isEmpty() ? Long.MAX_VALUE : failures.get(0).dueMillis();
    }

    /** Returns whether more than single sessions changed. */
    boolean act() {
        if (failuresDueMillis() <= observations.dueMillis()) {
            long until = failuresDueMillis() + TOGETHER_MILLIS;
            List<ActionStep> due = failures.stream()
                    .takeWhile(failure -> failure.dueMillis() <= until)
                    .map(Failure::step)
                    .toList();
            failures.subList(0, due.size()).clear();
            undo(due);
            return true;
        }
        List<Observations.Settled> settled = observations.takeSettled(placement::session);
        Map<String, Instance> running = running();
        for (Observations.Settled each : settled) {
            if (running.put(each.instance().id(), each.instance()) == null) {
                revived.add(each.instance().id());
            }
        }
        boolean otherInstances = run(running);
        for (Observations.Settled each : settled) {
            if (put(
                    each.session(),
                    each.session().instanceIdsWith(each.instance(), placement.index()),
                    each.undoesStep())) {
                region.harm().corrected(1);
            }
        }
        return otherInstances;
    }

    /** The core's word may only have been late, so a revived instance goes again once it is empty. */
    void atWindowEnd() {
        Usage usage = placement.usage();
        observations.forgetUnused(instance -> usage.instance(instance.id()) == null);
        if (!revived.isEmpty()) {
            Map<String, Instance> running = running();
            usage.running().stream()
                    .filter(each -> each.sessions == 0)
                    .map(each -> each.instance.id())
                    .filter(revived::contains)
                    .forEach(running::remove);
            revived.retainAll(running.keySet());
            run(running);
        }
    }

    /** What was to go comes back first, then sessions return to it, and last goes what never came. */
    private void undo(List<ActionStep> failedSteps) {
        Map<String, Instance> running = running();
        for (ActionStep step : failedSteps) {
            String site = step.getKind() == ActionKind.retire_instance ? step.getSite() : step.getFromSite();
            if (site != null && step.getInstance() != null && step.getRole() != null) {
                running.put(step.getInstance(), new Instance(step.getInstance(), step.getRole(), site));
            }
        }
        run(running);
        for (int last = failedSteps.size() - 1; last >= 0; last--) {
            undoMoves(failedSteps.get(last));
        }
        int waitingBefore = placement.usage().waiting();
        failedSteps.forEach(step -> removeWhatNeverCame(step, running));
        boolean lost = run(running) && placement.usage().waiting() > waitingBefore;
        boolean placing = failedSteps.stream().anyMatch(Corrections::placesInstances);
        region.harm().corrected(failedSteps.size());

        if (lost || (placing && placement.usage().violations() > 0)) {
            plans.repair("An instance could not be started.");
        }
    }

    /** A session that has moved on since stays where it is. */
    private void undoMoves(ActionStep step) {
        for (String id : step.getSessions()) {
            LiveSession session = placement.session(id);
            if (session != null && session.instanceIds().equals(step.getTo())) {
                put(session, step.getFrom(), true);
            }
        }
    }

    private void removeWhatNeverCame(ActionStep step, Map<String, Instance> running) {
        String site = step.getSite();
        if (site == null || !placesInstances(step)) {
            return;
        }
        placement.closedSites().close(site, region.clock().timeMillis());
        List<Instance> missing = running.values().stream()
                .filter(instance -> wasToStart(step, instance))
                .toList();
        missing.forEach(observations::forget);
        running.values().removeAll(missing);
    }

    private static boolean wasToStart(ActionStep step, Instance instance) {
        return placesInstances(step)
                && instance.site().equals(step.getSite())
                && (step.getKind() == ActionKind.open_site || instance.id().equals(step.getInstance()));
    }

    static boolean placesInstances(ActionStep step) {
        return EnumSet.of(ActionKind.open_site, ActionKind.deploy_instance, ActionKind.migrate_instance)
                .contains(step.getKind());
    }

    /** Puts a session on instances, or on none, whatever rule that breaks. Returns whether they could be its path. */
    private boolean put(LiveSession session, List<String> instanceIds, boolean undoesStep) {
        UserPlanePath path = placement.usage().pathOn(session, instanceIds, List.of());
        if (path == null && !instanceIds.isEmpty()) {
            return false;
        }
        if (undoesStep) {
            observations.hold(session);
            requests.notFollowed();
        }
        session.changedAfterRequest = requests.lastId();
        placement.put(session, path);
        return true;
    }

    private Map<String, Instance> running() {
        Map<String, Instance> running = new LinkedHashMap<>();
        placement.usage().instances().forEach(instance -> running.put(instance.id(), instance));
        return running;
    }

    /** Returns whether these are other instances than ran before. */
    private boolean run(Map<String, Instance> running) {
        NetworkIndex index = placement.index();
        List<Instance> instances = running.values().stream()
                .filter(each ->
                        index.site(each.site()) != NetworkIndex.NONE && index.role(each.role()) != NetworkIndex.NONE)
                .toList();
        if (instances.equals(placement.usage().instances())) {
            return false;
        }
        placement.changeInstances(instances);
        plans.instancesCorrected();
        reanchoring.reconsider();
        return true;
    }

    void write(BinaryOut out) {
        out.texts(listed).texts(revived);
        out.each(failures, failure -> CommandCodec.write(failure.step(), out.number(failure.dueMillis())));
    }

    void read(BinaryIn in) {
        listed.addAll(in.texts());
        revived.addAll(in.texts());
        in.each(() -> failures.add(new Failure(in.number(), CommandCodec.readStep(in))));
    }
}

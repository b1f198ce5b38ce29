package io.reanchor.stream.region;

import io.reanchor.avro.Mode;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Network;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.policy.Decision;
import io.reanchor.stream.policy.Policy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A region that has a network. It puts the parts together and hands each input to the part that it concerns.
 * Dependence runs one way: commands use the control loops, the loops use {@link RegionParts}, and nothing calls back.
 */
final class RegionController implements LivePlacement.Listener {
    private final RegionOutput output;
    private final RegionClock clock = new RegionClock();
    private final Controls controls;
    private final Policy policy;
    private final LivePlacement placement;
    private final OpenWindow window;
    private final Harm harm = new Harm();
    private final Observations observations;
    private final StepLog steps;
    private final RegionParts parts;
    private final SessionChanges sessions;
    private final Requests requests;
    private final ReanchorLoop reanchoring;
    private final CoverWatch coverWatch;
    private final PlanLoop plans;
    private final NetworkChanges networks;
    private final Corrections corrections;
    private final Commands commands;

    RegionController(NetworkVersion network, RegionSettings settings, int format, RegionOutput output) {
        this.output = output;
        NetworkIndex index = new NetworkIndex(network.network());
        controls = new Controls(settings.mode());
        policy = new Policy(settings.policy(), index, settings.windowMillis());
        placement = new LivePlacement(
                new Usage(index, network.instances()), network.version(), settings.weights(), policy, format, this);
        window = new OpenWindow(settings);
        steps = new StepLog(output, clock, placement, policy);
        observations = new Observations(clock, settings.settlingMillis());
        parts = new RegionParts(
                settings, format, output, clock, controls, placement, policy, window, observations, harm, steps);
        sessions = new SessionChanges(parts);
        requests = new Requests(parts);
        reanchoring = new ReanchorLoop(parts, requests);
        coverWatch = new CoverWatch(parts);
        plans = new PlanLoop(parts, requests, coverWatch, reanchoring);
        networks = new NetworkChanges(parts, plans, reanchoring);
        corrections = new Corrections(parts, requests, plans, reanchoring);
        commands = new Commands(parts, requests, plans, reanchoring, new Reports(placement, networks, corrections));
    }

    RegionClock clock() {
        return clock;
    }

    /** The network as it was published, under the number of the version in force. */
    NetworkVersion network() {
        return new NetworkVersion(placement.networkVersion(), null, networks.published(), List.of());
    }

    boolean started() {
        return window.started();
    }

    boolean anyWindowClosed() {
        return window.anyClosed();
    }

    long windowEndMillis() {
        return window.started() ? window.endMillis() : Long.MAX_VALUE;
    }

    /** The event time at which {@link #onDue} must be called. */
    long dueMillis() {
        return Math.min(requests.dueMillis(), corrections.dueMillis());
    }

    /** The event time at which {@link #reanchor} must be called, once the changes of that time are applied. */
    long reanchorMillis() {
        return reanchoring.dueMillis();
    }

    void reanchor() {
        reanchoring.act();
    }

    /** The windows must have started. */
    void advanceTo(long timeMillis) {
        if (timeMillis > clock.eventMillis()) {
            Usage usage = placement.usage();
            harm.overBudget(usage.failing(), timeMillis - clock.eventMillis());
            clock.advanceTo(timeMillis);
        }
    }

    /** The request that is with a solver, if any. */
    @Nullable
    Ticket solving() {
        return requests.in(OpenRequest.Stage.SOLVING) ? requests.openTicket() : null;
    }

    boolean overdue(long wallMillis) {
        return requests.overdue(wallMillis);
    }

    /** Opens the window that holds this time. */
    void startAt(long timeMillis) {
        long start = window.startAt(timeMillis);
        clock.advanceTo(start);
        policy.started(start);
    }

    void prefetch(List<Change> changes) {
        placement.prefetch(changes);
    }

    void apply(Change.OfSession change) {
        if (change.counted()) {
            window.count(change);
        }
        sessions.apply(change, requests.lastId());
    }

    void changeNetwork(Network next) {
        if (networks.publish(next)) {
            reportStatus();
        }
    }

    void execute(OperatorCommand command) {
        commands.execute(command);
        reportStatus();
    }

    void reply(Reply reply) {
        Ticket open = solving();
        plans.reply(reply);
        if (open != null && !open.equals(solving()) && !requests.in(OpenRequest.Stage.DELAYED)) {
            reportStatus();
        }
    }

    void onDue() {
        if (requests.dueMillis() <= corrections.dueMillis()) {
            plans.onDue();
            reportStatus();
        } else if (corrections.act()) {
            reportStatus();
        }
    }

    void expireRequest() {
        requests.unanswered();
        reportStatus();
    }

    void closeWindow() {
        corrections.atWindowEnd();
        Usage usage = placement.usage();
        QosWindow record = new QosWindow();
        record.setRegion(placement.region());
        record.setNetworkVersion(placement.networkVersion());
        record.setSessions(usage.sessions());
        record.setViolations(usage.violations());
        record.setWaiting(usage.waiting());
        record.setUnserved(usage.unserved());
        record.setTheta(policy.settings().theta().of(usage.sessions()));
        record.setInstances(usage.running().size());
        record.setActiveSites((int) usage.activeSites().count());
        record.setStandingCost(usage.standingCost());
        record.setScheduler(policy.settings().schedulerName());

        policy.observe(placement.sessions());
        Decision decision = usage.running().isEmpty()
                ? new Decision(false, "No instance runs.")
                : policy.decide(window.endMillis(), placement.sessions(), usage.violations());
        String earlier = window.requestReason().isEmpty() ? "" : window.requestReason() + " ";
        record.setReason(earlier + plans.atWindowEnd(decision));
        record.setRule(decision.rule());
        record.setForecast(decision.forecast());
        harm.closeInto(record, !window.anyClosed());
        window.closeInto(record);
        output.window(record);
        // Handovers free links without a word, so those without room get one more try in each window.
        reanchoring.roomAppeared();
        reportStatus();
    }

    void reportNetwork() {
        output.network(placement.index().network(), placement.networkVersion(), clock.timeMillis());
    }

    void reportStatus() {
        if (output.wantsViews()) {
            output.status(StatusView.of(parts, requests.openTicket(), plans.waitingPlanEffect()));
        }
    }

    /** A dry run must have an orchestrator do nothing. */
    @Override
    public void admitted(LiveSession session) {
        if (controls.mode() != Mode.dry_run) {
            steps.session(session, null, LiveSession.CUT_OFF);
        }
    }

    @Override
    public void changed(LiveSession session, SessionState before) {
        observations.sessionChanged(session, controls.mode() != Mode.dry_run);
        if (before != SessionState.ok || session.state != SessionState.ok) {
            reanchoring.sessionChanged(session);
        }
        if (output.wantsViews() && parts.settings().latencyDetail().reports(before, session.state)) {
            output.latency(PlacementViews.latency(session, parts));
        }
    }

    void write(BinaryOut out) {
        out.number(clock.eventMillis()).flag(controls.paused());
        plans.write(out);
        controls.writeChoices(out);
        networks.write(out);
        placement.write(out);
        policy.write(out);
        requests.write(out);
        window.write(out);
        commands.write(out);
        harm.write(out);
        steps.write(out);
        coverWatch.write(out);
        reanchoring.write(out);
        observations.write(out);
        corrections.write(out);
    }

    /** Fills a new controller of the same network. */
    void read(BinaryIn in) {
        clock.advanceTo(in.number());
        controls.setPaused(in.flag());
        plans.read(in);
        controls.readChoices(in);
        policy.switchTo(RegionPolicy.of(controls.ownPolicy(), parts.settings().policy()));
        if (in.format() > 1) {
            networks.read(in);
        }
        placement.read(in);
        policy.read(in);
        requests.read(in);
        window.read(in);
        commands.read(in);
        if (in.format() > 1) {
            harm.read(in);
            steps.read(in);
            coverWatch.read(in);
            reanchoring.read(in);
            observations.read(in);
            corrections.read(in);
        }
    }

    /** Call it on a restored region before its first new input, if its settings or its format were other than today's. */
    void carryOnFrom(int format) {
        if (format == 1) {
            // That release numbered no steps and counted no harm, whatever applying its inputs again has added up.
            steps.restart();
            harm.clear();
            coverWatch.reset();
        }
        reanchoring.reconsider();
    }
}

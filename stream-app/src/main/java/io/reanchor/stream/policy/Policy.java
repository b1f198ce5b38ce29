package io.reanchor.stream.policy;

import io.reanchor.avro.Purpose;
import io.reanchor.model.Anticipation;
import io.reanchor.model.Cover;
import io.reanchor.model.check.Risk;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.schemas.internal.Purposes;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Timeline;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One region's scheduler, with what it has learned. The stopping rule's estimates are kept under every scheduler, so
 * one can switch. Mobility is learned only where the forecast, the plans or re-anchoring use it.
 */
public final class Policy {
    private PolicySettings settings;
    private final StoppingSchedulers stopping;
    private final Mobility mobility;
    private final Presence presence;
    private final Forecaster forecaster = new Forecaster();
    private @Nullable PluggedScheduler plugged;
    private long periodStartMillis = Timeline.NO_TIME;

    // These follow from the mobility model alone, so they need not be stored.
    private @Nullable Anticipation anticipation;
    private @Nullable Risk risk;
    private final Map<Integer, Risk> riskByZone = new HashMap<>();

    public Policy(PolicySettings settings, NetworkIndex index, long windowMillis) {
        this.settings = settings;
        stopping = new StoppingSchedulers(settings, windowMillis);
        mobility = new Mobility(index, windowMillis);
        presence = new Presence(mobility.areas(), windowMillis);
        plugged = settings.plugin() == null ? null : new PluggedScheduler(settings.plugin());
    }

    public PolicySettings settings() {
        return settings;
    }

    /** Carries on under other settings, with all that has been learned. */
    public void switchTo(PolicySettings next) {
        if (!Objects.equals(next.plugin(), settings.plugin())) {
            plugged = next.plugin() == null ? null : new PluggedScheduler(next.plugin());
        }
        settings = next;
        stopping.switchTo(next);
        forecaster.overtaken();
        modelChanged();
    }

    /** The region's first window starts. */
    public void started(long timeMillis) {
        periodStartMillis = timeMillis;
    }

    /** Learns where the sessions are at a window's end. Call it for every window, before {@link #decide}. */
    public void observe(Collection<? extends Tracked> sessions) {
        if (settings.scheduler() == Scheduler.FORECAST || settings.riskWeight() > 0) {
            mobility.observe(sessions);
            if (settings.reanchor().on()) {
                presence.observe(mobility.sharesAhead(0));
            }
            modelChanged();
        } else {
            mobility.skip();
        }
    }

    /** Decides at the end of a window, in a region that has a placement. */
    public Decision decide(long endMillis, Collection<? extends Tracked> sessions, int violations) {
        int theta = settings.theta().of(sessions.size());
        stopping.sawWindow(violations);
        if (plugged != null) {
            return plugged.decide(new PluggedScheduler.WindowEnd(
                    mobility.index().network().name(),
                    Instant.ofEpochMilli(endMillis),
                    sessions.size(),
                    violations,
                    theta));
        }
        return switch (settings.scheduler()) {
            case OSR -> stopping.osr(violations, theta);
            case FORECAST -> stopping.forecast(violations, theta, forecaster.next(mobility, sessions, violations));
            case SSR -> stopping.ssr(violations, theta);
            case PERIODIC ->
                endMillis - periodStartMillis >= settings.periodMillis()
                        ? new Decision(true, "The period is over.")
                        : new Decision(false, "The period is not over.");
            case REACTIVE -> new Decision(violations > theta, StoppingSchedulers.standing(violations, theta) + ".");
            case NEVER -> new Decision(false, "The scheduler never reconfigures.");
        };
    }

    /** The region has asked for the plan that the scheduler wanted. */
    public void requested(long timeMillis) {
        periodStartMillis = timeMillis;
    }

    /** A plan has taken effect. */
    public void applied(Purpose purpose, int moved, double cost) {
        if (purpose == Purpose.scheduled) {
            stopping.sawPlan(moved, cost);
        }
        if (plugged != null && Purposes.reconfigures(purpose)) {
            plugged.reconfigured(moved, cost);
        }
        if (purpose != Purpose.admission) {
            stopping.placementChanged();
            forecaster.overtaken();
        }
    }

    public void networkChanged(NetworkIndex index) {
        mobility.carryOver(index);
        presence.carryOver(mobility.areas());
        forecaster.overtaken();
        modelChanged();
    }

    /** The network has the same cells and sites as before, but what was measured of it has changed. */
    public void networkMeasured(NetworkIndex index) {
        mobility.measured(index);
        modelChanged();
    }

    private void modelChanged() {
        anticipation = null;
        risk = null;
        riskByZone.clear();
    }

    /** The seventh cost term for a plan made now, or null if plans do not anticipate. */
    public @Nullable Anticipation anticipation() {
        if (anticipation == null && settings.riskWeight() > 0) {
            anticipation = new Anticipation(settings.riskWeight(), mobility.outlooks(settings.horizonMillis()));
        }
        return anticipation;
    }

    /** Where a plan made now should keep instances ready, or null if the region does not re-anchor. */
    public @Nullable Cover cover() {
        return settings.reanchor().on()
                ? new Cover(
                        settings.reanchor().coverWeight(),
                        presence.expected(mobility.sharesAhead(settings.horizonMillis())))
                : null;
    }

    /** The risks under {@link #anticipation}. */
    public Risk risk() {
        if (risk == null) {
            risk = new Risk(mobility.index(), anticipation());
        }
        return risk;
    }

    /** The same for one cell's sessions alone, which spares working out where all others are heading. */
    public Risk riskFrom(int cell) {
        return riskByZone.computeIfAbsent(
                mobility.areas().zoneOf(cell),
                zone -> new Risk(
                        mobility.index(),
                        new Anticipation(
                                settings.riskWeight(),
                                mobility.outlook(mobility.areas().zones().get(zone), settings.horizonMillis()).stream()
                                        .toList())));
    }

    public void write(BinaryOut out) {
        out.number(periodStartMillis);
        stopping.write(out);
        mobility.write(out);
        forecaster.write(out);
        PluggedScheduler.write(plugged, out);
        presence.write(out);
    }

    /** Fills a new policy on the same network. */
    public void read(BinaryIn in) {
        periodStartMillis = in.number();
        stopping.read(in);
        mobility.read(in);
        forecaster.read(in);
        if (in.format() > 1) {
            PluggedScheduler.read(plugged, in);
            presence.read(in);
        }
        if (settings.scheduler() != Scheduler.FORECAST) {
            forecaster.overtaken();
        }
    }
}

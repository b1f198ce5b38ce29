package io.reanchor.stream.region;

import io.reanchor.avro.Mode;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Timeline;
import io.reanchor.stream.policy.Policy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that one region knows, shared by the classes that act on it. */
final class RegionState {
    private static final int MAX_SHARED_DEMANDS = 1_024;

    final RegionSettings settings;
    final RegionOutput output;
    final Roster roster;
    final Policy policy;
    final Planning planning = new Planning(this);
    final Windows windows = new Windows(this);
    final Commands commands = new Commands(this);
    private final Map<Demand, Demand> demands = new HashMap<>();

    long networkVersion = 1;

    /** Every change that takes effect before this time has been applied. */
    long clockMillis = Timeline.NO_TIME;

    /** The wall clock of the input being handled. It stamps records and runs out deadlines. */
    long wallMillis;

    /** A new network broke the placement, and no reconfiguration has taken effect since. */
    boolean needsRepair;

    /** The network has changed or a drain has ended since the last plan, so unserved sessions are worth one more. */
    boolean mayHaveMoreRoom;

    boolean paused;

    @Nullable
    Mode chosenMode;

    RegionState(NetworkIndex index, List<Instance> running, RegionSettings settings, RegionOutput output) {
        this.settings = settings;
        this.output = output;
        policy = new Policy(settings.policy(), index, settings.windowMillis());
        roster = new Roster(new Books(index, running), new RiskCharge(settings, policy), this::reportSession);
    }

    private void reportSession(LiveSession session, SessionState before) {
        if (output.wantsViews() && settings.latencyDetail().reports(before, session.state)) {
            output.latency(Views.latency(session, roster.books().index, timeMillis()));
        }
    }

    void reportStatus() {
        if (output.wantsViews()) {
            output.status(StatusView.of(this));
        }
    }

    Network network() {
        return roster.books().index.network();
    }

    String name() {
        return network().name();
    }

    /** The time to put on a record: the clock, or the wall clock while no event has started that. */
    long timeMillis() {
        return clockMillis == Timeline.NO_TIME ? wallMillis : clockMillis;
    }

    /** One object for equal demands, as long as there are few different ones. */
    Demand sharedDemand(Demand demand) {
        return demands.size() < MAX_SHARED_DEMANDS
                ? demands.computeIfAbsent(demand, same -> same)
                : demands.getOrDefault(demand, demand);
    }

    Mode mode() {
        return chosenMode != null ? chosenMode : settings.mode();
    }

    int theta() {
        return settings.policy().theta().of(roster.books().sessions());
    }

    void write(BinaryOut out) {
        out.number(clockMillis).flag(paused).flag(needsRepair).flag(mayHaveMoreRoom);
        out.optionalText(chosenMode == null ? null : chosenMode.name());
        roster.write(out);
        policy.write(out);
        planning.write(out);
        windows.write(out);
        commands.write(out);
    }

    void read(BinaryIn in) {
        clockMillis = in.number();
        paused = in.flag();
        needsRepair = in.flag();
        mayHaveMoreRoom = in.flag();
        String mode = in.optionalText();
        chosenMode = mode == null ? null : Mode.valueOf(mode);
        roster.read(in);
        policy.read(in);
        planning.read(in);
        windows.read(in);
        commands.read(in);
    }
}

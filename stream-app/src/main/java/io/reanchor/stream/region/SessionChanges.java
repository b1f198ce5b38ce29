package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.stream.order.Change;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Opens, moves and closes a region's sessions as the device stage says. */
final class SessionChanges {
    private static final int MAX_SHARED_DEMANDS = 1_024;

    private final LivePlacement placement;
    private final RegionOutput output;
    private final Observations observations;
    private final Map<Demand, Demand> demands = new HashMap<>();

    SessionChanges(RegionParts region) {
        placement = region.placement();
        output = region.output();
        observations = region.observations();
    }

    void apply(Change.OfSession change, long lastRequestId) {
        LiveSession session = placement.session(change.session());
        LiveSession own = session != null && session.device.equals(change.device()) ? session : null;
        switch (change.kind()) {
            case OPEN, ADOPT -> open(change, session, lastRequestId);
            case REOPEN -> {
                if (own == null) {
                    open(change, session, lastRequestId);
                }
            }
            case OBSERVE -> {
                if (own == null) {
                    open(change, session, lastRequestId);
                } else {
                    observations.observe(own.id, change.instances().get(0));
                    observations.sessionChanged(own, false);
                    placement.announce(own);
                }
            }
            case MOVE -> {
                if (own != null) {
                    placement.move(own, change.cell());
                }
            }
            case CLOSE -> {
                if (own != null) {
                    placement.close(own);
                }
            }
            case LOCATE, IGNORE -> {}
        }
    }

    private void open(Change.OfSession change, @Nullable LiveSession namesake, long lastRequestId) {
        Demand demand = shared(requireNonNull(change.demand()));
        boolean observed = change.kind() == Change.Kind.OBSERVE;
        if (namesake == null) {
            placement.open(
                    new LiveSession(change.session(), change.device(), change.cell(), demand, lastRequestId),
                    observed ? observe(change) : change.instances());
            return;
        }
        output.refused(
                new Event.Opened(
                        change.timeMillis(),
                        change.device(),
                        change.session(),
                        change.cell(),
                        demand,
                        observed ? List.of() : change.instances(),
                        observed ? change.instances().get(0) : null),
                "session '" + change.session() + "' is already open in " + placement.region() + ", on device '"
                        + namesake.device + "'");
    }

    /** A new session has had no step that must settle, so it starts where the core has it. */
    private List<String> observe(Change.OfSession change) {
        observations.observe(change.session(), change.instances().get(0));
        Instance real = observations.instanceAt(change.instances().get(0));
        return real == null ? List.of() : List.of(real.id());
    }

    /** One object for equal demands, as long as there are few different ones. */
    private Demand shared(Demand demand) {
        return demands.size() < MAX_SHARED_DEMANDS
                ? demands.computeIfAbsent(demand, same -> same)
                : demands.getOrDefault(demand, demand);
    }
}

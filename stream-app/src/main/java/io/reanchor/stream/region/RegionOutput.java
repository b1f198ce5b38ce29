package io.reanchor.stream.region;

import io.reanchor.avro.CommandResult;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.RegionStatus;
import io.reanchor.avro.SessionLatency;
import io.reanchor.model.Action;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.schemas.mapping.Request;
import java.util.List;
import java.util.function.Supplier;

/** Where a region's results go. Each is dropped unless its method is overridden. */
public interface RegionOutput {
    RegionOutput NONE = new RegionOutput() {};

    default void window(QosWindow window) {}

    /** The request is built on demand, and only during this call. */
    default void request(Supplier<Request> request) {}

    default void planUpdate(PlanUpdate update) {}

    default void commandResult(CommandResult result) {}

    /** A version of the network has taken effect. */
    default void network(Network network, long version, long timeMillis) {}

    /** The same for a version that is the last published one with measurements laid over it. */
    default void measuredNetwork(Network network, long version, long timeMillis) {}

    /** The region cannot take an event that the device stage let through. */
    default void refused(Event event, String reason) {}

    /** Whether to build the kinds of record that follow, which take time and only describe the state. */
    default boolean wantsViews() {
        return false;
    }

    default void latency(SessionLatency latency) {}

    default void status(RegionStatus status) {}

    default void actions(Ticket request, long effectiveMillis, List<Action> actions) {}

    /** Each step of a plan, each re-anchoring and each admission, in the order in which to carry them out. */
    default void step(OrderedStep step) {}
}

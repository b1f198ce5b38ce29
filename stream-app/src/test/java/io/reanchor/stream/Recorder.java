package io.reanchor.stream;

import io.reanchor.avro.CommandResult;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.RegionStatus;
import io.reanchor.avro.SessionLatency;
import io.reanchor.model.Action;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.stream.region.RegionOutput;
import io.reanchor.stream.region.Ticket;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Keeps all that regions say. */
public final class Recorder implements RegionOutput {
    public final List<QosWindow> windows = new ArrayList<>();
    public final List<Request> requests = new ArrayList<>();
    public final List<PlanUpdate> updates = new ArrayList<>();
    public final List<CommandResult> results = new ArrayList<>();
    public final List<SessionLatency> latencies = new ArrayList<>();
    public final List<RegionStatus> statuses = new ArrayList<>();
    public final List<Action> actions = new ArrayList<>();
    public final List<OrderedStep> steps = new ArrayList<>();
    public final List<Network> networks = new ArrayList<>();
    public final List<String> refusals = new ArrayList<>();

    @Override
    public void window(QosWindow window) {
        windows.add(window);
    }

    @Override
    public void request(Supplier<Request> request) {
        requests.add(request.get());
    }

    @Override
    public void planUpdate(PlanUpdate update) {
        updates.add(update);
    }

    @Override
    public void commandResult(CommandResult result) {
        results.add(result);
    }

    @Override
    public void network(Network network, long version, long timeMillis) {
        networks.add(network);
    }

    @Override
    public void measuredNetwork(Network network, long version, long timeMillis) {
        networks.add(network);
    }

    @Override
    public void refused(Event event, String reason) {
        refusals.add(reason);
    }

    @Override
    public boolean wantsViews() {
        return true;
    }

    @Override
    public void latency(SessionLatency latency) {
        latencies.add(latency);
    }

    @Override
    public void status(RegionStatus status) {
        statuses.add(status);
    }

    @Override
    public void actions(Ticket request, long effectiveMillis, List<Action> steps) {
        actions.addAll(steps);
    }

    @Override
    public void step(OrderedStep step) {
        steps.add(step);
    }

    public List<Integer> violations() {
        return windows.stream().map(QosWindow::getViolations).toList();
    }

    public List<PlanState> states() {
        return updates.stream().map(PlanUpdate::getState).toList();
    }

    public SessionLatency latest(String session) {
        return last(latencies.stream()
                .filter(each -> each.getSession().equals(session))
                .toList());
    }

    public static <T> T last(List<T> items) {
        return items.get(items.size() - 1);
    }
}

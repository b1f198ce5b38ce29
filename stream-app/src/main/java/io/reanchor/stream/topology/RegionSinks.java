package io.reanchor.stream.topology;

import io.reanchor.avro.AppliedAction;
import io.reanchor.avro.CommandResult;
import io.reanchor.avro.NetworkPart;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.RegionStatus;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.StepCause;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.schemas.mapping.RequestParts;
import io.reanchor.stream.region.RegionOutput;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;

/** Sends what regions say to the output topics. */
final class RegionSinks implements RegionOutput {
    private final ProcessorIo io;
    private final RegionMeters meters;
    private final boolean live;
    private boolean silent;

    RegionSinks(ProcessorIo io, RegionMeters meters, boolean live) {
        this.io = io;
        this.meters = meters;
        this.live = live;
    }

    /** Runs inputs whose records were sent when they first came. */
    void silently(Runnable replay) {
        silent = true;
        replay.run();
        silent = false;
    }

    @Override
    public boolean wantsViews() {
        return !silent;
    }

    @Override
    public void window(QosWindow window) {
        if (!silent) {
            io.send(Topics.QOS_WINDOWS, window.getRegion(), window);
            meters.window(window);
        }
    }

    @Override
    public void request(Supplier<Request> request) {
        if (!silent) {
            RequestParts.split(request.get())
                    .forEach(part -> io.send(Topics.RECONFIGURATION_REQUESTS, part.getRegion(), part));
            io.commitSoon();
        }
    }

    @Override
    public void planUpdate(PlanUpdate update) {
        if (!silent) {
            io.send(Topics.PLAN_UPDATES, update.getRegion(), update);
            meters.planUpdate(update);
            if (live) {
                io.commitSoon();
            }
        }
    }

    @Override
    public void commandResult(CommandResult result) {
        if (!silent) {
            io.send(Topics.COMMAND_RESULTS, result.getRegion(), result);
            io.commitSoon();
        }
    }

    @Override
    public void network(Network network, long version, long timeMillis) {
        send(new NetworkVersion(version, Instant.ofEpochMilli(timeMillis), network, List.of()), false);
    }

    @Override
    public void measuredNetwork(Network network, long version, long timeMillis) {
        send(new NetworkVersion(version, Instant.ofEpochMilli(timeMillis), network, List.of()), true);
    }

    private void send(NetworkVersion version, boolean measured) {
        if (!silent) {
            for (NetworkPart part : NetworkParts.split(version)) {
                part.setMeasured(measured);
                io.send(Topics.NETWORKS, NetworkParts.key(part), part);
            }
        }
    }

    @Override
    public void refused(Event event, String reason) {
        if (!silent) {
            io.refuse(event, reason);
        }
    }

    @Override
    public void latency(SessionLatency latency) {
        io.send(Topics.SESSION_LATENCY, latency.getRegion() + "/" + latency.getSession(), latency);
    }

    @Override
    public void status(RegionStatus status) {
        io.send(Topics.REGION_STATUS, status.getRegion(), status);
    }

    @Override
    public void step(OrderedStep step) {
        io.send(Topics.STEPS, step.getRegion(), step);
        if (live && step.getCause() == StepCause.reanchor) {
            io.commitSoon();
        }
        if (step.getRequestId() != null) {
            io.send(
                    Topics.ACTIONS,
                    step.getRegion(),
                    new AppliedAction(
                            step.getRegion(),
                            step.getRequestId(),
                            step.getTime(),
                            step.getStep(),
                            step.getSteps(),
                            step.getAction(),
                            step.getSequence()));
        }
    }
}

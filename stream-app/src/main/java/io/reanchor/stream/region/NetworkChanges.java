package io.reanchor.stream.region;

import io.reanchor.avro.Measurement;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.List;

/** Puts each version of a region's network into effect, whether an operator published it or probes measured it. */
final class NetworkChanges {
    private final RegionParts region;
    private final LivePlacement placement;
    private final PlanLoop plans;
    private final ReanchorLoop reanchoring;
    private final MeasuredNetwork network;

    NetworkChanges(RegionParts region, PlanLoop plans, ReanchorLoop reanchoring) {
        this.region = region;
        this.plans = plans;
        this.reanchoring = reanchoring;
        placement = region.placement();
        network = new MeasuredNetwork(placement.index().network());
    }

    Network published() {
        return network.published();
    }

    /** Returns whether it differs from the last one. Where measurements hold, a version with them follows at once. */
    boolean publish(Network next) {
        if (next.equals(network.published())) {
            return false;
        }
        network.publish(next);
        Network inForce = network.inForce();
        boolean measured = !inForce.equals(next);
        long version = placement.networkVersion() + 1;
        region.output().network(next, version, region.clock().timeMillis());
        NetworkIndex published = new NetworkIndex(next);
        Network before = placement.index().network();
        boolean broken = placement.changeNetwork(
                measured ? new NetworkIndex(inForce) : published, measured ? version + 1 : version);
        region.policy().networkChanged(published);
        if (measured) {
            announceMeasured();
        }
        tellLoops(before, broken);
        return true;
    }

    /** Returns whether they made a new version. */
    boolean measure(List<Measurement> measurements) {
        network.take(measurements);
        return remeasured();
    }

    /** Goes back to the published network, and returns whether that made a new version. */
    boolean forgetMeasurements() {
        network.forget();
        return remeasured();
    }

    private boolean remeasured() {
        Network before = placement.index().network();
        Network next = network.inForce();
        if (next.equals(before)) {
            return false;
        }
        boolean broken = placement.changeNetwork(new NetworkIndex(next), placement.networkVersion() + 1);
        announceMeasured();
        tellLoops(before, broken);
        return true;
    }

    private void announceMeasured() {
        region.policy().networkMeasured(placement.index());
        region.output()
                .measuredNetwork(
                        placement.index().network(),
                        placement.networkVersion(),
                        region.clock().timeMillis());
    }

    /** Other delays cancel no plan, since each is judged anew when it would take effect. */
    private void tellLoops(Network before, boolean broken) {
        if (region.format() > 1
                && withoutDelays(before).equals(withoutDelays(placement.index().network()))) {
            plans.roomMayHaveGrown();
        } else {
            plans.networkChanged(broken);
        }
        reanchoring.networkChanged();
    }

    private static Network withoutDelays(Network network) {
        return network.with(
                network.sites(),
                network.links().stream()
                        .map(link -> new Link(link.a(), link.b(), 0, link.kbps()))
                        .toList());
    }

    void write(BinaryOut out) {
        network.write(out);
    }

    /** Call it before the placement is read. */
    void read(BinaryIn in) {
        network.read(in);
        if (!network.inForce().equals(network.published())) {
            placement.changeNetwork(new NetworkIndex(network.inForce()), placement.networkVersion());
            region.policy().networkMeasured(placement.index());
        }
    }
}

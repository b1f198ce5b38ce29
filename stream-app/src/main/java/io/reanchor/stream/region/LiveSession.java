package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.SessionState;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.check.Risk;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.order.IdTable;
import io.reanchor.stream.policy.Tracked;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open session. While {@link Usage} counts it, only that may change it. */
final class LiveSession implements Tracked, IdTable.Row {
    static final long CUT_OFF = -1;

    final String id;
    final String device;
    final Demand demand;

    /** The last request made before it opened or was re-anchored. Only the plans for later ones know it as it is. */
    long changedAfterRequest;

    String cellId;
    int cell = NetworkIndex.NONE;

    @Nullable
    ChainShape chain;

    @Nullable
    UserPlanePath path;

    /** With no path: why it is unserved, or null while it waits for a plan. */
    @Nullable
    String rejection;

    SessionState state = SessionState.closed;
    long latencyNanos = CUT_OFF;
    long pricedRoutingNanos;
    private int trail;

    LiveSession(String id, String device, String cellId, Demand demand, long changedAfterRequest) {
        this.id = id;
        this.device = device.equals(id) ? id : device;
        this.cellId = cellId;
        this.demand = demand;
        this.changedAfterRequest = changedAfterRequest;
    }

    /** The session as it is now, to compare with or to try a plan on. */
    LiveSession copy() {
        LiveSession copy = new LiveSession(id, device, cellId, demand, changedAfterRequest);
        copy.cell = cell;
        copy.chain = chain;
        copy.trail = trail;
        copy.takePlaceOf(this);
        return copy;
    }

    void takePlaceOf(LiveSession other) {
        path = other.path;
        rejection = other.rejection;
        state = other.state;
        latencyNanos = other.latencyNanos;
        pricedRoutingNanos = other.pricedRoutingNanos;
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public int touch() {
        return device.length() + (int) latencyNanos + (path == null ? 0 : path.routes.length + path.instances[0].site);
    }

    /** Looks its cell and chain up in a network. If that lacks either, the session is unserved. */
    void resolve(NetworkIndex index) {
        chain = index.chain(demand.chain());
        locate(index, cellId);
    }

    void locate(NetworkIndex index, String newCellId) {
        cellId = newCellId;
        cell = index.cell(newCellId);
        if (cell != NetworkIndex.NONE) {
            attach(index, cell);
        }
        if (!onNetwork()) {
            path = null;
            rejection = (chain == null ? "chain " + demand.chain() : "cell " + cellId) + " is not in the network of "
                    + index.network().name();
        }
    }

    /** Takes the network's own string for the id, which many sessions then share. */
    void attach(NetworkIndex index, int newCell) {
        cell = newCell;
        cellId = index.network().cells().get(newCell).id();
    }

    boolean onNetwork() {
        return chain != null && cell != NetworkIndex.NONE;
    }

    /** Only for a session that is {@link #onNetwork()}. */
    ChainShape shape() {
        return requireNonNull(chain);
    }

    @Override
    public int cell() {
        return cell;
    }

    @Override
    public int trail() {
        return trail;
    }

    @Override
    public void trail(int newTrail) {
        trail = newTrail;
    }

    @Override
    public boolean overBudget() {
        return state == SessionState.violation;
    }

    @Override
    public double risk(Risk risk) {
        if (path == null) {
            return 0;
        }
        long[] hopNanos = path.outage == null ? path.hopNanos() : null;
        // A path that is cut off is over budget from everywhere.
        return hopNanos == null ? 1 : risk.of(cell, shape(), path.sites(), hopNanos, demand.budgetNanos());
    }

    List<String> instanceIds() {
        return path == null ? List.of() : path.instanceIds();
    }

    boolean servedBy(Instance instance) {
        return path != null && Arrays.stream(path.instances).anyMatch(running -> running.instance.equals(instance));
    }

    /** Its instances, with this one as its first function of that role. If it has none such, it is the only one. */
    List<String> instanceIdsWith(Instance instance, NetworkIndex index) {
        List<String> ids = new ArrayList<>(instanceIds());
        for (int function = 0; function < ids.size(); function++) {
            if (shape().role(function) == index.role(instance.role())) {
                ids.set(function, instance.id());
                return ids;
            }
        }
        return List.of(instance.id());
    }
}

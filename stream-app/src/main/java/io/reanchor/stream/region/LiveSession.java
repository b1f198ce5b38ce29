package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.SessionState;
import io.reanchor.model.Demand;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open session. While it is entered in the {@link Books}, only they may change it. */
final class LiveSession {
    static final long CUT_OFF = -1;

    final String id;
    final String device;
    final Demand demand;

    /** The last request made before it opened. Plans for later ones speak of this session, not of a namesake. */
    final long openedAfterRequest;

    String cellId;
    int cell = NetworkIndex.NONE;

    @Nullable
    ChainShape chain;

    @Nullable
    Seat seat;

    /** With no seat: why it is unserved, or null while it waits for a plan. */
    @Nullable
    String rejection;

    SessionState state = SessionState.closed;
    long latencyNanos = CUT_OFF;
    long pricedRoutingNanos;

    LiveSession(String id, String device, String cellId, Demand demand, long openedAfterRequest) {
        this.id = id;
        this.device = device;
        this.cellId = cellId;
        this.demand = demand;
        this.openedAfterRequest = openedAfterRequest;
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
            seat = null;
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

    List<String> instanceIds() {
        return seat == null ? List.of() : seat.instanceIds();
    }
}

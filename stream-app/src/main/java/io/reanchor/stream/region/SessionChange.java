package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.stream.order.Change;
import org.jspecify.annotations.Nullable;

/** Applies one change of a session to its region. */
final class SessionChange {
    private SessionChange() {}

    static void apply(RegionState region, Change.OfSession change) {
        if (change.counted()) {
            region.windows.count(change);
        }
        LiveSession session = region.roster.session(change.session());
        boolean own = session != null && session.device.equals(change.device());
        switch (change.kind()) {
            case OPEN, ADOPT -> open(region, change, session);
            case REOPEN -> {
                if (!own) {
                    open(region, change, session);
                }
            }
            case MOVE -> {
                if (session != null && own) {
                    region.roster.move(session, change.cell());
                }
            }
            case CLOSE -> {
                if (session != null && own) {
                    region.roster.close(session);
                }
            }
            case LOCATE, IGNORE -> {}
        }
    }

    private static void open(RegionState region, Change.OfSession change, @Nullable LiveSession namesake) {
        Demand demand = region.sharedDemand(requireNonNull(change.demand()));
        if (namesake != null) {
            region.output.refused(
                    new Event.Opened(
                            change.timeMillis(),
                            change.device(),
                            change.session(),
                            change.cell(),
                            demand,
                            change.instances()),
                    "session '" + change.session() + "' is already open in " + region.name() + ", on device '"
                            + namesake.device + "'");
            return;
        }
        region.roster.open(
                new LiveSession(
                        change.session(), change.device(), change.cell(), demand, region.planning.lastRequestId()),
                change.instances());
    }
}

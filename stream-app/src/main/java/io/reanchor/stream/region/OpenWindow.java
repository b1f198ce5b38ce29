package io.reanchor.stream.region;

import io.reanchor.avro.QosWindow;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.Timeline;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The window that has not ended yet, and what has happened in it so far. */
final class OpenWindow {
    private final RegionSettings settings;
    private long startMillis = Timeline.NO_TIME;
    private boolean anyClosed;
    private long events;
    private long lateEvents;
    private long ignoredEvents;
    private boolean reconfigure;
    private @Nullable Ticket lastRequest;
    private String requestReason = "";

    OpenWindow(RegionSettings settings) {
        this.settings = settings;
    }

    boolean started() {
        return startMillis != Timeline.NO_TIME;
    }

    boolean anyClosed() {
        return anyClosed;
    }

    /** Opens the window that holds this time, and returns its start. */
    long startAt(long timeMillis) {
        startMillis = settings.windowStart(timeMillis);
        return startMillis;
    }

    long endMillis() {
        return settings.windowStart(startMillis) + settings.windowMillis();
    }

    void count(Change.OfSession change) {
        if (!anyClosed && change.applyAtMillis() < startMillis) {
            return; // The sessions of a start placement are no events of the first window.
        }
        if (change.kind() == Change.Kind.IGNORE || change.kind() == Change.Kind.REOPEN) {
            ignoredEvents++;
        } else {
            events++;
        }
        if (anyClosed && change.timeMillis() < startMillis) {
            lateEvents++;
        }
    }

    void requested(Ticket request, String reason) {
        lastRequest = request;
        reconfigure |= Ticket.reconfigures(request.purpose());
        requestReason = reason;
    }

    /** Why the window's last plan was asked for; empty if none was. */
    String requestReason() {
        return requestReason;
    }

    /** Puts the times and counts on the window's record, and opens the next window. */
    void closeInto(QosWindow window) {
        window.setWindowStart(Instant.ofEpochMilli(startMillis));
        window.setWindowEnd(Instant.ofEpochMilli(endMillis()));
        window.setEvents(events);
        window.setLateEvents(lateEvents);
        window.setIgnoredEvents(ignoredEvents);
        window.setReconfigure(reconfigure);
        window.setRequestId(lastRequest == null ? null : lastRequest.id());
        window.setPurpose(lastRequest == null ? null : lastRequest.purpose());

        startMillis = endMillis();
        anyClosed = true;
        events = 0;
        lateEvents = 0;
        ignoredEvents = 0;
        reconfigure = false;
        lastRequest = null;
        requestReason = "";
    }

    void write(BinaryOut out) {
        out.number(startMillis).flag(anyClosed);
        out.number(events).number(lateEvents).number(ignoredEvents);
        out.flag(reconfigure).text(requestReason).flag(lastRequest != null);
        if (lastRequest != null) {
            lastRequest.write(out);
        }
    }

    void read(BinaryIn in) {
        startMillis = in.number();
        anyClosed = in.flag();
        events = in.number();
        lateEvents = in.number();
        ignoredEvents = in.number();
        reconfigure = in.flag();
        requestReason = in.text();
        lastRequest = in.flag() ? Ticket.read(in) : null;
    }
}

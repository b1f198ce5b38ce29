package io.reanchor.stream.device;

import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.Change.Kind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies one event to its device, and tells the regions what that means for each of its sessions. */
final class Handovers {
    private final Device device;
    private final Event event;
    private final long applyAtMillis;
    private final DeviceOutput output;
    private boolean counted;

    Handovers(Device device, Event event, long applyAtMillis, DeviceOutput output) {
        this.device = device;
        this.event = event;
        this.applyAtMillis = applyAtMillis;
        this.output = output;
    }

    /** The attachment is that of the event's cell, if it names one. */
    void apply(@Nullable Attachment attachment) {
        Attachment before = device.attachment;
        if (event instanceof Event.Opened opened) {
            open(opened, attachment);
        } else if (event instanceof Event.Closed closed) {
            close(closed.session());
        } else {
            relocate(attachment);
        }
        Attachment now = device.attachment;
        if (counted) {
            return;
        }
        if (now != null) {
            tell(now, now.equals(before) ? Kind.IGNORE : Kind.LOCATE, device.id);
        } else if (event instanceof Event.Closed) {
            output.ignoredOutsideRegions();
        }
    }

    /** Closes a session as an event would, except that there is none to count. */
    static void expire(Device device, String session, long timeMillis, DeviceOutput output) {
        Handovers closing = new Handovers(device, new Event.Closed(timeMillis, device.id, session), timeMillis, output);
        closing.counted = true;
        closing.close(session);
        output.expired(session);
    }

    private void open(Event.Opened opened, @Nullable Attachment attachment) {
        Device.Held held = device.session(opened.session());
        boolean repeat =
                held != null && (held.demand().equals(opened.demand()) || held.openedMillis() > opened.timeMillis());
        if (repeat || device.closedAfter(opened.session(), opened.timeMillis())) {
            relocate(opened.timeMillis() > device.locatedMillis ? attachment : null);
            if (held != null && opened.timeMillis() >= held.openedMillis()) {
                String address = opened.upfAddress() != null ? opened.upfAddress() : held.upfAddress();
                device.hold(held.session(), held.demand(), opened.timeMillis(), address);
                tellOpening(Kind.REOPEN, opened);
            }
            return;
        }
        if (held != null) {
            close(opened.session());
        }
        relocate(attachment);
        device.hold(opened.session(), opened.demand(), opened.timeMillis(), opened.upfAddress());
        tellOpening(
                opened.instances().isEmpty() || device.orderedMillis == applyAtMillis ? Kind.OPEN : Kind.ADOPT, opened);
    }

    private void tellOpening(Kind kind, Event.Opened opened) {
        if (device.attachment != null) {
            tell(device.attachment, kind, opened.session(), opened.demand(), opened.instances(), opened.upfAddress());
        }
    }

    private void close(String session) {
        Device.Held held = device.session(session);
        if (held != null && held.openedMillis() > event.timeMillis()) {
            return;
        }
        device.close(session, event.timeMillis());
        if (held != null && device.attachment != null) {
            tell(device.attachment, Kind.CLOSE, session);
        }
    }

    private void relocate(@Nullable Attachment to) {
        Attachment from = device.attachment;
        if (to == null || event.timeMillis() < device.locatedMillis) {
            return;
        }
        device.locatedMillis = event.timeMillis();
        if (to.equals(from)) {
            return;
        }
        device.attachment = to;
        for (Device.Held held : device.sessions()) {
            if (from != null && from.region().equals(to.region())) {
                tell(to, Kind.MOVE, held.session());
                continue;
            }
            tell(to, Kind.OPEN, held.session(), held.demand(), List.of(), held.upfAddress());
            if (from != null) {
                tell(from, Kind.CLOSE, held.session());
            }
        }
    }

    private void tell(Attachment at, Kind kind, String session) {
        tell(at, kind, session, null, List.of(), null);
    }

    private void tell(
            Attachment at,
            Kind kind,
            String session,
            @Nullable Demand demand,
            List<String> instances,
            @Nullable String upfAddress) {
        output.change(
                at.region(),
                new Change.OfSession(
                        upfAddress == null ? kind : Kind.OBSERVE,
                        applyAtMillis,
                        event.timeMillis(),
                        !counted,
                        device.id,
                        session,
                        at.cell(),
                        demand,
                        upfAddress == null ? instances : List.of(upfAddress)));
        counted = true;
        if (kind != Kind.ADOPT) {
            device.orderedMillis = applyAtMillis;
        }
    }
}

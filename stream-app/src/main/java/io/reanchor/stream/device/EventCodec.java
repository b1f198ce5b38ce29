package io.reanchor.stream.device;

import io.reanchor.model.Event;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;

/** Events as the device stage stores them. */
public final class EventCodec {
    private static final int OPENED = 1;
    private static final int MOVED = 2;
    private static final int CLOSED = 3;
    private static final int OPENED_ON_UPF = 4;

    private EventCodec() {}

    public static void write(Event event, BinaryOut out) {
        out.number(event.timeMillis()).text(event.device());
        if (event instanceof Event.Moved moved) {
            out.number(MOVED).text(moved.cell());
        } else if (event instanceof Event.Closed closed) {
            out.number(CLOSED).text(closed.session());
        } else if (event instanceof Event.Opened opened) {
            String address = opened.upfAddress();
            out.number(address == null ? OPENED : OPENED_ON_UPF)
                    .text(opened.session())
                    .optionalText(opened.cell());
            out.demand(opened.demand()).texts(opened.instances());
            if (address != null) {
                out.text(address);
            }
        }
    }

    public static Event read(BinaryIn in) {
        long time = in.number();
        String device = in.text();
        int type = in.integer();
        return switch (type) {
            case OPENED, OPENED_ON_UPF ->
                new Event.Opened(
                        time,
                        device,
                        in.text(),
                        in.optionalText(),
                        in.demand(),
                        in.texts(),
                        type == OPENED ? null : in.text());
            case MOVED -> new Event.Moved(time, device, in.text());
            case CLOSED -> new Event.Closed(time, device, in.text());
            default -> throw new IllegalStateException("unknown type of stored event " + type);
        };
    }
}

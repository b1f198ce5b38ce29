package io.reanchor.model.file;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;

/** One event as one line of JSON. */
public final class EventJson {
    private static final List<String> KEYS = List.of(
            "time",
            "type",
            "device",
            "cell",
            "session",
            "chain",
            "cpu",
            "mbps",
            "latencyUs",
            "routingCost",
            "reassignmentCost",
            "instances",
            "upfAddress");
    private static final List<String> TYPES = List.of("opened", "moved", "closed");

    private EventJson() {}

    /**
     * Reads an event that passes {@link EventRules}.
     *
     * @throws BadInputException with the reason alone as its message
     */
    public static Event parse(String text) {
        Faults faults = new Faults("");
        return parse(text, faults, () -> faults.error(0, "time " + Times.NO_ZONE));
    }

    public static String format(Event event) {
        return JsonOutput.line(out -> {
            out.field("time", Times.format(event.timeMillis()));
            if (event instanceof Event.Opened opened) {
                start("opened", event, out);
                out.field("session", opened.session());
                out.field("cell", opened.cell());
                SharedFields.demand(opened.demand(), out);
                out.stringsIfAny("instances", opened.instances());
                out.field("upfAddress", opened.upfAddress());
            } else if (event instanceof Event.Moved moved) {
                start("moved", event, out);
                out.field("cell", moved.cell());
            } else if (event instanceof Event.Closed closed) {
                start("closed", event, out);
                out.field("session", closed.session());
            }
        });
    }

    private static void start(String type, Event event, JsonOutput out) {
        out.field("type", type);
        out.field("device", event.device());
    }

    /** A time with no zone is read as UTC, and {@code noZone} is told. */
    static Event parse(String text, Faults faults, Runnable noZone) {
        Node node = JsonNodes.read(text, faults).required().with(KEYS);
        if (node.kind() != Node.Kind.OBJECT) {
            faults.throwIfAny();
        }
        long time = time(node.get("time"), noZone);
        String device = node.get("device").id();
        String type = node.get("type").id().toLowerCase(Locale.ROOT);
        if (!TYPES.contains(type) && !type.isEmpty()) {
            node.get("type").error("must be opened, moved or closed, not " + Spelling.quoted(type));
        }
        Event event = switch (type) {
            case "moved" -> new Event.Moved(time, device, node.get("cell").id());
            case "closed" -> new Event.Closed(time, device, node.get("session").id());
            case "opened" ->
                new Event.Opened(
                        time,
                        device,
                        node.get("session").id(),
                        node.get("cell").optionalId(),
                        SharedFields.demand(node),
                        node.get("instances").ids(),
                        node.get("upfAddress").optionalId());
            default -> null;
        };
        faults.throwIfAny();
        String fault = EventRules.fault(requireNonNull(event));
        if (fault != null) {
            throw new BadInputException(fault);
        }
        return event;
    }

    static long time(Node node, Runnable noZone) {
        String text = node.id();
        long millis = Times.parse(text, () -> {
            noZone.run();
            return ZoneOffset.UTC;
        });
        if (millis == Times.NONE && !text.isEmpty()) {
            node.error("must be like 2026-01-05T08:00:00Z or a count since 1970, not " + Spelling.quoted(text));
        }
        return millis == Times.NONE ? 0 : millis;
    }
}

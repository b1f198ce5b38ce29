package io.reanchor.schemas.mapping;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.EventType;
import io.reanchor.avro.NetworkPart;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Units;
import io.reanchor.model.file.EventRules;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Events and control records, as they go on {@code device-events}. */
public final class DeviceEvents {
    private DeviceEvents() {}

    public static DeviceEvent of(Event event) {
        DeviceEvent record;
        if (event instanceof Event.Moved moved) {
            record = empty(EventType.moved, event.timeMillis());
            record.setCell(moved.cell());
        } else if (event instanceof Event.Opened opened) {
            Demand demand = opened.demand();
            record = empty(EventType.opened, event.timeMillis());
            record.setSession(opened.session());
            record.setCell(opened.cell());
            record.setChain(demand.chain());
            record.setCpu(Units.cpu(demand.microCpu()));
            record.setMbps(Units.mbps(demand.kbps()));
            record.setLatencyUs(Units.micros(demand.budgetNanos()));
            record.setRoutingCost(demand.routingCost() == 1 ? null : demand.routingCost());
            record.setReassignmentCost(demand.reassignmentCost() == 1 ? null : demand.reassignmentCost());
            record.setUpfAddress(opened.upfAddress());
            record.setInstances(opened.instances().isEmpty() ? null : opened.instances());
        } else {
            record = empty(EventType.closed, event.timeMillis());
            record.setSession(((Event.Closed) event).session());
        }
        record.setDevice(event.device());
        return record;
    }

    /** Says that the producer's clock has reached this time. It goes to every partition. */
    public static DeviceEvent watermark(long timeMillis) {
        return empty(EventType.watermark, timeMillis);
    }

    /** The same from a producer that plays a log at its own pace, whose time may run ahead of the wall clock. */
    public static DeviceEvent simulatedWatermark(long timeMillis) {
        DeviceEvent record = watermark(timeMillis);
        record.setSimulated(true);
        return record;
    }

    /** The stream-app's probe of a silent partition. */
    public static DeviceEvent idle(long timeMillis) {
        return empty(EventType.idle, timeMillis);
    }

    /** Carries one part of a network. It goes to every partition. */
    public static DeviceEvent network(long timeMillis, NetworkPart part) {
        DeviceEvent record = empty(EventType.network, timeMillis);
        record.setNetwork(part);
        return record;
    }

    /**
     * The event in a record of type opened, moved or closed.
     *
     * @throws BadInputException with a reason, if it has another type, or a field is missing or out of range
     */
    public static Event toEvent(DeviceEvent record) {
        Event event = unchecked(record);
        String fault = EventRules.fault(event);
        if (fault != null) {
            throw new BadInputException(fault);
        }
        return event;
    }

    private static Event unchecked(DeviceEvent record) {
        long time = record.getTime().toEpochMilli();
        return switch (record.getType()) {
            case moved ->
                new Event.Moved(time, id(record, "device", record.getDevice()), id(record, "cell", record.getCell()));
            case closed ->
                new Event.Closed(
                        time, id(record, "device", record.getDevice()), id(record, "session", record.getSession()));
            case opened ->
                new Event.Opened(
                        time,
                        id(record, "device", record.getDevice()),
                        id(record, "session", record.getSession()),
                        record.getCell(),
                        demand(record),
                        Objects.requireNonNullElse(record.getInstances(), List.of()),
                        record.getUpfAddress());
            default -> throw new BadInputException("the type is " + record.getType() + ", not opened, moved or closed");
        };
    }

    private static Demand demand(DeviceEvent record) {
        return new Demand(
                id(record, "chain", record.getChain()),
                Units.microCpu(quantity("cpu", record.getCpu())),
                Units.kbps(quantity("mbps", record.getMbps())),
                Units.nanos(quantity("latencyUs", record.getLatencyUs())),
                quantity("routingCost", Objects.requireNonNullElse(record.getRoutingCost(), 1.0)),
                quantity("reassignmentCost", Objects.requireNonNullElse(record.getReassignmentCost(), 1.0)));
    }

    private static String id(DeviceEvent record, String field, @Nullable String value) {
        if (value == null) {
            throw new BadInputException("an event of type " + record.getType() + " needs a " + field);
        }
        return value;
    }

    private static double quantity(String field, @Nullable Double value) {
        if (value == null) {
            throw new BadInputException("an event of type opened needs " + field);
        }
        if (value < 0) {
            throw new BadInputException(field + " is " + value + ", and must not be negative");
        }
        if (!Double.isFinite(value)) {
            throw new BadInputException(field + " is " + value + ", and must be a number");
        }
        return value;
    }

    private static DeviceEvent empty(EventType type, long timeMillis) {
        DeviceEvent record = new DeviceEvent();
        record.setType(type);
        record.setTime(Instant.ofEpochMilli(timeMillis));
        return record;
    }
}

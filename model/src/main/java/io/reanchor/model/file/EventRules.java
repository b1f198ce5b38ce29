package io.reanchor.model.file;

import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Units;
import org.jspecify.annotations.Nullable;

/** Whether an event is valid by itself, whatever the network. It allocates nothing for a valid one. */
public final class EventRules {
    private EventRules() {}

    /** What is wrong with the event, or null if nothing is. */
    public static @Nullable String fault(Event event) {
        if (event.timeMillis() < 0 || event.timeMillis() > Times.LATEST) {
            return "time must be in the years 1970 to 9999";
        }
        String fault = named("device", event.device());
        if (fault != null) {
            return fault;
        }
        if (event instanceof Event.Moved moved) {
            return named("cell", moved.cell());
        }
        return event instanceof Event.Closed closed ? named("session", closed.session()) : opened((Event.Opened) event);
    }

    /** What is wrong with the demand, or null if nothing is. */
    public static @Nullable String fault(Demand demand) {
        if (demand.microCpu() <= 0 || demand.microCpu() > Units.microCpu(Limits.CPU)) {
            return "cpu must be from 0.000001 to " + Limits.CPU;
        }
        if (demand.kbps() < 0 || demand.kbps() > Units.kbps(Limits.MBPS)) {
            return "mbps must be from 0 to " + Limits.MBPS;
        }
        if (demand.budgetNanos() <= 0 || demand.budgetNanos() > Units.nanos(Limits.BUDGET_MICROS)) {
            return "latencyUs must be above 0 and at most " + Limits.BUDGET_MICROS;
        }
        if (!isCost(demand.routingCost()) || !isCost(demand.reassignmentCost())) {
            return "routingCost and reassignmentCost must be from 0 to " + Limits.COST;
        }
        return named("chain", demand.chain());
    }

    /** What is wrong with an id, such as "is blank", or null if nothing is. */
    public static @Nullable String idFault(String id) {
        if (id.isBlank()) {
            return "is blank";
        }
        if (id.length() > Limits.ID_CHARS) {
            return "is longer than the limit of " + Limits.ID_CHARS + " characters";
        }
        for (int i = 0; i < id.length(); i++) {
            char next = id.charAt(i);
            if (next < ' ' || next == '\u007f') {
                return "holds a control character";
            }
            if (next == '\uFFFD') {
                return "holds bytes that are not valid in the text's encoding";
            }
        }
        return null;
    }

    private static @Nullable String opened(Event.Opened opened) {
        String fault = named("session", opened.session());
        if (fault == null && opened.cell() != null) {
            fault = named("cell", opened.cell());
        }
        if (fault == null && opened.upfAddress() != null) {
            fault = opened.instances().isEmpty()
                    ? named("upfAddress", opened.upfAddress())
                    : "instances and upfAddress both say where it runs; give one";
        }
        if (opened.instances().size() > Limits.CHAIN_FUNCTIONS) {
            return "instances has more than the limit of " + Limits.CHAIN_FUNCTIONS + " ids";
        }
        for (int i = 0; fault == null && i < opened.instances().size(); i++) {
            fault = named("an instance", opened.instances().get(i));
        }
        return fault != null ? fault : fault(opened.demand());
    }

    private static boolean isCost(double cost) {
        return cost >= 0 && cost <= Limits.COST;
    }

    private static @Nullable String named(String field, String id) {
        String fault = idFault(id);
        return fault == null ? null : field + " " + fault;
    }
}

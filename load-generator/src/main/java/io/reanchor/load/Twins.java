package io.reanchor.load;

import io.reanchor.model.Cell;
import io.reanchor.model.Event;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Doubles regions and their crowd. A cell or a device belongs to one region, so a twin's get a prefix. Sites and
 * sessions keep their ids, which lets a reader find the same one in both.
 */
final class Twins {
    private static final String PREFIX = "twin-";

    private Twins() {}

    /** The networks, and then their twins. */
    static List<Network> networks(List<Network> networks) {
        return Stream.concat(networks.stream(), networks.stream().map(Twins::twin))
                .toList();
    }

    /** Each event, followed by its twin. */
    static Iterator<Event> events(Iterator<Event> events) {
        return new Iterator<>() {
            private @Nullable Event owed;

            @Override
            public boolean hasNext() {
                return owed != null || events.hasNext();
            }

            @Override
            public Event next() {
                Event next = owed != null ? owed : events.next();
                owed = owed != null ? null : twin(next);
                return next;
            }
        };
    }

    private static Network twin(Network network) {
        Set<String> cells = network.cells().stream().map(Cell::id).collect(Collectors.toSet());
        UnaryOperator<String> node = id -> cells.contains(id) ? PREFIX + id : id;
        return new Network(
                network.name() + "-twin",
                network.ranRttNanos(),
                network.dataNetworkNanos(),
                network.pathsPerPair(),
                network.roles(),
                network.customChains(),
                network.sites(),
                network.cells().stream()
                        .map(cell -> Cell.of(PREFIX + cell.id(), cell.position()))
                        .toList(),
                network.links().stream()
                        .map(link ->
                                new Link(node.apply(link.a()), node.apply(link.b()), link.delayNanos(), link.kbps()))
                        .toList());
    }

    private static Event twin(Event event) {
        String device = PREFIX + event.device();
        if (event instanceof Event.Opened opened) {
            String cell = opened.cell() == null ? null : PREFIX + opened.cell();
            return new Event.Opened(event.timeMillis(), device, opened.session(), cell, opened.demand());
        }
        return event instanceof Event.Moved moved
                ? new Event.Moved(event.timeMillis(), device, PREFIX + moved.cell())
                : new Event.Closed(event.timeMillis(), device, ((Event.Closed) event).session());
    }
}

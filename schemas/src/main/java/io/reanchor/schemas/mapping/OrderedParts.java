package io.reanchor.schemas.mapping;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Joins the parts of requests or of plans, which come in order for each region. A part whose predecessors were not
 * seen is dropped.
 *
 * @param <W> collects the content of the parts
 */
final class OrderedParts<W> {
    private record Unfinished<W>(long requestId, int nextPart, W content) {}

    private final Map<String, Unfinished<W>> byRegion = new HashMap<>();
    private final Supplier<W> empty;

    OrderedParts(Supplier<W> empty) {
        this.empty = empty;
    }

    /** Has {@code append} add a part to what came before it, and returns the whole if this part is the last. */
    Optional<W> add(String region, long requestId, int part, int parts, Consumer<W> append) {
        Unfinished<W> earlier = byRegion.remove(region);
        Unfinished<W> open = part == 0 ? new Unfinished<>(requestId, 0, empty.get()) : earlier;
        if (open == null || open.requestId() != requestId || open.nextPart() != part) {
            return Optional.empty();
        }
        append.accept(open.content());
        if (part + 1 < parts) {
            byRegion.put(region, new Unfinished<>(requestId, part + 1, open.content()));
            return Optional.empty();
        }
        return Optional.of(open.content());
    }
}

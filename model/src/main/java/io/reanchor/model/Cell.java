package io.reanchor.model;

import org.jspecify.annotations.Nullable;

/**
 * A radio cell, where a session's traffic enters the network.
 *
 * @param ncgi its NR cell global identity, for matching a 5G core's notifications
 */
public record Cell(
        String id, @Nullable Position position, @Nullable String ncgi) {
    public static Cell of(String id, @Nullable Position position) {
        return new Cell(id, position, null);
    }
}

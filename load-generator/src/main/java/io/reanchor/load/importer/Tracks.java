package io.reanchor.load.importer;

import io.reanchor.model.Position;
import java.util.List;

/** Where devices were, one device after another, each in time order. */
interface Tracks {
    /** The end of a sighting that says nothing about how long the device stayed. */
    long NO_END = Long.MIN_VALUE;

    /** The end of a sighting of a device that stays for good. */
    long FOREVER = Long.MAX_VALUE / 2;

    /** The origin of a sighting that no row gave. */
    long MADE_UP = -1;

    /** The devices' names, by their numbers. */
    List<String> devices();

    void play(Listener listener);

    /** Times are milliseconds. An origin is that of the row in {@link DroppedRows}. */
    interface Listener {
        void at(int device, long time, long until, Position position, long origin);

        default void in(int device, long time, long until, int cell) {}
    }
}

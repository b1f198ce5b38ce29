package io.reanchor.load.importer;

import io.reanchor.model.Position;
import java.util.List;

/** Where devices were: one device after another, each in time order. Devices are numbered from 0. */
interface Tracks {
    /** The end of a row that does not say how long the device stayed. */
    long NO_END = Long.MIN_VALUE;

    /** The end of a stay that outlasts the trace. */
    long FOREVER = Long.MAX_VALUE / 2;

    /** The origin of a position that no row gave. */
    long MADE_UP = -1;

    /** Gives the same positions each time that it is called. */
    void play(Listener listener);

    /** Times are milliseconds since 1970. An origin is the row's file and line, as in {@link DroppedRows}. */
    interface Listener {
        /** The device is at a position. */
        void at(int device, long time, long until, Position position, long origin);

        /** The device is attached to a cell, given by its index. */
        default void in(int device, long time, long until, int cell) {}

        static Listener all(List<Listener> listeners) {
            return new Listener() {
                @Override
                public void at(int device, long time, long until, Position position, long origin) {
                    listeners.forEach(each -> each.at(device, time, until, position, origin));
                }

                @Override
                public void in(int device, long time, long until, int cell) {
                    listeners.forEach(each -> each.in(device, time, until, cell));
                }
            };
        }
    }
}

package io.reanchor.stream.region;

import io.reanchor.stream.order.Timeline;

/** A region's two times. Both come with its inputs, so that the same inputs give the same records. */
final class RegionClock {
    private long eventMillis = Timeline.NO_TIME;
    private long wallMillis;

    /** Every change that takes effect before this time has been applied. It is {@link Timeline#NO_TIME} at first. */
    long eventMillis() {
        return eventMillis;
    }

    /** The wall clock of the input being handled. It stamps records and runs out deadlines. */
    long wallMillis() {
        return wallMillis;
    }

    /** The time to put on a record: event time, or the wall clock while no event has started that. */
    long timeMillis() {
        return eventMillis == Timeline.NO_TIME ? wallMillis : eventMillis;
    }

    /** Event time never goes back. */
    void advanceTo(long timeMillis) {
        eventMillis = Math.max(eventMillis, timeMillis);
    }

    void setWall(long timeMillis) {
        wallMillis = timeMillis;
    }
}

package io.reanchor.stream.topology;

import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.device.DeviceStage;
import io.reanchor.stream.order.Timeline;

/**
 * How time moves on one partition of a live run.
 *
 * <p>While a producer sends watermarks, only they move the clock. Otherwise events do, but never past the wall clock.
 *
 * <p>Silence alone does not show that a partition is idle: its task may be behind, or cut off from the broker. So a
 * silent task writes a probe to its own partition. If it reads that back with nothing in between, it has seen all
 * there is.
 */
public final class LiveClock {
    private static final long PROBE_INTERVAL_MILLIS = 1_000;
    private static final long MIN_IDLE_LEASE_MILLIS = 5_000;

    /** Fewer clock changes to store. */
    private static final long STEP_MILLIS = 100;

    private final long timeoutMillis;
    private long activeWallMillis;
    private long probedWallMillis;
    private long ledUntilWallMillis;
    private long idleUntilWallMillis;
    private boolean followsWall;

    public LiveClock(long timeoutMillis, long wallMillis) {
        this.timeoutMillis = timeoutMillis;
        activeWallMillis = wallMillis;
    }

    /**
     * What a task must still know after a restart.
     *
     * @param led whether a producer is sending watermarks
     * @param presentDay whether the clock has ever been near the wall clock
     */
    record Memory(boolean led, boolean presentDay) {
        static final Memory NONE = new Memory(false, false);

        void write(BinaryOut out) {
            out.flag(led).flag(presentDay);
        }

        static Memory read(BinaryIn in) {
            return new Memory(in.flag(), in.flag());
        }
    }

    LiveClock(long timeoutMillis, long wallMillis, Memory memory) {
        this(timeoutMillis, wallMillis);
        ledUntilWallMillis = memory.led() ? wallMillis + timeoutMillis : 0;
        followsWall = memory.presentDay();
    }

    Memory memory(long clockMillis, long wallMillis) {
        followsWall |= wallMillis - clockMillis < DeviceStage.MAX_AHEAD_MILLIS;
        return new Memory(wallMillis < ledUntilWallMillis, followsWall);
    }

    /** The latest time known to have come, against which an event may be too far ahead. */
    public long now(long clockMillis, long wallMillis) {
        return wallMillis < ledUntilWallMillis ? clockMillis : Math.max(clockMillis, wallMillis);
    }

    public void sawWatermark(long wallMillis) {
        ledUntilWallMillis = wallMillis + timeoutMillis;
        sawActivity(wallMillis);
    }

    /** Returns the time to which the event moves the clock. */
    public long sawEvent(long timeMillis, long wallMillis) {
        sawActivity(wallMillis);
        return wallMillis < ledUntilWallMillis
                ? Timeline.NO_TIME
                : Math.min(timeMillis, wallMillis) / STEP_MILLIS * STEP_MILLIS;
    }

    private void sawActivity(long wallMillis) {
        activeWallMillis = wallMillis;
        idleUntilWallMillis = 0;
    }

    /** Whether to write a probe now. */
    public boolean probes(long wallMillis) {
        if (wallMillis - activeWallMillis < timeoutMillis || wallMillis - probedWallMillis < PROBE_INTERVAL_MILLIS) {
            return false;
        }
        probedWallMillis = wallMillis;
        return true;
    }

    /**
     * Returns the time to which a probe moves the clock. An idle partition of present-day events follows the wall
     * clock, so that windows go on closing. One of past events only lets go of the events that it holds.
     */
    public long sawProbe(long sentWallMillis, DeviceStage stage, long wallMillis) {
        if (sentWallMillis <= activeWallMillis || sentWallMillis > probedWallMillis) {
            return Timeline.NO_TIME;
        }
        idleUntilWallMillis = wallMillis + Math.max(MIN_IDLE_LEASE_MILLIS, timeoutMillis);
        followsWall |= sentWallMillis - timeoutMillis - stage.clockMillis() < DeviceStage.MAX_AHEAD_MILLIS;
        return followsWall ? sentWallMillis : stage.clockThatReleasesAll();
    }

    /** 0 while the partition is active. */
    long idleUntilWallMillis() {
        return idleUntilWallMillis;
    }
}

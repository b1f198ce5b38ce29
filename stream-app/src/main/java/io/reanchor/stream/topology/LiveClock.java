package io.reanchor.stream.topology;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.model.Event;
import io.reanchor.model.file.Times;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.device.DeviceStage;
import io.reanchor.stream.order.Timeline;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How time moves on one partition of a live run.
 *
 * <p>While a producer sends watermarks, only they move the clock. Otherwise events do, but never past the wall clock.
 *
 * <p>Silence alone does not show that a partition is idle: its task may be behind, or cut off from the broker. So a
 * silent task writes a probe to its own partition. If it reads that back with nothing in between, it has seen all
 * there is. Records from {@link WrongClocks} count as nothing here, so they hold no window back.
 *
 * <p>A record's {@code arrivedMillis} is when the broker got it, and {@code wallMillis} when the task handles it.
 */
public final class LiveClock {
    private static final long PROBE_INTERVAL_MILLIS = 1_000;
    private static final long MIN_IDLE_LEASE_MILLIS = 5_000;

    /** Fewer clock changes to store. */
    private static final long STEP_MILLIS = 100;

    private static final long MAX_SIMULATED_LEAP_MILLIS = Duration.ofDays(1).toMillis();

    private final WrongClocks wrongClocks = new WrongClocks();
    private final long timeoutMillis;
    private long heardWallMillis;
    private long activeWallMillis;
    private long probedWallMillis;
    private long ledUntilWallMillis;
    private long idleUntilWallMillis;
    private boolean followsWall;
    private boolean simulated;

    /** The newest event's time, among those that made no leap which nobody confirmed. */
    private long trustedMillis = Timeline.NO_TIME;

    private long doubtedMillis = Timeline.NO_TIME;
    private long doubtedWallMillis;

    public LiveClock(long timeoutMillis, long wallMillis) {
        this.timeoutMillis = timeoutMillis;
        activeWallMillis = wallMillis;
        heardWallMillis = wallMillis;
    }

    /**
     * What a task must still know after a restart.
     *
     * @param led whether a producer is sending watermarks
     * @param presentDay whether the clock has ever been near the wall clock
     * @param simulated whether the last watermark was a simulation's
     */
    record Memory(boolean led, boolean presentDay, boolean simulated) {
        static final Memory NONE = new Memory(false, false, false);

        void write(BinaryOut out) {
            out.flag(led).flag(presentDay).flag(simulated);
        }

        static Memory read(BinaryIn in) {
            return new Memory(in.flag(), in.flag(), in.format() > 1 && in.flag());
        }
    }

    LiveClock(long timeoutMillis, long wallMillis, Memory memory) {
        this(timeoutMillis, wallMillis);
        ledUntilWallMillis = memory.led() ? wallMillis + timeoutMillis : 0;
        followsWall = memory.presentDay();
        simulated = memory.simulated();
    }

    Memory memory(long clockMillis, long wallMillis) {
        followsWall |= wallMillis - clockMillis < DeviceStage.MAX_AHEAD_MILLIS;
        return new Memory(wallMillis < ledUntilWallMillis, followsWall, simulated);
    }

    /** The latest time known to have come, against which an event may be too far ahead. */
    public long now(long clockMillis, long wallMillis) {
        return simulated && wallMillis < ledUntilWallMillis ? clockMillis : Math.max(clockMillis, wallMillis);
    }

    /** Why a watermark cannot be taken, or null if it can. */
    public static @Nullable String fault(DeviceEvent watermark, DeviceStage stage, long arrivedMillis) {
        long time = watermark.getTime().toEpochMilli();
        long latest = Math.max(stage.clockMillis(), arrivedMillis)
                + (watermark.getSimulated() ? MAX_SIMULATED_LEAP_MILLIS : DeviceStage.MAX_AHEAD_MILLIS);
        return time > latest
                ? "the watermark " + Times.format(time) + " is too far ahead of the clock at "
                        + Times.format(arrivedMillis)
                : null;
    }

    /** Takes a watermark that has no {@link #fault}, and returns the time to which it moves the clock. */
    public long sawWatermark(DeviceEvent watermark, DeviceStage stage, long arrivedMillis, long wallMillis) {
        simulated = watermark.getSimulated();
        long time = Math.min(watermark.getTime().toEpochMilli(), simulated ? Long.MAX_VALUE : arrivedMillis);
        if (simulated
                || (time >= stage.clockMillis()
                        && wrongClocks.worthWaitingFor(null, time, arrivedMillis, patienceMillis(stage)))) {
            sawWatermark(wallMillis);
        }
        return time;
    }

    /** The event, with another time if its device's clock is ahead. */
    public Event dated(Event event, DeviceStage stage, long arrivedMillis, long wallMillis) {
        boolean ownTime = (simulated && wallMillis < ledUntilWallMillis)
                || stage.clockMillis() > arrivedMillis + DeviceStage.MAX_AHEAD_MILLIS;
        long time = ownTime ? event.timeMillis() : wrongClocks.time(event, arrivedMillis);
        if (time == event.timeMillis()) {
            return event;
        }
        if (event instanceof Event.Opened opened) {
            return new Event.Opened(
                    time,
                    opened.device(),
                    opened.session(),
                    opened.cell(),
                    opened.demand(),
                    opened.instances(),
                    opened.upfAddress());
        }
        return event instanceof Event.Moved moved
                ? new Event.Moved(time, moved.device(), moved.cell())
                : new Event.Closed(time, event.device(), ((Event.Closed) event).session());
    }

    /** Takes an event that is {@link #dated}, and returns the time to which it moves the clock. */
    public long sawEvent(Event event, DeviceStage stage, long arrivedMillis, long wallMillis) {
        if (!followsWall && !wrongClocks.mayMoveClock(event, stage.clockMillis())) {
            doubtedMillis = event.timeMillis();
            doubtedWallMillis = wallMillis;
            return Timeline.NO_TIME;
        }
        heardWallMillis = wallMillis;
        trustedMillis = Math.max(trustedMillis, event.timeMillis());
        if (wrongClocks.worthWaitingFor(event.device(), event.timeMillis(), arrivedMillis, patienceMillis(stage))) {
            sawActivity(wallMillis);
        }
        return clockAfter(event.timeMillis(), wallMillis);
    }

    /** Whether the event happened just now, or the partition's others do. */
    boolean inStepWithTheWall(Event event, DeviceStage stage, long arrivedMillis) {
        return Math.abs(arrivedMillis - Math.max(event.timeMillis(), stage.clockMillis()))
                < DeviceStage.MAX_AHEAD_MILLIS;
    }

    private long patienceMillis(DeviceStage stage) {
        return timeoutMillis + stage.settings().graceMillis();
    }

    /** Takes a watermark that is known to be right. */
    public void sawWatermark(long wallMillis) {
        ledUntilWallMillis = wallMillis + timeoutMillis;
        sawActivity(wallMillis);
    }

    /** Takes the time of an event that is known to be right, and returns the time to which it moves the clock. */
    public long sawEvent(long timeMillis, long wallMillis) {
        sawActivity(wallMillis);
        return clockAfter(timeMillis, wallMillis);
    }

    private long clockAfter(long timeMillis, long wallMillis) {
        return wallMillis < ledUntilWallMillis
                ? Timeline.NO_TIME
                : Math.min(timeMillis, wallMillis) / STEP_MILLIS * STEP_MILLIS;
    }

    private void sawActivity(long wallMillis) {
        activeWallMillis = wallMillis;
        heardWallMillis = wallMillis;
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
        long lease = Math.max(MIN_IDLE_LEASE_MILLIS, timeoutMillis);
        // A probe that took long to come back has waited behind records, and more may follow it.
        if (sentWallMillis <= activeWallMillis
                || sentWallMillis > probedWallMillis
                || wallMillis - sentWallMillis > lease) {
            return Timeline.NO_TIME;
        }
        idleUntilWallMillis = wallMillis + lease;
        long newest = newestMillis(stage);
        followsWall |=
                sentWallMillis - timeoutMillis - Math.max(stage.clockMillis(), newest) < DeviceStage.MAX_AHEAD_MILLIS;
        if (followsWall) {
            return sentWallMillis;
        }
        boolean silent = sentWallMillis - heardWallMillis >= timeoutMillis;
        return silent && newest >= 0 ? newest + stage.settings().graceMillis() + 1 : Timeline.NO_TIME;
    }

    /** A leap counts once nothing has gone on from the old time. */
    private long newestMillis(DeviceStage stage) {
        if (trustedMillis == Timeline.NO_TIME) {
            return stage.clockThatReleasesAll() - stage.settings().graceMillis() - 1;
        }
        return activeWallMillis - doubtedWallMillis < timeoutMillis
                ? Math.max(trustedMillis, doubtedMillis)
                : trustedMillis;
    }

    /** 0 while the partition is active. */
    long idleUntilWallMillis() {
        return idleUntilWallMillis;
    }
}

package io.reanchor.stream.topology;

import io.reanchor.model.Event;
import io.reanchor.stream.device.DeviceStage;
import io.reanchor.stream.order.Timeline;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells devices and producers with a wrong clock from the others on one partition, by comparing the time in a record
 * with the time at which the broker got it.
 */
final class WrongClocks {
    /** Clocks that are in step still differ by less than this. */
    static final long SKEW_MILLIS = 1_000;

    /** This many late devices at once point to a slow producer, which windows wait for, and not to wrong clocks. */
    private static final int DEVICES_OF_A_PRODUCER = 10;

    private static final long REMEMBERED_MILLIS = 600_000;
    private static final int MOST_REMEMBERED = 50_000;

    private record Sent(String device, long timeMillis) {}

    /** The times that such events were given, so that a repeat gets the same. The earliest first. */
    private final Map<Sent, Long> given = new LinkedHashMap<>();

    /** When each device that was ahead lately was last given a time, the earliest first. */
    private final Map<String, Long> redated = new LinkedHashMap<>();

    private final Set<String> lateDevices = new HashSet<>();
    private long lateSinceMillis;
    private long lastLagMillis = Long.MAX_VALUE;
    private @Nullable String leapingDevice;

    /**
     * Nothing happens after it has arrived, so an event from the future gets the time of its arrival. The device's
     * next events stay behind it, even if its clock has been set back meanwhile.
     */
    long time(Event event, long arrivedMillis) {
        boolean ahead = event.timeMillis() > arrivedMillis + SKEW_MILLIS;
        long time = Math.min(event.timeMillis(), arrivedMillis);
        if (!ahead && redated.isEmpty()) {
            return time;
        }
        forgetOld(given, arrivedMillis);
        forgetOld(redated, arrivedMillis);
        Sent sent = new Sent(event.device(), event.timeMillis());
        Long earlier = given.get(sent);
        if (earlier != null) {
            return earlier;
        }
        if (ahead) {
            given.put(sent, time);
            redated.remove(event.device());
            redated.put(event.device(), time);
        }
        return Math.max(time, redated.getOrDefault(event.device(), time));
    }

    private static void forgetOld(Map<?, Long> times, long nowMillis) {
        for (Iterator<Long> oldest = times.values().iterator();
                oldest.hasNext()
                        && (oldest.next() < nowMillis - REMEMBERED_MILLIS || times.size() > MOST_REMEMBERED); ) {
            oldest.remove();
        }
    }

    /**
     * Whether windows should wait for the sender of a record. They do if it is on time, is catching up, or is a whole
     * producer that is behind by less than five minutes.
     *
     * @param device null for a watermark
     */
    boolean worthWaitingFor(@Nullable String device, long timeMillis, long arrivedMillis, long patienceMillis) {
        long lag = arrivedMillis - timeMillis;
        boolean worth = lag <= patienceMillis
                || lag < lastLagMillis - SKEW_MILLIS
                || (lag < DeviceStage.MAX_AHEAD_MILLIS
                        && (device == null || manyAreLate(device, arrivedMillis, patienceMillis)));
        if (worth) {
            lastLagMillis = lag;
        }
        return worth;
    }

    private boolean manyAreLate(String device, long arrivedMillis, long spanMillis) {
        if (arrivedMillis - lateSinceMillis > spanMillis) {
            lateSinceMillis = arrivedMillis;
            lateDevices.clear();
        }
        return lateDevices.size() >= DEVICES_OF_A_PRODUCER
                || (lateDevices.add(device) && lateDevices.size() == DEVICES_OF_A_PRODUCER);
    }

    /** Whether the event may move a clock that is in the past. A leap of over five minutes takes two devices in a row. */
    boolean mayMoveClock(Event event, long clockMillis) {
        if (clockMillis == Timeline.NO_TIME || event.timeMillis() <= clockMillis + DeviceStage.MAX_AHEAD_MILLIS) {
            leapingDevice = null;
            return true;
        }
        boolean confirmed = leapingDevice != null && !leapingDevice.equals(event.device());
        leapingDevice = event.device();
        return confirmed;
    }
}

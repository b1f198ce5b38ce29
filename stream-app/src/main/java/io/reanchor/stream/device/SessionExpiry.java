package io.reanchor.stream.device;

import io.reanchor.stream.order.Timeline;
import java.util.Comparator;
import java.util.function.ObjLongConsumer;

/** Finds the devices that hold a session and have been silent for too long, at the same event time in every run. */
final class SessionExpiry {
    /** When the device is silent for too long, unless it is heard of first. */
    private record Check(long applyAtMillis, Device device) implements Timeline.Item {}

    private final long silenceMillis;
    private final Timeline<Check> checks = new Timeline<>(Comparator.comparingLong(Check::applyAtMillis), next -> {});

    /** With 0, nothing expires. */
    SessionExpiry(long silenceMillis) {
        this.silenceMillis = silenceMillis;
    }

    /** Call it after each of the device's events. */
    void watch(Device device) {
        if (silenceMillis > 0 && !device.watched && !device.sessions().isEmpty()) {
            device.watched = true;
            checks.add(new Check(device.seenMillis + silenceMillis, device));
        }
    }

    /** Passes on each device whose time runs out before the limit, with that time. */
    void expireBefore(long limitMillis, ObjLongConsumer<Device> expired) {
        for (Check check; (check = checks.pollBefore(limitMillis)) != null; ) {
            Device device = check.device();
            device.watched = false;
            if (device.seenMillis + silenceMillis > check.applyAtMillis()) {
                watch(device);
            } else {
                expired.accept(device, check.applyAtMillis());
            }
        }
    }
}

package io.reanchor.stream.device;

import java.time.Duration;

/**
 * How the device stage treats time.
 *
 * @param graceMillis how far behind the clock an event may come and still take effect in order
 * @param retentionMillis how long the place of a silent device with no session is remembered. A core reports a location
 *     only when it changes, so a device that stands still may be silent for months.
 * @param sessionExpiryMillis how long a device may be silent before its sessions count as closed; 0 for ever
 */
public record DeviceSettings(long graceMillis, long retentionMillis, long sessionExpiryMillis) {
    public static final DeviceSettings DEFAULTS =
            new DeviceSettings(10_000, Duration.ofDays(365).toMillis());

    /** Settings under which no session expires. */
    public DeviceSettings(long graceMillis, long retentionMillis) {
        this(graceMillis, retentionMillis, 0);
    }
}

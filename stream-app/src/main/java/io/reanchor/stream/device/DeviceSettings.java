package io.reanchor.stream.device;

/**
 * How the device stage treats time.
 *
 * @param graceMillis how far behind the clock an event may come and still take effect in order
 * @param retentionMillis how long the place of a silent device with no session is remembered
 */
public record DeviceSettings(long graceMillis, long retentionMillis) {
    public static final DeviceSettings DEFAULTS = new DeviceSettings(10_000, 3_600_000);
}
